// A G-code printer. Each line of the program is one move, confirmed when the printer has taken it.
#include "common/model/text.h"
#include "server/machines/gateway/drivers/printer_link.h"
#include "server/machines/programs/gcode.h"
#include "server/system/clock.h"

namespace pathloom::machines {
namespace {

constexpr double kPausedPollS = 0.05, kPausedCheckS = 1;

class PrinterDriver : public Driver {
 public:
  PrinterDriver(const Profile& profile, PrinterAddress address)
      : profile_(profile), address_(std::move(address)) {}

  void run(const PrintJob& job, int done, int begun, const Supervisor& supervisor) override {
    const std::vector<PrinterCommand>& commands = job.program.printer_commands;
    PrinterLink link(address_, profile_);
    link.should_stop = [&] { return supervisor.wish() == Wish::kStop; };
    try {
      link.begin();
      if (begun > 0 || done > 0) reenter(link, commands, done, begun);
      for (; done < commands.size(); ++done) {
        if (supervisor.wish() == Wish::kPause) hold(link, supervisor);
        if (link.should_stop()) throw StopWished();
        if (supervisor.wish() == Wish::kLeave) {
          link.send("M400");
          return switch_nozzles_off(link);
        }
        supervisor.report({done, done + 1, link.next_line()});
        link.send(commands[done].text, done > 0 ? commands[done - 1].position : Vec3{},
                  commands[done].position);
        supervisor.report({done + 1, done + 1});
      }
    } catch (const StopWished&) {
      link.should_stop = nullptr;
      link.break_off();
      shut_down(link);
    }
  }

  Finding recover(const PrintJob& job, JobProgress progress) override {
    const std::vector<PrinterCommand>& commands = job.program.printer_commands;
    if (progress.sent == 0) return {};
    PrinterLink link(address_, profile_);
    const std::optional<bool> taken = progress.mark > 0 ? link.has_taken(progress.mark) : std::nullopt;
    link.begin();
    const Vec3 at = link.position();
    switch_nozzles_off(link);

    const auto ends_here = [&](int count) {
      return count > 0 && is_same_place(at, commands[count - 1].position);
    };
    const bool by_place = ends_here(progress.sent) != ends_here(progress.confirmed);
    if (taken || by_place) {
      progress.confirmed = progress.sent =
          taken.value_or(ends_here(progress.sent)) ? progress.sent : progress.confirmed;
    }
    progress.mark = 0;
    if (ends_here(progress.confirmed) || !laid_height(commands, progress.sent)) return {progress};
    return {progress,
            strprintf("the printer stands at X%.2f Y%.2f Z%.2f, not at the last confirmed move: it may have "
                      "been reset, and lost the moves in its queue",
                      at.x, at.y, at.z)};
  }

  void abandon() override {
    PrinterLink link(address_, profile_);
    shut_down(link);
  }

 private:
  // The height of the highest material after so many commands.
  static std::optional<double> laid_height(const std::vector<PrinterCommand>& commands, int count) {
    for (int i = count - 1; i >= 0; --i) {
      if (commands[i].tool >= 0 && commands[i].text.starts_with("G1 X")) return commands[i].position.z;
    }
    return std::nullopt;
  }

  // The bed stays warm, or the part would come loose.
  void switch_nozzles_off(PrinterLink& link) const {
    for (const std::string& command : gcode_nozzles_off(profile_.printer)) link.send(command);
  }

  void shut_down(PrinterLink& link) const {
    link.begin();
    for (const std::string& command : gcode_cool_down(profile_.printer)) link.send(command);
  }

  static void hold(PrinterLink& link, const Supervisor& supervisor) {
    for (double checked_s = 0; supervisor.wish() == Wish::kPause; sleep_s(kPausedPollS)) {
      if (steady_s() - checked_s < kPausedCheckS) continue;
      link.send("M400");  // drains the queue, and later shows that the printer is still there
      checked_s = steady_s();
      supervisor.report_paused();
    }
  }

  // Heats up, and brings the right nozzle to where the next command starts, over the top of the part.
  void reenter(PrinterLink& link, const std::vector<PrinterCommand>& commands, int done, int begun) const {
    const std::optional<double> top_z = laid_height(commands, begun);
    const bool is_in_preamble = done == 0 || commands[done - 1].tool < 0;
    if (is_in_preamble && !top_z) {
      for (const std::string& command : gcode_warm_up(profile_.printer)) link.send(command);
      return;
    }
    if (is_in_preamble)
      throw Fault("that move would home the printer into the part; choose a later one, or stop the job");
    const PrinterCommand& last = commands[done - 1];
    for (int i = done - 1; i < begun && top_z; ++i) {
      if (commands[i].position.z < *top_z - 0.01)
        throw Fault("from that move the nozzle would go below the top of the part; choose a later one");
    }
    const Vec3 at = link.position();
    if (at.z < top_z.value_or(0.1) - 0.02) {
      throw Fault(strprintf(
          "the printer reports Z%.2f, below the part, so it has lost its position; home it clear of "
          "the part, raise the nozzle, and resume again",
          at.z));
    }
    for (const std::string& command : gcode_warm_up(profile_.printer)) link.send(command);
    const bool is_in_place = is_same_place(at, last.position);
    const double feed = 60 * profile_.travel_speed_mm_s;
    const double over_z = std::max({at.z, last.position.z, top_z.value_or(0) + profile_.lift_mm});
    if (!is_in_place) link.send(strprintf("G0 Z%.3f F%.0f", std::min(over_z, profile_.bed.z_max_mm), feed));
    const bool skips_macros = is_in_place && profile_.printer.dialect == "reprapfirmware";
    link.send(strprintf("T%d%s", last.tool, skips_macros ? " P0" : ""));
    if (is_in_place) return;
    link.send(strprintf("G0 X%.3f Y%.3f F%.0f", last.position.x, last.position.y, feed));
    link.send(strprintf("G0 Z%.3f F%.0f", last.position.z, feed));
  }

  const Profile& profile_;
  PrinterAddress address_;
};

}  // namespace

std::unique_ptr<Driver> make_printer_driver(const Profile& profile, PrinterAddress address) {
  return std::make_unique<PrinterDriver>(profile, std::move(address));
}

}  // namespace pathloom::machines
