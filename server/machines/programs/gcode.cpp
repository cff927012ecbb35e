#include "server/machines/programs/gcode.h"

#include "common/model/text.h"
#include "server/machines/programs/placement.h"

namespace pathloom::machines {
namespace {

std::vector<std::string> nozzle_temperatures(const PrinterSettings& printer, const char* command, bool heat) {
  const auto line = [&](int tool, double celsius) {
    return printer.dialect == "reprapfirmware" ? strprintf("G10 P%d S%g R%g", tool, celsius, celsius)
                                               : strprintf("%s T%d S%g", command, tool, celsius);
  };
  return {line(printer.matrix_tool, heat ? printer.matrix_temperature_c : 0),
          line(printer.fibre_tool, heat ? printer.fibre_temperature_c : 0)};
}

class GcodeWriter {
 public:
  GcodeWriter(const Profile& profile, Program& program)
      : profile_(profile),
        printer_(profile.printer),
        program_(program),
        is_anisoprint_(printer_.dialect == "anisoprint"),
        filament_per_mm_(profile.layup.matrix_width_mm * profile.layup.matrix_height_mm /
                         (kPi / 4 * std::pow(printer_.filament_diameter_mm, 2))) {}

  void add(const std::vector<std::string>& commands) {
    for (const std::string& text : commands) {
      state_.text = text;
      program_.printer_commands.push_back(state_);
    }
  }

  void rise_to(double z_mm) {
    state_.position.z = z_mm;
    add({strprintf("G0 Z%.3f F%.0f", z_mm, 60 * profile_.travel_speed_mm_s)});
  }

  void add(const LayupMove& move) {
    using Kind = LayupMove::Kind;
    const int tool = move.is_fibre ? printer_.fibre_tool : printer_.matrix_tool;
    if (std::exchange(state_.tool, tool) != tool) add({strprintf("T%d", tool)});
    if (!move.is_fibre) retract(move.kind == Kind::kTravel);
    state_.step = move.step;
    const Vec3 to = program_.placement(move.to);
    const double length_mm = distance(state_.position, to), fibre_mm = length_mm * printer_.fibre_feed_ratio;
    const std::string coating = is_anisoprint_ ? strprintf(" V%.5f", length_mm * printer_.coating_ratio) : "";
    switch (move.kind) {
      case Kind::kTravel:
        return go("G0", to, "", move.speed_mm_s);
      case Kind::kLay:
        if (move.is_fibre) return go("G1", to, fibre_word(fibre_mm) + coating, move.speed_mm_s);
        filament_mm_ += length_mm * filament_per_mm_;
        return go("G1", to, strprintf(" E%.5f", length_mm * filament_per_mm_), move.speed_mm_s);
      case Kind::kLayTail:
        return go("G1", to, coating, move.speed_mm_s);
      case Kind::kBeginStrand:
        if (is_anisoprint_) {
          add({strprintf("M1001 L%.0f", move.strand_mm)});
          filament_mm_ += move.strand_mm * printer_.coating_ratio;
        }
        // The last cut left the fibre's end at the cutter.
        return feed(fibre_word(profile_.layup.cut_distance_mm), profile_.layup.cut_distance_mm);
      case Kind::kCut:
        return add(gcode_commands(printer_.cut_gcode));
      case Kind::kEndStrand:
        if (is_anisoprint_) add({"M1002"});
    }
  }

  double time_s() const { return time_s_; }
  double filament_mm() const { return filament_mm_; }

 private:
  std::string fibre_word(double length_mm) const {
    return strprintf(" %c%.5f", is_anisoprint_ ? 'U' : 'E', length_mm);
  }

  void go(const char* command, Vec3 to, const std::string& feeds, double speed_mm_s) {
    time_s_ += distance(std::exchange(state_.position, to), to) / speed_mm_s;
    add({strprintf("%s X%.3f Y%.3f Z%.3f%s F%.0f", command, to.x, to.y, to.z, feeds.c_str(),
                   60 * speed_mm_s)});
  }

