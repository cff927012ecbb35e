// The surface of a union of balls above the bed, as struts of about unit length.
#pragma once

#include "common/model/shape.h"

namespace pathloom {

struct Ball {
  Vec3 centre;
  double radius = 0;
};

// How far inside the union the point is; below zero outside.
double depth_in(const std::vector<Ball>& balls, Vec3 point);

// Irregular triangles, by marching tetrahedra and remeshing.
Shape triangle_skin(const std::vector<Ball>& balls);
// The sides of quadrilaterals, by surface nets.
Shape quad_skin(const std::vector<Ball>& balls);

}  // namespace pathloom
