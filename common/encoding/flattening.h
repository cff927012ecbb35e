// Lays a small graph in the plane, whatever its place, turn, scale or numbering.
#pragma once

#include <vector>

#include "common/model/model.h"

namespace pathloom {

struct Point2 {
  double x = 0, y = 0;
};

// Point 0 goes to (0, 0) and point `pinned` to (-1, 0). A surface is flattened by least-squares conformal
// maps (Lévy et al. 2002). Flat points, and any that the triangles do not make one surface of, are projected
// on their best-fit plane. Of the two mirror images, the one that leans to positive y is taken.
std::vector<Point2> flatten(const std::vector<Vec3>& points, std::vector<Triangle> triangles, int pinned);

// Whether the points lie in one plane, so that `flatten` needs no triangles.
bool is_flat(const std::vector<Vec3>& points);

}  // namespace pathloom