  void feed(const std::string& word, double length_mm) {
    if (length_mm == 0) return;
    time_s_ += length_mm / printer_.feed_speed_mm_s;
    add({strprintf("G1%s F%.0f", word.c_str(), 60 * printer_.feed_speed_mm_s)});
  }

  void retract(bool wanted) {
    if (std::exchange(is_retracted_, wanted) == wanted) return;
    feed(strprintf(" E%.5f", wanted ? -printer_.retraction_mm : printer_.retraction_mm),
         printer_.retraction_mm);
  }

  const Profile& profile_;
  const PrinterSettings& printer_;
  Program& program_;
  bool is_anisoprint_, is_retracted_ = false;
  double filament_per_mm_;
  PrinterCommand state_;
  double time_s_ = 0, filament_mm_ = 0;
};

}  // namespace

std::vector<std::string> gcode_warm_up(const PrinterSettings& printer) {
  std::vector<std::string> commands{"G21", "G90", "M83", strprintf("M140 S%g", printer.bed_temperature_c)};
  const auto add = [&](const std::vector<std::string>& more) {
    commands.insert(commands.end(), more.begin(), more.end());
  };
  add(nozzle_temperatures(printer, "M104", true));
  if (printer.dialect == "reprapfirmware") {
    // Its heaters stay off until their tool has been selected; P0 runs no tool-change macro.
    add({strprintf("T%d P0", printer.fibre_tool), strprintf("T%d P0", printer.matrix_tool), "T-1 P0",
         "M116"});
    return commands;
  }
  if (printer.bed_temperature_c > 0) add({strprintf("M190 S%g", printer.bed_temperature_c)});
  add(nozzle_temperatures(printer, "M109", true));
  return commands;
}

std::vector<std::string> gcode_nozzles_off(const PrinterSettings& printer) {
  return nozzle_temperatures(printer, "M104", false);
}

std::vector<std::string> gcode_cool_down(const PrinterSettings& printer) {
  std::vector<std::string> commands = gcode_nozzles_off(printer);
  commands.emplace_back("M140 S0");
  return commands;
}

Program gcode_program(const Layup& layup, const Profile& profile, const std::string& name) {
  Program program;
  std::vector<Vec3> points;
  points.reserve(layup.moves.size());
  for (const LayupMove& move : layup.moves) points.push_back(move.to - kUp * layup.bed_z);
  place_on_bed(points, profile, program);
  program.placement = program.placement * Transform::shift(-kUp * layup.bed_z);

  const PrinterSettings& printer = profile.printer;
  GcodeWriter writer(profile, program);
  writer.add(gcode_warm_up(printer));
  writer.add(gcode_commands(printer.start_gcode));
  writer.add({"G90", "M83"});  // the start commands may have changed them
  writer.rise_to(points.front().z);
  for (const LayupMove& move : layup.moves) writer.add(move);
  writer.add({"M400"});
  writer.add(gcode_cool_down(printer));
  writer.add(gcode_commands(printer.end_gcode));

  program.figures = {{"time_s", writer.time_s()},
                     {"moves", static_cast<double>(program.printer_commands.size())}};
  program.figures.insert(program.figures.end(), layup.figures.begin(), layup.figures.end());
  program.figures.push_back({"filament_mm", writer.filament_mm()});
  program.bytes =
      strprintf("; %s, for %s (%s)\n; about %.0f s, %.0f mm of fibre, %.0f mm of filament\n",
                program_label(name).c_str(), program_label(profile.name).c_str(), printer.dialect.c_str(),
                writer.time_s(), figure(layup.figures, "fibre_mm"), writer.filament_mm());
  for (const PrinterCommand& command : program.printer_commands)
    program.bytes.append(command.text).append("\n");
  return program;
}

}  // namespace pathloom::machines
