#include "common/search/portable_planners.h"

#include "common/model/errors.h"
#include "common/search/baselines.h"
#include "common/search/exhaustive.h"

namespace pathloom {
namespace {

struct Baseline {
  const char* name;
  Process process;
  Toolpath (*plan)(const Problem&);
};

constexpr std::array kBaselines{
    Baseline{"peeling", Process::kWireframe, plan_peeling},
    Baseline{"euler", Process::kCcf, plan_euler},
    Baseline{"zigzag", Process::kLpbf, plan_zigzag},
    Baseline{"chessboard", Process::kLpbf, plan_chessboard},
    Baseline{"interleaved", Process::kLpbf, plan_interleaved},
};

}  // namespace

std::vector<std::string> baseline_names(Process process) {
  std::vector<std::string> names;
  for (const Baseline& baseline : kBaselines) {
    if (baseline.process == process) names.emplace_back(baseline.name);
  }
  return names;
}

Toolpath run_portable_planner(const Problem& problem, const std::string& planner,
                              const StepObserver& observer) {
  const LearningOptions& options = problem.options.learning;
  if (planner == "greedy" || planner == "exhaustive") {
    return plan_step_by_step(*start_process(problem, problem.options.seed),
                             exhaustive_chooser(options, planner == "greedy" ? 1 : options.rings), observer);
  }
  for (const Baseline& baseline : kBaselines) {
    if (baseline.name != planner) continue;
    if (baseline.process == problem.process) return baseline.plan(problem);
    throw InputError("--planner " + planner + " is for " + process_name(baseline.process) +
                     ", but the process is " + process_name(problem.process));
  }
  throw InputError("--planner " + planner + " needs the server");
}

}  // namespace pathloom
