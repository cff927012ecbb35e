#include "common/process/lpbf/melting.h"
#include "common/process/lpbf/metal_process.h"
#include "server/planning/lpbf/fronts.h"
#include "server/planning/lpbf/hatch_layouts.h"
#include "server/planning/lpbf/metal_part.h"
#include "server/planning/lpbf/metal_planning.h"
#include "server/planning/lpbf/stroke_annealer.h"
#include "server/planning/optimisers.h"

namespace pathloom {
namespace {

// A move costs one sweep over the strokes. At an effort of 1, a start makes this many sweeps' worth of
// stroke pairs, or as many moves as stop helping.
constexpr double kStrokePairsPerEffort = 1e9, kMostMovesPerStrokePair = 60;
constexpr int kMostCellsShownAtOnce = 100000;  // beyond it, assessing a plan takes longer than annealing one

class MetalStage final : public Stage {
 public:
  MetalStage(PlanningRun& run, const StageSpec& spec)
      : run_(run), problem_(run.problem()), spec_(spec), budget_(scan_budget(problem_)) {
    const bool start_cuts = problem_.options.start && problem_.options.lpbf.max_jumps;
    if (melt_options(problem_.options).plate_mm) {
      if (const std::optional<Toolpath> fronts = layer_in_fronts(problem_, budget_)) {
        layouts_.push_back(begin_at_start(problem_, *fronts));
        is_in_fronts_ = true;
        return;
      }
    }
    for (const Toolpath& layout :
         hatch_layouts(problem_, budget_.jumps + (start_cuts ? 0 : 1), budget_.time_s)) {
      layouts_.push_back(begin_at_start(problem_, interleave(layout)));
    }
    if (spec.from) layouts_.push_back(spec.from->strokes);
  }

  int starts() const override {
    if (is_in_fronts_) return 1;
    return std::max(problem_.options.starts.value_or(2), static_cast<int>(layouts_.size()));
  }

  void offer_stopgap() override {
    if (spec_.from) return;
    Candidate interleaved = optimised_candidate(spec_, kLaterStage - 1);
    interleaved.strokes = layouts_[0];
    if (problem_.graph.node_count() <= kMostCellsShownAtOnce) {
      run_.offer(std::move(interleaved));
    } else {
      run_.hold(std::move(interleaved), HUGE_VAL);
    }
  }

  void run(Start& start) const override {
    const Toolpath& layout = layouts_[start.index() % layouts_.size()];
    const auto count = static_cast<double>(layout.size());
    const double moves =
        std::min(kStrokePairsPerEffort / (count + 100), kMostMovesPerStrokePair * count * count);
    Candidate candidate = optimised_candidate(spec_, start.index());
    // Annealing would cool the fronts by breaking them up.
    candidate.strokes =
        is_in_fronts_
            ? layout
            : anneal_strokes(problem_, layout,
                             {budget_.time_s * (1 - 1e-3), std::lround(moves * problem_.options.effort)},
                             start);
    candidate.statistics = {{"jump_budget", static_cast<double>(budget_.jumps)},
                            {"time_budget_s", budget_.time_s}};
    if (spec_.from && (is_in_fronts_ || &layout != &layouts_.back()))
      candidate.notes.emplace_back("Refining replaced the strokes with straight hatches.");
    start.offer(std::move(candidate));
  }

 private:
  PlanningRun& run_;
  const Problem& problem_;
  const StageSpec& spec_;
  ScanBudget budget_;
  bool is_in_fronts_ = false;
  std::vector<Toolpath> layouts_;  // the plan to refine comes last
};

}  // namespace

std::unique_ptr<Stage> metal_stage(PlanningRun& run, const StageSpec& spec) {
  return std::make_unique<MetalStage>(run, spec);
}

ProcessPlanning metal_planning() {
  return {.process = "lpbf",
          .optimiser = metal_stage,
          .practice_model = practice_layer,
          .syllabus = {.method = "imitation+policy-gradient", .generations = 200, .rounds = 500},
          .parts = &metal_part_planning()};
}

}  // namespace pathloom
