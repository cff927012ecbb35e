// Struts drawn in the air by a head on an arm.
#pragma once

#include "common/physics/deflection.h"
#include "common/process/definition.h"

namespace pathloom {

ProcessDefinition wireframe_process();

Assessment assess_wireframe(const Problem& problem, const Toolpath& toolpath);

// What a plan asks of the machine.
struct Handling {
  int strokes = 0;
  double travel_mm = 0, rotation_deg = 0;
  int excused_struts = 0;  // from a rule of printability.h
};
// The strokes and travel of an order.
Handling handling_of(const Graph& graph, const std::vector<Move>& struts);
// The objective: the logarithms of peak sag and of any give beyond its tolerance, plus a price on handling.
double wireframe_cost(const Problem& problem, Deflection peak, const Handling& handling);
// What one more stroke adds to that.
double cost_of_stroke(const Problem& problem);
// For a plan that meets every rule of printability.
inline double wireframe_cost(const Problem& problem, double peak_sag_mm, int strokes, double travel_mm,
                             double rotation_deg) {
  return wireframe_cost(problem, {peak_sag_mm}, {strokes, travel_mm, rotation_deg});
}

// The baseline: from the bottom up, as far as the head allows.
Toolpath plan_peeling(const Problem& problem);

}  // namespace pathloom
