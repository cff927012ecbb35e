#include "server/planning/stages/stage.h"

#include "common/search/portable_planners.h"
#include "server/planning/optimisers.h"
#include "server/planning/stepwise.h"

namespace pathloom {
namespace {

class BaselineStage final : public Stage {
 public:
  BaselineStage(const Problem& problem, const StageSpec& spec) : problem_(problem), spec_(spec) {}

  void run(Start& start) const override {
    start.offer({run_portable_planner(problem_, spec_.planner), spec_.planner});
  }

 private:
  const Problem& problem_;
  const StageSpec& spec_;
};

}  // namespace

std::unique_ptr<Stage> make_stage(PlanningRun& run, const StageSpec& spec) {
  if (spec.planner == "dqn" || spec.planner == "greedy" || spec.planner == "exhaustive")
    return stepwise_stage(run, spec);
  if (spec.planner != "global") return std::make_unique<BaselineStage>(run.problem(), spec);
  const Process process = run.problem().process;
  return (process == Process::kWireframe ? wireframe_stage
          : process == Process::kCcf     ? fibre_stage
                                         : metal_stage)(run, spec);
}

}  // namespace pathloom
