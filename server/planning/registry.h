// What the server adds to a process's portable definition. A process without an entry is still planned by the
// step-by-step planners and its baselines.
#pragma once

#include "common/model/random.h"
#include "common/process/definition.h"
#include "common/search/scoring_network.h"
#include "server/planning/stages/stage.h"

namespace pathloom {

struct PartPlanning;

using StartPrint = std::function<std::unique_ptr<ProcessState>(std::uint64_t seed)>;

// How a process's network is trained. The counts are for an effort of 1.
struct Syllabus {
  // From scratch, if the process has an optimiser to imitate.
  std::string method = "imitation+evolution";
  Layers layers{Perceptron::kUnitsInBlock};
  int lessons = 384;      // the practice models
  int generations = 300;  // of evolution
  int rounds = 300;       // of the policy gradient, which all down to the entropy bonus are for as well
  // How a round's draws are learned from. Where plans are slow to make, more and smaller steps get more out
  // of each.
  int passes = 1, draws_in_step = 2048;
  double rate = 0.005;
  double decay = 0.003;  // of the weights, for each unit of the rate
  // The share of a rise in cost that each choice passes back to the one before. Less than all is less noisy,
  // but suits only a process whose cost_in_sight() sees far enough.
  double credit = 1;
  // A cost that comes this many edges after a choice counts 1/e against it. The critic learns what is near
  // far sooner than what the whole print will cost.
  double horizon_edges = HUGE_VAL;
  // Keeps the network trying other choices, but drowns any gain that is small against the noise.
  float entropy_bonus = 0.005F;
  // Changes the options for one practice model, so that the network meets more than the usual ones.
  void (*vary_options)(Random&, PlanOptions&) = nullptr;
};

// All but the name may be left unset.
struct ProcessPlanning {
  std::string process;
  // The whole-graph optimiser, which plans afresh or refines the spec's plan.
  std::unique_ptr<Stage> (*optimiser)(PlanningRun&, const StageSpec&) = nullptr;
  // In place of start_process, where the starts of a stage can share their preparation.
  StartPrint (*prepare_starts)(PlanningRun&) = nullptr;
  // Makes the nearest valid plan of one from another program, before it is refined.
  void (*adopt)(PlanningRun&, Candidate&) = nullptr;
  // A figure that refining may never raise.
  std::string capped_figure;

  // What its network is trained on, and how.
  Model (*practice_model)(Random&) = nullptr;
  Syllabus syllabus;

  // For checking what a stored plan claims. The first is the cost under which no plan can go, or NaN.
  double (*least_cost)(const Problem&) = nullptr;
  bool (*least_cost_proves_optimum)(const Problem&) = nullptr;
  // Statistics that claim to be no more than a measured figure, by their names.
  std::map<std::string, std::string> floors;

  // Its whole parts, if its definition has a `layer_planner`: see part/part_planning.h.
  const PartPlanning* parts = nullptr;
};

const ProcessPlanning& planning_of(std::string_view process);
inline const ProcessPlanning& planning_of(const Problem& problem) {
  return planning_of(problem.definition().name);
}
// The figure that a statistic claims to be a floor of, in any process; or "".
std::string figure_over_floor(const std::string& statistic);
// For a program with a process of its own, before any other thread plans.
void register_planning(ProcessPlanning planning);

}  // namespace pathloom
