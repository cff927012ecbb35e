// The local search graph: the nodes within n rings of the tool, in an order that depends on their
// pattern and not on their ids, place or scale (Huang et al. 2024, section 3.3).
#pragma once

#include <vector>

#include "common/encoding/flattening.h"
#include "common/process/problem.h"

namespace pathloom {

struct LocalEdge {
  int a = 0, b = 0;  // places in LocalGraph::nodes
  EdgeId edge = kNone;
  float length = 0;  // as a share of the longest in the local graph
};

struct LocalGraph {
  std::vector<NodeId> nodes;  // sorted by the flattening's x, then y
  std::vector<Point2> flat;   // the centre at (0, 0), the previous node at (-1, 0)
  std::vector<int> ring;
  std::vector<LocalEdge> edges;  // a < b, sorted
  int centre = 0;
  std::vector<std::pair<NodeId, int>> places;  // sorted, for place_of

  int place_of(NodeId node) const;  // kNone if outside
};

// The side m of the state matrices. A larger local graph keeps its nearest m nodes.
inline int state_size(int rings) { return 50 * rings; }

// Reusable, so that a step's cost does not grow with the graph. The problem must outlive it.
class LocalGraphBuilder {
 public:
  explicit LocalGraphBuilder(const Problem& problem);

  // `previous` is where the tool came from, or kNone at a stroke's start.
  LocalGraph build(NodeId centre, NodeId previous);

 private:
  std::vector<NodeId> gather(NodeId centre, std::vector<int>& rings);
  std::vector<Triangle> local_triangles(const std::vector<NodeId>& nodes) const;

  const Problem& problem_;
  std::vector<int> place_;                    // kNone between calls
  std::vector<std::vector<Triangle>> faces_;  // by first corner
};

}  // namespace pathloom
