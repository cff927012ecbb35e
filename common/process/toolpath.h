#pragma once

#include <vector>

#include "common/model/graph.h"

namespace pathloom {

// An uninterrupted deposit. Consecutive nodes share an edge; a metal stroke may be a single cell.
struct Stroke {
  std::vector<NodeId> nodes;
  // Wire frames only: axes[i] points from the tip up the head on the way to nodes[i].
  std::vector<Vec3> axes;

  friend bool operator==(const Stroke&, const Stroke&) = default;
};

// Strokes in the order of printing. Its steps are counted across strokes: one for each strut, each
// pass of the fibre along an edge, or each metal cell.
using Toolpath = std::vector<Stroke>;

// Adds a move, in a new stroke unless the last one ends where it starts.
void append_move(Toolpath& toolpath, Move move, std::optional<Vec3> axis = std::nullopt);

// The moves along all strokes; `edge` is kNone where no edge joins two nodes.
std::vector<Move> moves_of(const Graph& graph, const Toolpath& toolpath);

}  // namespace pathloom
