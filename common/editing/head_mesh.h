// The surface of the print head, and of the volume that it sweeps.
#pragma once

#include <array>
#include <vector>

#include "common/physics/head.h"

namespace pathloom {

using Facet = std::array<Vec3, 3>;  // anticlockwise from outside

// Closed and convex. A path of no length gives the head at rest.
std::vector<Facet> swept_head_facets(const HeadShape& shape, Segment path, Vec3 axis);

}  // namespace pathloom
