// The least that is still to be paid at one node, were its neighbours to oblige: every pass still due there
// is paired with another in a turn, with spare second passes bought at half their cost.
#pragma once

#include <cstdint>
#include <unordered_map>

#include "common/process/problem.h"

namespace pathloom {

class JunctionCosts {
 public:
  explicit JunctionCosts(const Problem& problem) : problem_(problem), known_(problem.graph.node_count()) {}

  // `passes` counts the passes made so far, by edge. Nodes of very high degree count as free.
  double cost_left(NodeId node, const std::vector<int>& passes);

 private:
  double pair_up(NodeId node, std::uint32_t made);

  const Problem& problem_;
  std::vector<std::unordered_map<std::uint32_t, double>> known_;  // by passes made, two bits an edge
};

}  // namespace pathloom
