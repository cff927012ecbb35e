// The whole-graph optimisers. Each offers its plans to the run.
#pragma once

#include "server/planning/run.h"

namespace pathloom {

// `from` is null to plan afresh, or a valid plan to refine.
void optimise_wireframe(PlanningRun& run, const Candidate* from);
void optimise_fibre(PlanningRun& run, const Candidate* from);
void optimise_metal(PlanningRun& run, const Candidate* from);

// A published node list has no head axes, and may leave struts out. This makes the nearest valid plan of one.
void add_missing_axes(PlanningRun& run, Candidate& candidate);

inline std::string stage_name(const Candidate* from) { return from ? "refine" : "global"; }

// An empty candidate with the right name and precedence.
inline Candidate optimised_candidate(const Candidate* from, int start) {
  if (!from) return {.planner = "global", .precedence = start};
  const std::string suffix = from->planner.ends_with("+refine") ? "" : "+refine";
  return {.planner = from->planner + suffix, .precedence = 2 * kLaterStage + start};
}

}  // namespace pathloom
