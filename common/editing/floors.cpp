#include "common/editing/floors.h"

namespace pathloom {
namespace {

// A stroke has two ends, and each node of odd degree needs one.
double fewest_single_pass_strokes(const Graph& graph) {
  const Parts parts = connected_parts(graph);
  std::vector<int> odd_nodes(parts.count);
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    if (graph.degree(node) % 2 == 1) ++odd_nodes[parts.of_node[node]];
  }
  int strokes = 0;
  for (const int odd : odd_nodes) strokes += std::max(odd / 2, 1);
  return strokes;
}

double shortest_fibre_mm(const Problem& problem) {
  double length_mm = 0;
  for (EdgeId id = 0; id < problem.graph.edge_count(); ++id) {
    length_mm += problem.graph.length_mm(id) * problem.passes[id].least;
  }
  return length_mm;
}

}  // namespace

Figures metric_floors(const Problem& problem) {
  const Graph& graph = problem.graph;
  if (problem.process == Process::kWireframe) {
    return {{"peak_sag_mm", solve_finished_sag(problem.frame()).mm},
            {"strokes", fewest_single_pass_strokes(graph)}};
  }
  if (problem.process == Process::kCcf) {
    return {{"length_mm", shortest_fibre_mm(problem)},
            {"strokes", static_cast<double>(connected_parts(graph).count)}};
  }
  return {
      {"scan_time_s", graph.node_count() * problem.grid.pitch_mm() / problem.options.lpbf.scan_speed_mm_s}};
}

}  // namespace pathloom
