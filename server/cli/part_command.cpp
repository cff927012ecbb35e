#include <fstream>
#include <iostream>
#include <nlohmann/json.hpp>

#include "common/base/text.h"
#include "common/formats/part_writer.h"
#include "common/formats/plan_json.h"
#include "common/formats/text_input.h"
#include "common/options/choices.h"
#include "common/process/registry.h"
#include "server/cli/checkpoint_file.h"
#include "server/cli/machine_input.h"
#include "server/cli/model_input.h"
#include "server/cli/partial_part.h"
#include "server/cli/progress_bar.h"
#include "server/cli/summary.h"
#include "server/cli/workers_input.h"
#include "server/machines/registry.h"
#include "server/planning/lpbf/hatch_ends.h"
#include "server/planning/part/part_planning.h"
#include "server/planning/part/part_sketch.h"
#include "server/system/files.h"

namespace pathloom {
namespace {

constexpr std::size_t kMostSettingsBytes = 1 << 20;

struct PartArguments {
  std::vector<std::string> paths;
  PartSettings settings = part_settings();
  WorkersInput workers;
  CheckpointFile checkpoint;
  MachineInput machine;
  std::string output;
  bool json = false;
};

enum class PartOutput { kJson, kCli, kProgram };

PartOutput kind_of_output(const PartArguments& arguments) {
  const std::string extension = lower_case(std::filesystem::path(arguments.output).extension().string());
  if (extension != ".json" && machines::program_format(arguments.output).empty())
    throw InputError("-o must name a .json file for the part's plan, or a machine's " +
                     list_choices(machines::program_extensions()));
  refuse_to_overwrite(arguments.output, arguments.paths[0], "the model");
  if (extension == ".json") return PartOutput::kJson;
  // Without a machine, CLI is written as the part lies, and no bed limits it.
  const bool has_machine = !arguments.machine.name_or_path.empty() || !arguments.machine.changes.empty();
  return extension == ".cli" && !has_machine ? PartOutput::kCli : PartOutput::kProgram;
}

// The first flag that was given, but means nothing to that process; or "".
std::string foreign_flag(PartSettings settings, const std::string& process) {
  PartSettings usual = part_settings();
  settings.plan.process = usual.plan.process;
  const std::vector<Option> given = bind_options_of_any_process(settings),
                            unchanged = bind_options_of_any_process(usual);
  const std::vector<Option> own = part_planning_of(process).bind_options(usual);
  for (std::size_t i = 0; i < given.size(); ++i) {
    const auto is_namesake = [&](const Option& option) { return option.name == given[i].name; };
    if (given[i].text() != unchanged[i].text() && std::none_of(own.begin(), own.end(), is_namesake))
      return given[i].name;
  }
  return "";
}

// The one that the output's machine prints, or else one that takes every flag, the usual one first.
std::string likely_process(const PartArguments& arguments) {
  const machines::MachineDefinition* machine =
      machines::find_machine_for_format(machines::program_format(arguments.output));
  std::vector<std::string> names = part_process_names();
  names.insert(names.begin(), part_process().name);
  for (const std::string& name : names) {
    if (machine ? machine->writer_for(part_process(name)) != nullptr
                : foreign_flag(arguments.settings, name).empty())
      return name;
  }
  return names.front();
}

// The flags of all processes were bound together, with the defaults of the usual one.
void settle_process(PartArguments& arguments) {
  PartSettings& settings = arguments.settings;
  if (settings.plan.process == "auto") settings.plan.process = likely_process(arguments);
  if (const std::string flag = foreign_flag(settings, settings.plan.process); !flag.empty())
    throw InputError("--" + flag + " does not go with --process " + settings.plan.process);
  const PartSettings usual = part_settings(), defaults = part_settings(settings.plan.process);
  const std::vector<Option> own = bind_options(settings);
  if (settings.plan.planner == usual.plan.planner) settings.plan.planner = defaults.plan.planner;
  for (const std::string& name : part_planning_of(settings.plan.process).file_options) {
    const Option& option = find_option(own, name);
    if (!option.text().empty()) option.set(read_file(option.text(), kMostSettingsBytes));
  }
  settle_part_settings(settings);
}

// A machine counts heights from its platform. A part above that stays, since it may stand on supports.
void raise_onto_platform(LoadedPart& part) {
  const double depth_mm = -part.layers.bottom_mm;
  if (depth_mm < 1e-4) return;
  for (double& top_mm : part.layers.tops_mm) top_mm += depth_mm;
  part.layers.bottom_mm = 0;
  part.warnings.push_back(strprintf("raised the part by %g mm, to stand on the platform at z = 0", depth_mm));
}

// The hatches are first rounded as a part file has them, so that exporting that file gives the same program.
void prepare_for_scanning(ScannedLayer& layer, double pitch_mm) {
  constexpr double kStepsPerMm = 1e4;
  for (Path& hatch : layer.hatches) {
    for (Vec3& point : hatch) {
      for (double* coordinate : {&point.x, &point.y})
        *coordinate = std::round(*coordinate * kStepsPerMm) / kStepsPerMm;
    }
  }
  layer.hatches = hatches_to_scan(layer, pitch_mm);
  stretch_spots(layer, pitch_mm);
}

// The file's head comes last, since that of CLI has the extent of all the layers.
PartSummary plan_and_save(PartArguments& arguments, const LoadedPart& part, std::uint64_t solid_checksum,
                          bool is_cli, const std::string& path, PlanHooks hooks) {
  PartWriter cli_writer(PartWriter::Format::kCli);
  arguments.checkpoint.attach(arguments.output, hooks);
  PartialPart finished(arguments.output, hooks);
  const auto keep_layer = [&](int index, ScannedLayer layer) {
    if (is_cli) prepare_for_scanning(layer, arguments.settings.import.hatch_pitch_mm);
    finished.add(layer, is_cli ? cli_writer.layer(layer)
                               : part_layer_separator(index) + part_layer_json(index, layer));
  };
  PartSummary summary;
  try {
    summary = plan_part(part.layers, arguments.settings, keep_layer, hooks, solid_checksum);
  } catch (const UnusableCheckpoint&) {
    throw;
  } catch (const InputError& error) {
    throw InputError(printable(arguments.paths[0]) + ": " + error.what());
  }

  Box extent = finished.extent();
  extent.low.z = part.layers.bottom_mm;
  AtomicFile file(path);
  file.write(is_cli ? PartWriter::begin_cli(part.name, static_cast<int>(part.layers.tops_mm.size()), extent)
                    : part_file_head(part.name, part.layers, bind_options(arguments.settings)));
  finished.copy_to(file);
  file.write(is_cli ? cli_writer.end() : kPartFileTail);
  file.commit();
  arguments.checkpoint.discard();
  finished.release();
  return summary;
}

// If the machine cannot print the part after all, its plan stays, so that it is not lost.
machines::Program export_part(const PartArguments& arguments, const std::string& part_path) {
  const std::string format = machines::program_format(arguments.output);
  std::ifstream stored(part_path, std::ios::binary);
  machines::Program program;
  try {
    program = machines::make_program(stored, arguments.machine.load(format), format, interrupted);
  } catch (const NoPlanError& error) {
    throw NoPlanError(std::string(error.what()) + "\nThe part is saved as " + part_path +
                      ", for 'pathloom export'.");
  }
  AtomicFile file(arguments.output);
  machines::write_program(program, [&](std::string_view piece) { file.write(piece); });
  file.commit();
  std::filesystem::remove(part_path);
  return program;
}

void print_outcome(const PartArguments& arguments, const Figures& figures,
                   const std::vector<std::string>& warnings, const machines::Program& program,
                   double seconds) {
  if (arguments.json) {
    Json json = {{"planner", arguments.settings.plan.planner},
                 {"metrics", figures_json(figures)},
                 {"warnings", warnings},
                 {"seconds", seconds}};
    if (!program.figures.empty()) json["program"] = program_json(program);
    std::cout << json.dump(2) << '\n';
    return;
  }
  std::cout << strprintf("part planned by %s, in %.1f s\n", arguments.settings.plan.planner.c_str(), seconds);
  print_figures(figures);
  if (!program.figures.empty()) std::cout << "Its program:\n";
  print_program(program);
  std::cout << "Saved as " << arguments.output << '\n';
}

int run_part(PartArguments& arguments) {
  const PartOutput output = kind_of_output(arguments);
  settle_process(arguments);
  if (output == PartOutput::kCli)
    machines::check_process(parse_process(arguments.settings.plan.process), "cli");
  const Dispatch dispatch = arguments.workers.connect();
  NamedBytes solid{arguments.paths[0], read_file(arguments.paths[0])};
  const std::uint64_t solid_checksum = checksum(solid.bytes);
  LoadedPart part = read_solid(std::exchange(solid, {}), arguments.settings);
  if (output == PartOutput::kCli) raise_onto_platform(part);
  print_warnings(part.warnings);
  check_writable(arguments.output);
  in_file(arguments.paths[0], [&] { check_solid(part.layers, arguments.settings); });
  std::string part_path = arguments.output;
  if (output == PartOutput::kProgram) {
    const std::string format = machines::program_format(arguments.output);
    const Box box = in_file(arguments.paths[0], [&] { return box_of(part.layers); });
    if (box.low.x <= box.high.x)
      machines::check_part_suits(box, arguments.settings, arguments.machine.load(format), format);
    part_path = unused_plan_path(arguments.output);
  }
  PartSummary summary;
  double seconds = 0;
  try {
    ProgressBar bar;
    summary = plan_and_save(arguments, part, solid_checksum, output == PartOutput::kCli, part_path,
                            bar.hooks({.dispatch = dispatch}));
    seconds = bar.elapsed_s();
  } catch (const UnusableCheckpoint& error) {
    throw arguments.checkpoint.refusal(error);
  } catch (const Cancelled&) {
    arguments.checkpoint.advise_resuming();
    throw;
  }
  print_warnings(summary.warnings);
  const machines::Program program =
      output == PartOutput::kProgram ? export_part(arguments, part_path) : machines::Program{};
  print_warnings(program.warnings);
  part.warnings.insert(part.warnings.end(), summary.warnings.begin(), summary.warnings.end());
  print_outcome(arguments, summary.figures, part.warnings, program, seconds);
  return kExitDone;
}

}  // namespace

Command part_command() {
  const auto arguments = std::make_shared<PartArguments>();
  Command command{
      "part",
      "Plan every layer of a solid",
      {{"model", "A solid (STL, OBJ, PLY, OFF, 3MF), CLI slices, an outline or a mask", &arguments->paths}},
      bind_options_of_any_process(arguments->settings)};
  command.options.insert(command.options.begin(),
                         {{"output", &arguments->output,
                           "Where to save it: .json, or a machine's program, such as .gcode or .ovf"},
                          {"json", &arguments->json, "Print the summary as JSON"},
                          arguments->workers.bind()});
  for (const Option& option : arguments->checkpoint.bind()) command.options.push_back(option);
  for (const Option& option : arguments->machine.bind()) command.options.push_back(option);
  arguments->settings.plan.process = "auto";
  command.run = [arguments] { return run_part(*arguments); };
  return command;
}

}  // namespace pathloom
