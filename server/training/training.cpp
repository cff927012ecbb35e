#include "server/training/training.h"

#include "common/base/text.h"
#include "common/process/registry.h"
#include "server/planning/registry.h"
#include "server/training/school.h"

namespace pathloom {
namespace {

// Leaves the direct weights as all that counts.
void silence_hidden_units(Perceptron& perceptron) {
  std::fill(perceptron.weights.begin() + perceptron.facts_in_row, perceptron.weights.end(), 0);
}

// Silent units cannot learn, as all their slopes are zero. These get fresh inputs, and at first still no say.
void wake_hidden_units(Perceptron& perceptron, const Perceptron& untrained) {
  const auto first = perceptron.weights.begin() + perceptron.facts_in_row;
  if (std::any_of(first, perceptron.weights.end(), [](float weight) { return weight != 0; })) return;
  std::copy(untrained.weights.begin() + perceptron.facts_in_row,
            untrained.weights.end() - untrained.layers.back(), first);
}

// Null for a start from scratch.
std::optional<ScoringNetwork> network_to_go_on_from(const Problem& problem, const TrainingOptions& training,
                                                    bool has_own_models) {
  const bool has_no_start = !has_own_models && problem.options.learning.network.empty();
  if (training.from == "scratch" || (training.from == "auto" && has_no_start)) return std::nullopt;
  return training.from == "trained" ? require_network(problem) : find_network(problem);
}

// The options must name the process.
TrainedNetwork train_by_method(const std::vector<Model>& models, const PlanOptions& settled,
                               const TrainingOptions& training, const PlanHooks& hooks) {
  School school(models, settled, hooks, training.linear);
  const Lesson& first = school.lessons()[0];
  const FactNames& facts = first.empty_print->fact_names();
  const std::optional<ScoringNetwork> earlier =
      network_to_go_on_from(*first.problem, training, !models.empty());
  const ScoringNetwork untrained =
      untrained_network(settled.process, facts, settled.seed,
                        earlier ? earlier->moves.layers : planning_of(*first.problem).syllabus.layers);
  ScoringNetwork network = earlier.value_or(untrained);
  check_facts(network, facts);
  wake_hidden_units(network.moves, untrained.moves);
  wake_hidden_units(network.jumps, untrained.jumps);
  if (training.linear) {
    silence_hidden_units(network.moves);
    silence_hidden_units(network.jumps);
  }
  const bool has_teacher = planning_of(*first.problem).optimiser != nullptr;
  std::string method = training.method;
  if (method == "auto")
    method = has_teacher && !earlier ? planning_of(*first.problem).syllabus.method : "evolution";
  const bool imitates = method.starts_with("imitation");
  if (imitates && !has_teacher)
    throw InputError(settled.process + " has no whole-graph optimiser to imitate");

  school.examine(network, "start", 0);
  std::string ending;
  try {
    if (imitates) imitate_optimiser(school, network);
    const bool has_gradient = method.find("policy-gradient") != std::string::npos;
    if (has_gradient) follow_policy_gradient(school, school.result().network);
    const bool has_learned_units = has_gradient || (earlier && network.moves.layers.size() > 1);
    if (method.ends_with("evolution"))
      evolve(school, school.result().network,
             has_learned_units ? Evolving::kLastLayer : Evolving::kAllWeights);
    if (method == "q-learning") learn_q_values(school, network);
  } catch (const Cancelled&) {
    ending = ", stopped early";
  }
  school.result().network.training =
      (earlier ? earlier->training + "; then " : "") + method +
      (training.linear ? " of a linear model" : "") + " on " +
      (models.empty() ? "generated models" : counted(models.size(), "given model")) +
      strprintf(", seed %d, effort %g", settled.seed, settled.effort) + ending;
  return std::move(school.result());
}

}  // namespace

std::vector<Option> bind_options(TrainingOptions& options) {
  return {
      basic_option(choice_option(
          "method", &options.method,
          "How to train the network; auto is what suits the process best from scratch, and else evolution",
          {"auto", "imitation+policy-gradient+evolution", "imitation+policy-gradient", "imitation+evolution",
           "policy-gradient", "evolution", "imitation", "q-learning", "none"})),
      basic_option(choice_option("from", &options.from,
                                 "Go on from the trained network, or start from scratch; auto goes on if "
                                 "models or a --network are given",
                                 {"auto", "trained", "scratch"})),
      {"linear", &options.linear, "Leave out the hidden units, as a control"}};
}

TrainedNetwork train_network(const std::vector<Model>& models, const PlanOptions& options,
                             const TrainingOptions& training, const PlanHooks& hooks) {
  TrainingOptions checked = training;
  for (const Option& option : bind_options(checked)) option.check();
  check_options(options);
  PlanOptions settled = options;
  settled.planner = planner_name(Planner::kLearned);
  if (settled.process == "auto") {
    if (models.empty())
      throw InputError("name models to train on, or a --process to train on generated ones");
    settled.process = process_name(guess_process(models[0]));
    for (const Model& model : models) {
      if (const std::string other = process_name(guess_process(model)); other != settled.process)
        throw InputError("a network is for one process, but " + models[0].name + " suits " + settled.process +
                         " and " + model.name + " suits " + other);
    }
  }
  return train_by_method(models, settled, training, hooks);
}

}  // namespace pathloom
