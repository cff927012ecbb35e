#include <iostream>

#include "common/model/errors.h"
#include "common/model/examples.h"
#include "server/cli/model_input.h"
#include "server/cli/progress_bar.h"
#include "server/cli/summary.h"
#include "server/system/files.h"

namespace pathloom {
namespace {

int run_train(ModelInput& input, const std::string& output) {
  if (output.empty()) throw InputError("-o must name the priors file to write");
  check_writable(output);
  if (input.paths.empty()) {
    for (const Example& example : list_examples()) {
      if (example.process == input.options.process) input.paths.push_back("example:" + example.id);
    }
  }
  if (input.paths.empty())
    throw InputError("name models to learn from, or a --process to learn from its examples");
  input.options.planner = "dqn";
  std::string priors = std::filesystem::exists(output) ? read_file(output) : "";
  for (const Model& model : input.load_each()) {
    Figures statistics;
    {
      ProgressBar bar;
      PlanHooks hooks = bar.hooks();
      hooks.priors = &priors;
      statistics = make_plan(model, input.options, hooks).statistics;
    }
    write_file_atomically(output, priors);
    std::cout << "Learned from " << model.name << '\n';
    print_figures(statistics);
  }
  std::cout << "Saved as " << output << "; plan with --priors " << output << '\n';
  return kExitDone;
}

}  // namespace

Command train_command() {
  const auto input = std::make_shared<ModelInput>();
  const auto output = std::make_shared<std::string>();
  Command command{
      "train",
      "Learn priors for the DQN from a set of models",
      {{"models", "Models of one process; without any, that process's examples", &input->paths, 0, 1000}},
      input->bind()};
  std::erase_if(command.options, [](const Option& option) {
    return option.group == "general" && option.name != "process" && option.name != "seed";
  });
  command.options.insert(command.options.begin(),
                         {"output", output.get(), "The priors file; one that exists is added to"});
  command.run = [input, output] { return run_train(*input, *output); };
  return command;
}

}  // namespace pathloom
