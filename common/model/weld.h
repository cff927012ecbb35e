// Joins what a file left apart.
#pragma once

#include "common/model/shape.h"

namespace pathloom {

// Merges each point into the nearest earlier one within the tolerance, and renumbers the rest in order.
// Returns how many went.
int weld(Shape& shape, double tolerance_mm);

// Cuts lines where they cross, and where the end of one lies on another, in space. Lines that overlapped
// then repeat one another exactly. Returns the number of cuts.
int split_at_crossings(Shape& shape, double tolerance_mm);

// Removes the points that no line or face uses, and renumbers the rest in order.
void drop_unused_points(Shape& shape);

}  // namespace pathloom
