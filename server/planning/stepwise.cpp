#include "server/planning/stepwise.h"

#include "common/process/wireframe/wireframe_state.h"
#include "common/search/exhaustive.h"
#include "server/learning/dqn.h"
#include "server/planning/wireframe/regions.h"
#include "server/system/parallel.h"

namespace pathloom {

std::optional<Candidate> plan_stepwise(PlanningRun& run, const std::string& planner) {
  const Problem& problem = run.problem();
  const LearningOptions& learning = problem.options.learning;
  const bool learns = planner == "dqn";
  std::string* saved_priors = learns ? run.hooks().priors : nullptr;
  const PriorLibrary first_priors = read_priors(saved_priors ? *saved_priors : "", problem);
  run.report_progress(planner, 0);
  std::optional<Witness> guide;
  if (problem.process == Process::kWireframe) guide = guide_for(run);

  const int starts = problem.options.starts.value_or(1);
  std::vector<Candidate> candidates(starts);
  std::vector<double> costs(starts);
  SharedProgress progress(run, planner, starts);
  parallel_for(starts, problem.options.threads, [&](int start) {
    const std::uint64_t seed = seed_of_start(problem, start);
    const auto process = guide ? start_wireframe(problem, seed, *guide) : start_process(problem, seed);
    const auto observer = [&](const StepReport& step) {
      if (start == 0) run.report_step(step);
      progress.report(start, step.fraction_done);
    };
    Candidate& candidate = candidates[start] = {.planner = planner, .precedence = kLaterStage + start};
    if (learns) {
      PriorLibrary priors = first_priors;
      const auto network = make_network(learning.backend);
      DqnChooser chooser(problem, *network, priors, seed);
      candidate.strokes = plan_step_by_step(*process, std::ref(chooser), observer);
      candidate.statistics = chooser.statistics();
      if (start == 0 && saved_priors) *saved_priors = write_priors(priors, problem);
    } else {
      const int moves = planner == "greedy" ? 1 : learning.rings;
      candidate.strokes =
          plan_step_by_step(*process, exhaustive_chooser(learning, moves, [&] { run.poll(); }), observer);
    }
    costs[start] = run.offer(candidate).cost;
  });
  const auto best = std::min_element(costs.begin(), costs.end());
  if (*best == HUGE_VAL) return std::nullopt;
  return std::move(candidates[best - costs.begin()]);
}

}  // namespace pathloom
