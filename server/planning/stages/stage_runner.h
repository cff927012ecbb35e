// Runs a run's stages one after another, on threads or on workers, and keeps its checkpoint.
#pragma once

#include "server/planning/stages/checkpoint.h"
#include "server/planning/stages/stage.h"

namespace pathloom {

class StageRunner {
 public:
  // Takes up the checkpoint in the run's hooks, if any. `given` is the toolpath to refine, if any.
  explicit StageRunner(PlanningRun& run, const Toolpath& given = {});

  // Offers the starts' plans to the run, and returns the best; none if none was valid.
  std::optional<Candidate> run(const StageSpec& spec);

 private:
  StageRecord& record() { return checkpoint_.stages[stage_index_]; }
  std::vector<int> begin_stage(int starts);
  void run_on_threads(const Stage& stage, const std::vector<int>& starts);
  void run_on_workers(const StageSpec& spec, const std::vector<int>& starts);
  double checkpoint_period_s() const;
  std::string saved_state(int start);

  void take(int start, StartProgress progress);
  void take(int start, const StepReport& step);
  void take(int start, HeldPlan held);
  void take(int start, OfferedPlan offered);
  void take(int start, LearnedPriors priors);
  void take(int start, StartState state);
  void take_any(int start, StartNews news);
  void finish(int start);
  void write_checkpoint_if_due();

  PlanningRun& run_;
  std::mutex mutex_;
  Checkpoint checkpoint_;
  bool unwritten_ = false;
  double write_after_s_;
  int stage_index_ = -1;
  std::string stage_name_;
  std::vector<double> fractions_;
};

}  // namespace pathloom
