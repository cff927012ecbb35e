#include "common/process/ccf/nearest_work.h"

#include <queue>

namespace pathloom {

double NearestWork::distance_mm(NodeId node) {
  if (passes_due_[node] > 0) return 0;
  std::optional<Way>& way = nearest_[node];
  if (!way || passes_due_[way->second] == 0) way = search_from(node);
  return way->first;
}

NearestWork::Way NearestWork::search_from(NodeId source) {
  ++searches_;
  std::priority_queue<Way, std::vector<Way>, std::greater<>> open;
  for (open.emplace(0, source); !open.empty();) {
    const auto [length_mm, node] = open.top();
    open.pop();
    if (passes_due_[node] > 0) return {length_mm, node};
    if (std::exchange(reached_[node], searches_) == searches_) continue;
    for (const Move& move : graph_->moves_from(node)) {
      if (reached_[move.to] != searches_) open.emplace(length_mm + graph_->length_mm(move.edge), move.to);
    }
  }
  return {HUGE_VAL, source};
}

}  // namespace pathloom
