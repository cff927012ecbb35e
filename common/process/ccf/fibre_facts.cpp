#include "common/process/ccf/fibre_facts.h"

#include "common/process/ccf/fibre_cost.h"

namespace pathloom {
namespace {

constexpr int kNodesRunAhead = 4, kLongestStrand = 20;
constexpr std::size_t kLargestIslandSought = 40;  // in nodes

// Costs run from a hundredth for a gentle turn to 28 for a reversal, and small ones matter too.
double squashed_cost(double cost) { return std::copysign(std::sqrt(std::abs(cost) + 0.25) - 0.5, cost); }

}  // namespace

const FactNames& FibreFacts::names() {
  static const FactNames kNames{
      {"cost of the turn",
       "cost of a second pass",
       "is a second pass",
       "cost added at this node",
       "cost added at this node, up to 1",
       "cost added at the next node",
       "cost added at the nodes after",
       "second passes ahead",
       "least share due ahead",
       "finishes this node",
       "leaves this node odd",
       "finishes the next node",
       "leaves the next node odd",
       "share due at this node",
       "share due at the next node",
       "share due around the next node",
       "gain in the share due around",
       "odd nodes beside the next",
       "step away from work",
       "distance from work",
       "leaves an island behind",
       "smallness of that island",
       "enters an island",
       "step away from the start",
       "run away from the start",
       "lead over the nearest work to the start",
       "closed edges at the next node",
       "share done",
       "length of the strand",
       "the strand comes back here",
       "crossings on the strand",
       "crossings early on the strand",
       "cost at the strand's end",
       "share due at the strand's end",
       "the strand's end is odd",
       "strand away from the start",
       "passes left at this node",
       "passes left at the next node",
       "odd nodes beside this one",
       "odd nodes two steps on",
       "share due around this node",
       "cost left at this node",
       "cost left at the next node",
       "size of the work left"},
      {"is a dead end", "is odd", "degree", "cost at the node", "odd nodes beside it", "remoteness"}};
  return kNames;
}

FibreFacts::FibreFacts(const Problem& problem, const LaidFibre& laid, JunctionCosts& junctions,
                       NearestWork& work)
    : problem_(problem),
      graph_(problem.graph),
      laid_(laid),
      junctions_(junctions),
      work_(work),
      cuts_(graph_) {}

void FibreFacts::note_new_stroke() {
  unfinished_.clear();
  for (NodeId node = 0; node < graph_.node_count(); ++node) {
    if (std::isfinite(laid_.from_start_mm[node])) unfinished_.push_back(node);
  }
  std::stable_sort(unfinished_.begin(), unfinished_.end(),
                   [&](NodeId a, NodeId b) { return laid_.from_start_mm[a] > laid_.from_start_mm[b]; });
}

void FibreFacts::note_committed_move() {
  while (unfinished_.size() > 1 && laid_.due_at[unfinished_.back()] == 0) unfinished_.pop_back();
}

double FibreFacts::due_share_around(NodeId node) const {
  double sum = 0;
  for (const Move& move : graph_.moves_from(node)) sum += due_share(move.to);
  return sum / graph_.degree(node);
}

FibreFacts::Run FibreFacts::run_after(Move move) {
  Run run;
  for (int ahead = 0; ahead < kNodesRunAhead; ++ahead) {
    run.end = move.to;
    run.least_due_share = std::min(run.least_due_share, due_share(move.to));
    const JunctionCosts::Exit exit = junctions_.best_exit(move, laid_.passes);
    (ahead == 0 ? run.first_cost : run.later_cost) += exit.added_cost;
    if (exit.move.edge == kNone || exit.move.edge == move.edge) break;
    move = exit.move;
    run.second_passes += as_fact(!is_due(move.edge));
  }
  return run;
}

FibreFacts::Strand FibreFacts::strand_from(Move move) {
  Strand strand;
  const NodeId origin = move.from;
  while (strand.edges < kLongestStrand && strand.end != origin) {
    strand.end = move.to;
    strand.crossings += std::clamp(laid_.due_at[move.to] - 2, 0, 4) / 2.0;
    if (++strand.edges <= kNodesRunAhead) strand.early_crossings = strand.crossings;
    const JunctionCosts::Exit exit = junctions_.best_exit(move, laid_.passes);
    strand.end_cost = exit.added_cost;
    if (exit.move.edge == kNone || exit.move.edge == move.edge || !is_due(exit.move.edge)) break;
    move = exit.move;
  }
  return strand;
}

int FibreFacts::odd_nodes_beside(Move arrival) const {
  int odd = 0;
  for (const Move& next : graph_.moves_from(arrival.to))
    odd += next.to != arrival.from && laid_.passes[next.edge] < 2 ? laid_.due_at[next.to] % 2 : 0;
  return odd;
}

void FibreFacts::add_move(ChoiceTable& table, Move move, bool is_homing, double fraction_done) {
  const bool is_needed = is_due(move.edge);
  const int due_here = laid_.due_at[move.from] - (is_needed ? 1 : 0);
  const int due_next = laid_.due_at[move.to] - (is_needed ? 1 : 0);
  const double per_edge = 1 / graph_.mean_length_mm();
  const JunctionCosts::Turn turn =
      laid_.stroke.empty() ? JunctionCosts::Turn{} : junctions_.turn(laid_.stroke.back(), move, laid_.passes);
  const Run run = run_after(move);

  const Strand strand = strand_from(move);
  const int odd_beside = odd_nodes_beside(move);
  int odd_further = 0, closed = 0;
  for (const Move& next : graph_.moves_from(move.to)) {
    if (next.to != move.from && dot(graph_.offset(move), graph_.offset(next)) > 0)
      odd_further += odd_nodes_beside(next);
    closed += laid_.passes[next.edge] == 2 ? 1 : 0;
  }
  const auto from_work = [&](NodeId node) {
    return per_edge * (is_homing ? laid_.from_start_mm[node] : work_.distance_mm(node));
  };
  const double to_work = is_needed ? 0 : from_work(move.to);
  const auto outward = [&](NodeId from, NodeId to) {
    return per_edge * (laid_.from_start_mm[to] - laid_.from_start_mm[from]);
  };
  std::span<const NodeId> island;
  if (is_needed && due_here > 0) {
    island = cuts_.side_cut_off(
        move, [&](EdgeId edge) { return is_due(edge); }, [](NodeId) { return false; }, kLargestIslandSought);
  }
  const bool leaves_island = !island.empty() && island[0] == move.from;
  const double around_next = due_share_around(move.to);

  table.add(move, {squashed_cost(turn.cost),
                   is_needed ? 0 : second_pass_cost(problem_, move.edge),
                   as_fact(!is_needed),
                   squashed_cost(turn.added_cost),
                   std::min(turn.added_cost, 1.0),
                   squashed_cost(run.first_cost),
                   squashed_cost(run.later_cost),
                   run.second_passes / 2,
                   run.least_due_share,
                   as_fact(is_needed && due_here == 0),
                   as_fact(due_here % 2 == 1),
                   as_fact(due_next == 0),
                   as_fact(due_next % 2 == 1),
                   due_share(move.from),
                   due_share(move.to),
                   around_next,
                   3 * (around_next - due_share_around(move.from)),
                   odd_beside / 2.0,
                   is_needed ? 0 : std::clamp(to_work - from_work(move.from), -2.0, 2.0),
                   std::min(to_work, 4.0) / 2,
                   as_fact(leaves_island),
                   leaves_island ? 2.0 / static_cast<double>(island.size()) : 0,
                   as_fact(!island.empty() && !leaves_island),
                   std::clamp(outward(move.from, move.to), -2.0, 2.0),
                   std::clamp(outward(move.from, run.end) / kNodesRunAhead, -2.0, 2.0),
                   std::clamp(outward(unfinished_.back(), move.to), 0.0, 12.0) / 6,
                   closed / 2.0,
                   fraction_done,
                   std::log(strand.edges) - 1,
                   as_fact(strand.end == move.from),
                   strand.crossings / strand.edges,
                   strand.early_crossings / std::min(strand.edges, kNodesRunAhead),
                   squashed_cost(strand.end_cost),
                   due_share_around(strand.end),
                   as_fact(laid_.due_at[strand.end] % 2 == 1),
                   std::clamp(outward(move.from, strand.end) / 8, -2.0, 2.0),
                   std::min(due_here, 6) / 3.0,
                   std::min(due_next, 6) / 3.0,
                   odd_nodes_beside(move.reversed()) / 2.0,
                   std::min(odd_further, 8) / 4.0,
                   due_share_around(move.from),
                   squashed_cost(junctions_.cost_left(move.from, laid_.passes)),
                   squashed_cost(junctions_.cost_left(move.to, laid_.passes)),
                   std::min(std::log1p((1 - fraction_done) * graph_.edge_count()), 5.0) / 2.5 - 1});
}

void FibreFacts::add_start(ChoiceTable& table, NodeId node, double remoteness) {
  int odd_beside = 0;
  for (const Move& move : graph_.moves_from(node)) odd_beside += laid_.due_at[move.to] % 2;
  table.add({.from = node},
            {as_fact(graph_.degree(node) == 1), as_fact(laid_.due_at[node] % 2 == 1),
             std::min(graph_.degree(node), 12) / 6.0, squashed_cost(junctions_.cost_left(node, laid_.passes)),
             odd_beside / 2.0, remoteness});
}

}  // namespace pathloom
