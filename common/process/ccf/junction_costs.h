// The least that is still to be paid at one node, were its neighbours to oblige: every pass still due there
// is paired with another in a turn, with spare second passes bought at half their cost.
#pragma once

#include "common/process/ccf/answer_table.h"
#include "common/process/problem.h"

namespace pathloom {

class JunctionCosts {
 public:
  // `added_cost` is how much the turn, and what it leaves at its node, cost over the best pairing there.
  struct Turn {
    double cost = 0, added_cost = 0;
  };
  struct Exit {
    Move move;  // none where the fibre cannot go on
    double added_cost = 0;
  };

  explicit JunctionCosts(const Problem& problem) : problem_(problem), known_(problem.graph.node_count()) {}

  // `passes` counts the passes made so far, by edge. Nodes of very high degree count as free.
  double cost_left(NodeId node, const std::vector<int>& passes);
  // `passes` counts the arrival, and not the departure.
  Turn turn(Move arrival, Move departure, const std::vector<int>& passes);
  // The turn of least added cost after a move that `passes` does not count yet.
  Exit best_exit(Move arrival, const std::vector<int>& passes);

 private:
  // The questions are the passes made, two bits an edge, and above those the edge of arrival.
  struct Known {
    AnswerTable<double> costs_left;
    AnswerTable<std::uint8_t> exits;
    std::vector<double> turn_costs;  // by the two edges
  };

  std::uint32_t passes_at(NodeId node, const std::vector<int>& passes) const;
  int place_at(NodeId node, EdgeId edge) const;
  double turn_cost_between(NodeId node, int in, int out);
  Turn turn_between(NodeId node, std::uint32_t made, int in, int out);
  double pair_up(NodeId node, std::uint32_t made);

  const Problem& problem_;
  std::vector<Known> known_;
};

}  // namespace pathloom
