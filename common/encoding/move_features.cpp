#include "common/encoding/move_features.h"

namespace pathloom {

MoveFeatures describe_move(ProcessState& process, NodeId previous, Move move) {
  const Graph& graph = process.problem().graph;
  const auto heading_of = [&](Move along) { return graph.offset(along) / graph.length_mm(along.edge); };
  const Vec3 heading = heading_of(move);
  double straightness = 1;
  if (previous != kNone) {
    const Vec3 arrival = graph.position(move.from) - graph.position(previous);
    straightness = dot(arrival, heading) / norm(arrival);
  }
  int open = 0;
  double straightest_onward = -1, onward_values = 0;
  for (const Move& onward : graph.moves_from(move.to)) {
    if (onward.edge == move.edge || process.edge_value(onward.edge) <= 0) continue;
    ++open;
    straightest_onward = std::max(straightest_onward, dot(heading, heading_of(onward)));
    onward_values += process.node_value(onward.to);
  }
  const double length = graph.length_mm(move.edge) / graph.mean_length_mm();
  const bool again = process.edge_value(move.edge) < 0;
  const auto features = [](auto... values) { return MoveFeatures{static_cast<float>(values)...}; };
  return features(straightness, straightness < 0.45, straightness < -0.45, length, again, again ? length : 0,
                  process.node_value(move.to), open == 0, open / 4.0, open % 2, straightest_onward,
                  straightest_onward < 0.45, onward_values / std::max(open, 1), heading.z,
                  process.move_value(move));
}

}  // namespace pathloom
