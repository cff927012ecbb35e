// One connected part of a fibre model, as a matching problem.
//
// Each edge has two passes, and each pass an end at either node. Ends that meet at a node pair up at the cost
// of their turn. An optional pass's two ends may instead pair with each other, which leaves it unused and
// saves its fibre. Terminals take the ends of the stroke. A perfect matching is then a cover by trails and
// loops, and the cheapest is a lower bound on any plan.
#pragma once

#include "common/process/problem.h"
#include "common/process/toolpath.h"
#include "server/planning/ccf/perfect_matching.h"

namespace pathloom {

class FibrePart {
 public:
  // Each vertex's mate. The ends of pass p are 2p and 2p + 1; terminals follow.
  using Mates = std::vector<int>;

  // `start` is kNone, or a node of the part.
  FibrePart(const Problem& problem, const std::vector<EdgeId>& edges, NodeId start);

  int vertex_count() const { return end_count() + static_cast<int>(terminal_nodes_.size()); }
  const std::vector<Pairing>& pairings() const { return pairings_; }
  double cost(const Mates& mates) const;

  // Joins every loop to the rest, the cheapest way first.
  void splice_loops(Mates& mates) const;
  // Needs the loops spliced.
  Toolpath strokes(const Mates& mates) const;

 private:
  // Which trail or loop each end is on; kNone for an unused pass.
  struct Strands {
    std::vector<int> of_end;
    int count = 0;
    int trail_count = 0;  // they come first
  };

  int end_count() const { return static_cast<int>(2 * passes_.size()); }
  bool is_terminal(int vertex) const { return vertex >= end_count(); }
  NodeId node_of(int end) const {
    return end % 2 == 0 ? passes_[end / 2].move.from : passes_[end / 2].move.to;
  }
  double pair_cost(int a, int b) const;
  void add_terminals(const std::vector<NodeId>& dead_ends);
  Strands find_strands(const Mates& mates) const;
  Stroke follow(const Mates& mates, int first_end) const;

  struct Pass {
    Move move;
    bool second, optional;
  };

  const Problem& problem_;
  NodeId start_;
  std::vector<Pass> passes_;
  std::vector<NodeId> terminal_nodes_;       // where each must be; kNone for anywhere
  std::vector<std::vector<int>> junctions_;  // the ends at each node
  std::vector<Pairing> pairings_;
};

}  // namespace pathloom
