#include "common/process/toolpath.h"

namespace pathloom {

void append_move(Toolpath& toolpath, Move move, std::optional<Vec3> axis) {
  if (toolpath.empty() || toolpath.back().nodes.back() != move.from) toolpath.push_back({{move.from}});
  Stroke& stroke = toolpath.back();
  stroke.nodes.push_back(move.to);
  if (axis) stroke.axes.resize(stroke.nodes.size(), *axis);
}

std::vector<Move> moves_of(const Graph& graph, const Toolpath& toolpath) {
  std::vector<Move> moves;
  for (const Stroke& stroke : toolpath) {
    for (std::size_t i = 1; i < stroke.nodes.size(); ++i) {
      const NodeId from = stroke.nodes[i - 1], to = stroke.nodes[i];
      moves.push_back({from, to, graph.find_edge(from, to)});
    }
  }
  return moves;
}

}  // namespace pathloom
