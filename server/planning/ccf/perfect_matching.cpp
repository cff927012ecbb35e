#include "server/planning/ccf/perfect_matching.h"

#include <lemon/matching.h>
#include <lemon/smart_graph.h>

#include <cmath>
#include <cstdint>

namespace pathloom {

std::vector<int> cheapest_perfect_matching(int vertex_count, const std::vector<Pairing>& pairings) {
  using lemon::SmartGraph;
  SmartGraph graph;
  for (int i = 0; i < vertex_count; ++i) graph.addNode();
  double largest = 1e-300;
  for (const Pairing& pairing : pairings) {
    graph.addEdge(SmartGraph::nodeFromId(pairing.a), SmartGraph::nodeFromId(pairing.b));
    largest = std::max(largest, std::abs(pairing.cost));
  }
  // Whole numbers keep the blossom algorithm exact.
  using Gains = SmartGraph::EdgeMap<std::int64_t>;
  Gains gains(graph);
  for (int i = 0; i < pairings.size(); ++i)
    gains[SmartGraph::edgeFromId(i)] = -std::llround(pairings[i].cost / largest * 1e9);
  lemon::MaxWeightedPerfectMatching<SmartGraph, Gains> matching(graph, gains);
  if (!matching.run()) return {};
  std::vector<int> mates(vertex_count);
  for (int i = 0; i < vertex_count; ++i) mates[i] = SmartGraph::id(matching.mate(SmartGraph::nodeFromId(i)));
  return mates;
}

}  // namespace pathloom
