#include "common/search/baselines.h"
#include "server/planning/lpbf/hatch_layouts.h"
#include "server/planning/lpbf/stroke_annealer.h"
#include "server/planning/optimisers.h"
#include "server/system/parallel.h"

namespace pathloom {
namespace {

// A move costs one sweep over the strokes. At an effort of 1, a start makes this many sweeps' worth of
// stroke pairs, or as many moves as stop helping.
constexpr double kStrokePairsPerEffort = 1e9, kMostMovesPerStrokePair = 60;
constexpr int kMostCellsShownAtOnce = 100000;  // beyond it, assessing a plan takes longer than annealing one

}  // namespace

void optimise_metal(PlanningRun& run, const Candidate* from) {
  const Problem& problem = run.problem();
  const ScanBudget budget = scan_budget(problem);
  const bool start_cuts = problem.options.start && problem.options.lpbf.max_jumps;
  std::vector<Toolpath> layouts;
  for (const Toolpath& layout : hatch_layouts(problem, budget.jumps + (start_cuts ? 0 : 1))) {
    layouts.push_back(begin_at_start(problem, interleave(layout)));
  }
  const std::size_t hatched = layouts.size();
  Candidate interleaved = optimised_candidate(from, kLaterStage - 1);
  interleaved.strokes = layouts[0];
  if (from) {
    layouts.push_back(from->strokes);
  } else if (problem.graph.node_count() <= kMostCellsShownAtOnce) {
    run.offer(std::move(interleaved));
  } else {
    run.hold(std::move(interleaved), HUGE_VAL);
  }

  const int starts = std::max<int>(problem.options.starts.value_or(2), static_cast<int>(layouts.size()));
  SharedProgress progress(run, stage_name(from), starts);
  parallel_for(starts, problem.options.threads, [&](int start) {
    const Toolpath& layout = layouts[start % layouts.size()];
    const auto count = static_cast<double>(layout.size());
    const double moves =
        std::min(kStrokePairsPerEffort / (count + 100), kMostMovesPerStrokePair * count * count);
    Candidate candidate = optimised_candidate(from, start);
    candidate.strokes =
        anneal_strokes(problem, layout,
                       {budget.time_s * (1 - 1e-3), std::lround(moves * problem.options.effort),
                        seed_of_start(problem, start), [&](double done) { progress.report(start, done); }});
    candidate.statistics = {{"jump_budget", static_cast<double>(budget.jumps)},
                            {"time_budget_s", budget.time_s}};
    if (from && start % layouts.size() < hatched)
      candidate.notes.emplace_back("Refining replaced the strokes with straight hatches.");
    run.offer(std::move(candidate));
  });
}

}  // namespace pathloom
