// The whole-graph optimisers, which plan afresh or refine the spec's plan.
#pragma once

#include "server/planning/stages/stage.h"

namespace pathloom {

std::unique_ptr<Stage> wireframe_stage(PlanningRun& run, const StageSpec& spec);
std::unique_ptr<Stage> fibre_stage(PlanningRun& run, const StageSpec& spec);
std::unique_ptr<Stage> metal_stage(PlanningRun& run, const StageSpec& spec);

// A published node list has no head axes, and may leave struts out. This makes the nearest valid plan of one.
void add_missing_axes(PlanningRun& run, Candidate& candidate);

// An empty candidate with the right name and precedence.
inline Candidate optimised_candidate(const StageSpec& spec, int start) {
  if (!spec.from) return {.planner = "global", .precedence = start};
  const std::string suffix = spec.from->planner.ends_with("+refine") ? "" : "+refine";
  return {.planner = spec.from->planner + suffix, .precedence = 2 * kLaterStage + start};
}

}  // namespace pathloom
