#include <CLI/CLI.hpp>
#include <atomic>
#include <csignal>
#include <iostream>

#include "common/model/errors.h"
#include "server/cli/command.h"

namespace pathloom {
namespace {

std::atomic<bool> stop_requested = false;

std::vector<Command> all_commands() {
  return {
      plan_command(),    part_command(),    inspect_command(), verify_command(),
      compare_command(), export_command(),  profile_command(), train_command(),
      bench_command(),   options_command(), serve_command(),   token_command(),
      backup_command(),  restore_command(), erase_command(),   run_job_command(),
  };
}

void catch_interrupts() {
  struct sigaction action = {};
  action.sa_handler = [](int) { stop_requested = true; };
  action.sa_flags = SA_RESETHAND | SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
}

std::string value_hint(const Option& option) {
  if (!option.choices.empty()) return CLI::detail::join(option.choices, "|");
  if (std::holds_alternative<std::string*>(option.field)) return "TEXT";
  return option.unit.empty() ? "N" : "N (" + option.unit + ")";
}

void declare(CLI::App& parser, const Option& option) {
  const std::string flag = (option.name == "output" ? "-o,--" : "--") + option.name;
  CLI::Option* declared = nullptr;
  if (bool* const* value = std::get_if<bool*>(&option.field)) {
    declared = parser.add_flag(**value ? flag + ",!--no-" + option.name : flag, **value, option.help);
  } else {
    const auto set = [option](const std::string& text) { option.set(text); };
    declared = parser.add_option_function<std::string>(flag, set, option.help)
                   ->type_name(value_hint(option))
                   ->default_str(option.text())
                   ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
  }
  if (!option.group.empty()) declared->group("Options (" + option.group + ")");
}

int run(int argc, char** argv) {
  CLI::App app("Pathloom finds the order in which to print a graph: wire frames, continuous fibre and metal.",
               "pathloom");
  app.set_version_flag("--version", PATHLOOM_VERSION);
  app.require_subcommand(0, 1);
  const std::vector<Command> commands = all_commands();
  for (const Command& command : commands) {
    CLI::App* parser = app.add_subcommand(command.name, command.help);
    if (command.help.empty()) parser->group("");  // for the program's own use, so not listed
    for (const Command::Positional& positional : command.positionals) {
      parser->add_option(positional.name, *positional.values, positional.help)
          ->type_name("")
          ->expected(std::max(positional.least, 1), positional.most)
          ->required(positional.least > 0);
    }
    for (const Option& option : command.options) declare(*parser, option);
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? kExitDone : kExitBadInput;
  }
  catch_interrupts();
  for (const Command& command : commands) {
    if (app.got_subcommand(command.name)) return command.run();
  }
  std::cerr << app.help();
  return kExitBadInput;
}

int report(const std::exception& error, int status) {
  std::cerr << "pathloom: " << error.what() << '\n';
  return status;
}

}  // namespace

bool interrupted() { return stop_requested; }

}  // namespace pathloom

int main(int argc, char** argv) {
  using namespace pathloom;
  try {
    return run(argc, argv);
  } catch (const InputError& error) {
    return report(error, kExitBadInput);
  } catch (const Cancelled& error) {
    return report(error, interrupted() ? kExitInterrupted : kExitNoPlan);
  } catch (const std::exception& error) {
    return report(error, kExitNoPlan);
  }
}
