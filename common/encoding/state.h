// The moving state S = [A, A†, A‡]: the local graph's weighted adjacency now, one step ago and two
// steps ago. Only edges and the diagonal can be non-zero, so only they are stored.
#pragma once

#include <array>
#include <vector>

#include "common/encoding/local_graph.h"
#include "common/process/process_state.h"

namespace pathloom {

inline constexpr int kStateChannels = 3;

struct StateEntry {
  int row = 0, column = 0;  // row <= column: the matrices are symmetric
  std::array<float, kStateChannels> values{};
};

// Sorted by row, then column.
using State = std::vector<StateEntry>;

// The state at the tool's committed position, which must be the local graph's centre.
State encode_state(const ProcessState& process, const LocalGraph& local);

// The paper's ρ = 1 / (0.76 (1 + |S - T|)), with the Frobenius norm. Equal states give 1 / 0.76.
double similarity(const State& s, const State& t);

// The node before the tool's in its stroke, or kNone.
NodeId previous_node(const ProcessState& process);

}  // namespace pathloom
