// The matrix around a fibre graph, and the zigzag that fills it.
#pragma once

#include "common/model/outline.h"
#include "common/process/problem.h"

namespace pathloom::machines {

// All within `margin_mm` of an edge, the model's faces, and every opening narrower than `gap_mm`.
Outline matrix_region(const Problem& problem, double margin_mm, double gap_mm);

// Unbroken paths that cover the region with lines `pitch_mm` apart, each starting near the last one's end.
std::vector<std::vector<Vec3>> zigzag(const Outline& region, double pitch_mm, double angle_deg);

}  // namespace pathloom::machines
