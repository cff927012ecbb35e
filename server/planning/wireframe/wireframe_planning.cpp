#include "server/planning/wireframe/wireframe_planning.h"

#include "common/process/wireframe/wireframe_state.h"
#include "server/planning/wireframe/regions.h"

namespace pathloom {
namespace {

StartPrint prepare_guided_starts(PlanningRun& run) {
  return [&problem = run.problem(), guide = guide_for(run)](std::uint64_t seed) {
    return start_wireframe(problem, seed, guide);
  };
}

// The more struts a frame has, the less one stroke counts against its sag, and the largest are not rehearsed.
// They are slow to practise on, so small ones with such options stand in for them.
void pose_as_large_frame(Random& random, PlanOptions& options) {
  if (random.below(2) == 0) options.wireframe.stroke_weight *= std::pow(0.08, random.uniform());
  if (random.below(10) == 0) options.wireframe.rehearsal = false;
}

}  // namespace

ProcessPlanning wireframe_planning() {
  return {.process = "wireframe",
          .optimiser = wireframe_stage,
          .prepare_starts = prepare_guided_starts,
          .adopt = add_missing_axes,
          .capped_figure = "peak_sag_mm",
          .practice_model = practice_frame,
          .syllabus = {.method = "imitation+policy-gradient",
                       .layers = {64, 32},
                       .lessons = 640,
                       .generations = 600,
                       .rounds = 420,
                       .passes = 2,
                       .draws_in_step = 512,
                       .rate = 0.003,
                       .decay = 0.05,
                       .credit = 0.96,
                       .horizon_edges = 150,
                       .entropy_bonus = 0,
                       .vary_options = pose_as_large_frame},
          .floors = {{"sag_floor_mm", "final_sag_mm"}}};
}

}  // namespace pathloom
