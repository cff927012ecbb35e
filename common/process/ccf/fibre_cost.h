// What a fibre path costs, in second passes of an average edge.
#pragma once

#include "common/process/problem.h"

namespace pathloom {

inline constexpr double kMediumTurnDeg = 60, kSharpTurnDeg = 120, kReversalDeg = 179;

// The change of heading at `at`: 0 straight on, 180 back the same way.
double turn_deg(const Graph& graph, NodeId before, NodeId at, NodeId after);

// Rises smoothly, since 119° is no better than 120°, and most steeply around the medium and sharp angles.
double turn_cost(const Problem& problem, double turn_deg);
double second_pass_cost(const Problem& problem, EdgeId edge);

// Whether any edge may be passed twice and the fibre is never cut, as all planners but the global one need.
bool has_flexible_passes(const Problem& problem);
// Throws InputError if not.
void require_flexible_passes(const Problem& problem);

}  // namespace pathloom
