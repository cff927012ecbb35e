#include "common/process/ccf/junction_costs.h"

#include "common/process/ccf/fibre_cost.h"

namespace pathloom {
namespace {

constexpr int kMostJunctionDegree = 10;
constexpr double kUnpairedCost = 5;  // a pass with no partner, which only the stroke's end can be

}  // namespace

double JunctionCosts::cost_left(NodeId node, const std::vector<int>& passes) {
  const auto moves = problem_.graph.moves_from(node);
  if (moves.size() > kMostJunctionDegree) return 0;
  std::uint32_t made = 0;
  for (int i = 0; i < moves.size(); ++i) made |= passes[moves[i].edge] << 2 * i;
  return pair_up(node, made);
}

double JunctionCosts::pair_up(NodeId node, std::uint32_t made) {
  if (const auto known = known_[node].find(made); known != known_[node].end()) return known->second;
  const auto moves = problem_.graph.moves_from(node);
  const auto count = [&](int i) { return static_cast<int>(made >> 2 * i & 3U); };
  const auto is_due = [&](int i) { return count(i) < problem_.passes[moves[i].edge].least; };
  int first = 0;
  while (first < moves.size() && !is_due(first)) ++first;
  if (first == moves.size()) return 0;
  const std::uint32_t key = std::exchange(made, made + (1U << 2 * first));
  double best = HUGE_VAL;
  for (int other = 0; other < moves.size(); ++other) {
    if (count(other) == 2) continue;
    const double turn = turn_cost(problem_, turn_deg(problem_.graph, moves[first].to, node, moves[other].to));
    const double fibre = is_due(other) ? 0 : second_pass_cost(problem_, moves[other].edge) / 2;
    best = std::min(best, turn + fibre + pair_up(node, made + (1U << 2 * other)));
  }
  return known_[node][key] = best < HUGE_VAL ? best : kUnpairedCost + pair_up(node, made);
}

}  // namespace pathloom
