#pragma once

#include "common/editing/draft.h"

namespace pathloom {

// A square of 20 mm on the bed (nodes 0 to 3) under an apex (node 4).
inline Draft pyramid() {
  return {{"pyramid",
           {{0, 0, 0}, {20, 0, 0}, {20, 20, 0}, {0, 20, 0}, {10, 10, 12}},
           {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 4}, {1, 4}, {2, 4}, {3, 4}},
           {{0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}}}};
}

// The pyramid, pressed flat.
inline Draft crossed_square() {
  Draft draft = pyramid();
  draft.model.nodes[4].z = 0;
  return draft;
}

inline Draft metal_square(int side) {
  Draft draft;
  for (int row = 0; row < side; ++row) {
    for (int column = 0; column < side; ++column) draft.model.nodes.push_back({0.05 * column, 0.05 * row, 0});
  }
  return draft;
}

}  // namespace pathloom
