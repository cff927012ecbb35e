// `assess` for each process, given strokes that are not empty and name only the model's nodes.
#pragma once

#include "common/plan/assessment.h"

namespace pathloom {

Assessment assess_wireframe(const Problem& problem, const Toolpath& toolpath);
Assessment assess_fibre(const Problem& problem, const Toolpath& toolpath);
Assessment assess_metal(const Problem& problem, const Toolpath& toolpath);

// The wire-frame objective: the logarithm of peak sag, plus a price on strokes, travel and rotation.
double wireframe_cost(const Problem& problem, double peak_sag_mm, int strokes, double travel_mm,
                      double rotation_deg);

// Adds "<count> <what>: 3-7, 7-9" to the faults, unless there are no such edges.
void add_edge_fault(Assessment& assessment, const Graph& graph, const std::vector<EdgeId>& edges,
                    const std::string& what);

}  // namespace pathloom
