#include "common/search/baselines.h"

#include <tuple>

#include "common/process/ccf/fibre_cost.h"
#include "common/process/lpbf/scan.h"
#include "common/process/wireframe/witness.h"

namespace pathloom {
namespace {

// Passes for each edge that leave every node with an even number.
std::vector<int> even_passes(const Problem& problem) {
  const Graph& graph = problem.graph;
  std::vector<int> passes;
  passes.reserve(problem.passes.size());
  for (const PassRange& range : problem.passes) passes.push_back(range.least);
  std::vector<bool> seen(graph.node_count());
  std::vector<Move> tree;
  for (NodeId root = 0, next = 0; root < graph.node_count(); ++root) {
    if (seen[root]) continue;
    seen[root] = true;
    for (tree.push_back({kNone, root}); next < tree.size(); ++next) {
      for (const Move& move : graph.moves_from(tree[next].to)) {
        if (seen[move.to] || passes[move.edge] == 2) continue;
        seen[move.to] = true;
        tree.push_back(move);
      }
    }
  }
  std::reverse(tree.begin(), tree.end());
  for (const Move& branch : tree) {
    int meeting = 0;
    for (const Move& move : graph.moves_from(branch.to)) meeting += passes[move.edge];
    if (meeting % 2 == 1) ++passes[branch.edge];
  }
  return passes;
}

// Melts the cells in the order of their keys, in one stroke for as long as they are neighbours.
template <typename Key>
Toolpath scan_by_key(const Problem& problem, Key key) {
  std::vector<NodeId> order(problem.graph.node_count());
  for (NodeId node = 0; node < order.size(); ++node) order[node] = node;
  std::sort(order.begin(), order.end(),
            [&](NodeId a, NodeId b) { return key(problem.grid.cell(a)) < key(problem.grid.cell(b)); });
  const std::size_t most_cells = most_cells_in_stroke(problem);
  Toolpath strokes;
  for (const NodeId node : order) {
    if (strokes.empty() || strokes.back().nodes.size() == most_cells ||
        problem.graph.find_edge(strokes.back().nodes.back(), node) == kNone) {
      strokes.emplace_back();
    }
    strokes.back().nodes.push_back(node);
  }
  return begin_at_start(problem, std::move(strokes));
}

int there_and_back(int line, int step) { return line % 2 == 0 ? step : -step; }

}  // namespace

Toolpath plan_peeling(const Problem& problem) {
  return toolpath_of(problem, find_witness(problem, bottom_up_order(problem)));
}

Toolpath plan_euler(const Problem& problem) {
  require_flexible_passes(problem);
  std::vector<int> passes = even_passes(problem);
  Toolpath toolpath;
  for (NodeId next = -1; next < problem.graph.node_count(); ++next) {
    Stroke stroke;
    // Hierholzer's algorithm.
    for (std::vector<NodeId> path{next < 0 ? problem.options.start.value_or(0) : next}; !path.empty();) {
      const auto moves = problem.graph.moves_from(path.back());
      const auto open =
          std::find_if(moves.begin(), moves.end(), [&](Move move) { return passes[move.edge] > 0; });
      if (open == moves.end()) {
        stroke.nodes.push_back(path.back());
        path.pop_back();
      } else {
        --passes[open->edge];
        path.push_back(open->to);
      }
    }
    if (stroke.nodes.size() > 1) toolpath.push_back(std::move(stroke));
  }
  return toolpath;
}

Toolpath plan_zigzag(const Problem& problem) {
  return scan_by_key(problem,
                     [](Cell cell) { return std::pair(cell.row, there_and_back(cell.row, cell.column)); });
}

Toolpath plan_chessboard(const Problem& problem) {
  constexpr double kSquareMm = 2;
  const int side = std::max(1, static_cast<int>(std::lround(kSquareMm / problem.grid.pitch_mm())));
  return scan_by_key(problem, [side](Cell cell) {
    const int across = cell.column / side, up = cell.row / side, colour = (across + up) % 2;
    const int line = colour == 0 ? cell.row : cell.column, step = colour == 0 ? cell.column : cell.row;
    return std::tuple(colour, up, across, line, there_and_back(line, step));
  });
}

Toolpath plan_interleaved(const Problem& problem) {
  return begin_at_start(problem, interleave(fewest_hatches(problem)));
}

Toolpath begin_at_start(const Problem& problem, Toolpath strokes) {
  for (auto stroke = strokes.begin(); problem.options.start && stroke != strokes.end(); ++stroke) {
    std::vector<NodeId>& nodes = stroke->nodes;
    if (nodes.back() == *problem.options.start) std::reverse(nodes.begin(), nodes.end());
    const auto start = std::find(nodes.begin(), nodes.end(), *problem.options.start);
    if (start == nodes.end()) continue;
    const Stroke before{{nodes.begin(), start}};
    nodes.erase(nodes.begin(), start);
    std::rotate(strokes.begin(), stroke, strokes.end());
    if (!before.nodes.empty()) strokes.push_back(before);
    break;
  }
  return strokes;
}

}  // namespace pathloom
