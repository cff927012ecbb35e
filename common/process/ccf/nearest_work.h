// How far a node is, along edges, from the nearest one that still has a pass due. It searches only as far as
// that node, and an answer holds until that node is finished, so the cost does not follow the graph's size.
#pragma once

#include "common/model/graph.h"

namespace pathloom {

class NearestWork {
 public:
  explicit NearestWork(const Graph& graph)
      : graph_(&graph),
        passes_due_(graph.node_count()),
        nearest_(graph.node_count()),
        reached_(graph.node_count()) {}

  // Work may be added only before the first question.
  void count_passes(EdgeId edge, int change) {
    passes_due_[graph_->edge(edge).a] += change;
    passes_due_[graph_->edge(edge).b] += change;
  }

  // Infinite if there is no work in the node's part.
  double distance_mm(NodeId node);

 private:
  using Way = std::pair<double, NodeId>;

  Way search_from(NodeId source);

  const Graph* graph_;
  std::vector<int> passes_due_;
  std::vector<std::optional<Way>> nearest_;
  std::vector<std::int64_t> reached_;  // by which search
  std::int64_t searches_ = 0;
};

}  // namespace pathloom
