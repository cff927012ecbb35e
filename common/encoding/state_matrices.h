// The moving state S = [A, A†, A‡]: the local graph's weighted adjacency now, one step ago and two
// steps ago. Only edges and the diagonal can be non-zero, so only they are stored.
#pragma once

#include <array>
#include <vector>

namespace pathloom {

inline constexpr int kStateChannels = 3;

struct StateEntry {
  int row = 0, column = 0;  // row <= column: the matrices are symmetric
  std::array<float, kStateChannels> values{};
};

// Sorted by row, then column.
using State = std::vector<StateEntry>;

// A later state, as the entries in which it differs from the first.
struct StateChange {
  int entry = 0;
  std::array<float, kStateChannels> values{};
};
using StateChanges = std::vector<StateChange>;

}  // namespace pathloom
