// Marlin's side of the serial protocol, or RepRapFirmware's, which drops bad lines silently and ignores their
// numbers. It has no queue: a line is carried out before its `ok`.
#include <fcntl.h>

#include <set>
#include <thread>

#include "common/model/text.h"
#include "server/machines/gateway/simulators/simulator.h"
#include "server/system/clock.h"

namespace pathloom::machines {
namespace {

constexpr double kLinePollS = 0.05, kBusyPeriodS = 0.2, kBusyFaultS = 3;
constexpr std::size_t kLineBufferBytes = 96;

std::optional<double> word_value(const std::string& command, char letter) {
  const std::size_t at = command.find(std::string(" ") + letter);
  return at == std::string::npos ? std::nullopt : std::optional(std::atof(command.c_str() + at + 2));
}

class PrinterSimulator : public Simulator {
 public:
  PrinterSimulator(SimulatorSettings settings, const std::string& dialect, bool serial)
      : settings_(std::move(settings)), counts_lines_(dialect != "reprapfirmware") {
    if (dialect == "anisoprint") known_.insert({"M1001", "M1002", "M1010"});
    if (!counts_lines_) known_.insert({"G10", "M116"});
    if (serial) {
      open_terminal();
    } else {
      printer.tcp = {"127.0.0.1", listener_.emplace().port()};
    }
    thread_ = std::jthread([this](const std::stop_token& stop) { serve(stop); });
  }

 private:
  void open_terminal() {
    Descriptor own_end(posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC));
    std::array<char, 64> name{};
    if (!own_end.valid() || grantpt(own_end.get()) != 0 || unlockpt(own_end.get()) != 0 ||
        ptsname_r(own_end.get(), name.data(), name.size()) != 0) {
      throw Fault("cannot open a pseudo-terminal");
    }
    printer.serial_device = name.data();
    // Held open, so that the terminal outlasts each host.
    host_end_ = Descriptor(open(name.data(), O_RDWR | O_NOCTTY | O_CLOEXEC));
    make_raw(host_end_.get(), 115200, printer.serial_device);
    wire_.emplace(std::move(own_end), "the host");
  }

  void serve(const std::stop_token& stop) {
    while (!stop.stop_requested()) {
      try {
        if (!wire_) wire_ = listener_->accept(kLinePollS);
        if (const auto line = wire_ ? wire_->read_line(kLinePollS) : std::nullopt) receive(*line, stop);
      } catch (const Fault&) {
        if (listener_) wire_.reset();
        if (wire_) wire_->pending.clear();
      }
    }
  }

  // A host that has gone does not stop the firmware.
  void say(const std::string& text) {
    try {
      wire_->write(text + '\n');
    } catch (const Fault&) {  // NOLINT(bugprone-empty-catch): the next read notices
    }
  }

  void receive(std::string line, const std::stop_token& stop) {
    if (line.empty() || halted_ || steady_s() < unplugged_until_s_) return;
    const std::string fault = settings_.take_fault(++lines_);
    if (fault == "lose-line") return;
    if (fault == "corrupt") line[line.size() / 2] ^= 1;
    if (fault == "halt") {
      halted_ = true;
      return say("Error:Printer halted. kill() called!");
    }
    if (fault == "reset") {
      position_ = {};
      last_line_ = 0;
      return say("start");
    }
    const std::optional<std::string> command = unwrap(line.substr(0, kLineBufferBytes - 1));
    if (!command) return;
    carry_out(*command, fault == "busy" ? kBusyFaultS : 0, stop);
    if (fault == "drop" && listener_) throw Fault("unplugged");
    if (fault == "drop")
      unplugged_until_s_ = steady_s() + kUnpluggedS;  // a terminal cannot be closed and kept
    if (fault != "lose-ok" && fault != "drop")
      say(command->starts_with("M105") ? "ok T:250.0 /250.0 B:60.0 /60.0" : "ok");
  }

  std::optional<std::string> unwrap(const std::string& line) {
    if (line[0] != 'N') return line;
    const std::size_t star = line.rfind('*'), start = line.find(' ') + 1;
    int checksum = 0;
    for (const unsigned char byte : line.substr(0, star)) checksum ^= byte;
    std::string command = line.substr(start, star - start);
    const int number = std::atoi(line.c_str() + 1);
    const bool renumbers = command.starts_with("M110");
    const char* reason = counts_lines_ && !renumbers && number != last_line_ + 1
                             ? "Line Number is not Last Line Number+1"
                         : star == std::string::npos                      ? "No Checksum with line number"
                         : checksum != std::atoi(line.c_str() + star + 1) ? "checksum mismatch"
                                                                          : nullptr;
    if (!reason) {
      last_line_ = renumbers ? static_cast<int>(word_value(command, 'N').value_or(number)) : number;
      return command;
    }
    wire_->pending.clear();
    if (counts_lines_)
      say(strprintf("Error:%s, Last Line: %d\nResend: %d\nok", reason, last_line_, last_line_ + 1));
    return std::nullopt;
  }

  void carry_out(const std::string& command, double takes_s, const std::stop_token& stop) {
    const std::string code = command.substr(0, command.find(' '));
    if (code == "M114") {
      return say(
          strprintf("X:%.2f Y:%.2f Z:%.2f E:0.00 Count X:0 Y:0 Z:0", position_.x, position_.y, position_.z));
    }
    if (code == "M105" || code == "M110") return;
    if (!known_.contains(code) && !code.starts_with('T'))
      return say("echo:Unknown command: \"" + command + '"');
    if (code == "G28") position_ = {};
    if (code == "G0" || code == "G1") {
      const Vec3 to{word_value(command, 'X').value_or(position_.x),
                    word_value(command, 'Y').value_or(position_.y),
                    word_value(command, 'Z').value_or(position_.z)};
      feed_mm_min_ = std::max(word_value(command, 'F').value_or(feed_mm_min_), 1.0);
      takes_s += distance(std::exchange(position_, to), to) * 60 / feed_mm_min_ / settings_.speed;
    }
    for (; takes_s > kBusyPeriodS && !stop.stop_requested(); takes_s -= kBusyPeriodS) {
      sleep_s(kBusyPeriodS);
      if (counts_lines_) say("echo:busy: processing");
    }
    sleep_s(std::min(takes_s, kBusyPeriodS));
    if (settings_.on_move) settings_.on_move({command, position_});
  }

  static constexpr double kUnpluggedS = 60;
  SimulatorSettings settings_;
  bool counts_lines_, halted_ = false;
  std::set<std::string> known_{"G0",   "G1",   "G4",   "G21",  "G28",  "G90",  "G92",  "M83",  "M84", "M104",
                               "M106", "M107", "M108", "M109", "M140", "M190", "M280", "M400", "M410"};
  std::optional<LoopbackListener> listener_;
  std::optional<Wire> wire_;
  Descriptor host_end_;
  Vec3 position_;
  double feed_mm_min_ = 1500, unplugged_until_s_ = 0;
  int lines_ = 0, last_line_ = 0;
  std::jthread thread_;
};

}  // namespace

std::unique_ptr<Simulator> simulate_printer(SimulatorSettings settings, const std::string& dialect,
                                            bool serial) {
  return std::make_unique<PrinterSimulator>(std::move(settings), dialect, serial);
}

}  // namespace pathloom::machines
