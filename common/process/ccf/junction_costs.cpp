#include "common/process/ccf/junction_costs.h"

#include "common/process/ccf/fibre_cost.h"

namespace pathloom {
namespace {

constexpr int kMostJunctionDegree = 10;
constexpr int kArrivalBit = 2 * kMostJunctionDegree;
constexpr double kUnpairedCost = 5;  // a pass with no partner, which only the stroke's end can be

}  // namespace

std::uint32_t JunctionCosts::passes_at(NodeId node, const std::vector<int>& passes) const {
  const auto moves = problem_.graph.moves_from(node);
  std::uint32_t made = 0;
  for (int i = 0; i < moves.size(); ++i) made |= passes[moves[i].edge] << 2 * i;
  return made;
}

int JunctionCosts::place_at(NodeId node, EdgeId edge) const {
  int place = 0;
  while (problem_.graph.moves_from(node)[place].edge != edge) ++place;
  return place;
}

double JunctionCosts::cost_left(NodeId node, const std::vector<int>& passes) {
  return problem_.graph.degree(node) > kMostJunctionDegree ? 0 : pair_up(node, passes_at(node, passes));
}

JunctionCosts::Turn JunctionCosts::turn(Move arrival, Move departure, const std::vector<int>& passes) {
  const NodeId node = arrival.to;
  if (problem_.graph.degree(node) > kMostJunctionDegree) {
    const double cost = turn_cost(problem_, turn_deg(problem_.graph, arrival.from, node, departure.to));
    return {cost, cost};
  }
  const int in = place_at(node, arrival.edge);
  return turn_between(node, passes_at(node, passes) - (1U << 2 * in), in, place_at(node, departure.edge));
}

JunctionCosts::Exit JunctionCosts::best_exit(Move arrival, const std::vector<int>& passes) {
  const NodeId node = arrival.to;
  const auto moves = problem_.graph.moves_from(node);
  if (moves.size() > kMostJunctionDegree || passes[arrival.edge] == 2) return {};
  const int in = place_at(node, arrival.edge);
  const std::uint32_t made = passes_at(node, passes);
  const std::uint32_t question = made | in << kArrivalBit;
  if (const std::uint8_t* out = known_[node].exits.find(question))
    return {moves[*out], turn_between(node, made, in, *out).added_cost};
  Exit best{{}, kUnpairedCost};
  for (int out = 0; out < moves.size(); ++out) {
    if (passes[moves[out].edge] + (out == in ? 1 : 0) == 2) continue;
    const double added_cost = turn_between(node, made, in, out).added_cost;
    if (best.move.edge == kNone || added_cost < best.added_cost) best = {moves[out], added_cost};
  }
  if (best.move.edge != kNone) known_[node].exits.add(question, place_at(node, best.move.edge));
  return best;
}

double JunctionCosts::turn_cost_between(NodeId node, int in, int out) {
  const auto moves = problem_.graph.moves_from(node);
  std::vector<double>& costs = known_[node].turn_costs;
  if (costs.empty()) {
    for (const Move& back : moves) {
      for (const Move& on : moves)
        costs.push_back(turn_cost(problem_, turn_deg(problem_.graph, back.to, node, on.to)));
    }
  }
  return costs[in * moves.size() + out];
}

// `made` counts neither of the two passes.
JunctionCosts::Turn JunctionCosts::turn_between(NodeId node, std::uint32_t made, int in, int out) {
  const auto moves = problem_.graph.moves_from(node);
  const double cost = turn_cost_between(node, in, out);
  double added_cost = cost - pair_up(node, made);
  for (const int place : {in, out}) {
    const EdgeId edge = moves[place].edge;
    if (static_cast<int>(made >> 2 * place & 3U) >= problem_.passes[edge].least)
      added_cost += second_pass_cost(problem_, edge) / 2;
    made += 1U << 2 * place;
  }
  return {cost, added_cost + pair_up(node, made)};
}

double JunctionCosts::pair_up(NodeId node, std::uint32_t made) {
  auto& costs_left = known_[node].costs_left;
  if (const double* known = costs_left.find(made)) return *known;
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
    const double turn = turn_cost_between(node, first, other);
    const double fibre = is_due(other) ? 0 : second_pass_cost(problem_, moves[other].edge) / 2;
    best = std::min(best, turn + fibre + pair_up(node, made + (1U << 2 * other)));
  }
  return costs_left.add(key, best < HUGE_VAL ? best : kUnpairedCost + pair_up(node, made));
}

}  // namespace pathloom
