// A corner of the unit cubes that practice frames are built on. A cube goes by its lowest corner.
#pragma once

#include <array>

#include "common/model/model.h"

namespace pathloom {

using GridPoint = std::array<int, 3>;

inline Vec3 place_of(GridPoint point) { return {1.0 * point[0], 1.0 * point[1], 1.0 * point[2]}; }
// The three bits of `corner` are steps along x, y and z.
inline GridPoint corner_of(GridPoint cube, int corner) {
  return {cube[0] + (corner & 1), cube[1] + (corner >> 1 & 1), cube[2] + (corner >> 2)};
}

}  // namespace pathloom
