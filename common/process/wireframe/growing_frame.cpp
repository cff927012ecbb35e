#include "common/process/wireframe/growing_frame.h"

namespace pathloom {
namespace {

constexpr int kMostStrutsTestedSingly = 32;  // beyond it the tree is the quicker

}  // namespace

GrowingFrame::GrowingFrame(const Problem& problem, Witness witness)
    : problem_(&problem),
      witness_(std::move(witness)),
      ranks_(problem.graph.edge_count()),
      is_printed_(problem.graph.edge_count()),
      memories_(problem.graph.edge_count()),
      clearance_(problem, witness_.leniencies),
      following_(problem, witness_.order),
      fea_(following_.start(problem)),
      is_open_(problem.graph.edge_count(), 1),
      allowed_motions_(2 * witness_.order.size()) {
  for (int rank = 0; rank < witness_.order.size(); ++rank) {
    const Move move = witness_.order[rank];
    ranks_[move.edge] = rank;
    for (const Move& way : {move, move.reversed()}) {
      const auto all = axes().nearest_to(kUpright);
      allowed_motions_[2 * way.edge + (way.from < way.to ? 1 : 0)] = std::any_of(
          all.begin(), all.end(), [&](AxisId axis) { return clearance_.allows_motion(way, axis); });
    }
    clearance_.set_time(move.edge, rank);
    sweeps_.push_back(clearance_.guarded_sweep(move, witness_.axes[rank]));
  }
  for (NodeId node = 0; node < problem.graph.node_count(); ++node)
    open_degrees_.push_back(problem.graph.degree(node));
}

// Gives the strut of that rank an axis that clears the obstacle too, if there is one.
bool GrowingFrame::turn_aside(int rank, Segment obstacle) {
  const Move move = witness_.order[rank];
  for (const AxisId axis : axes().nearest_to(witness_.axes[rank])) {
    const EdgeId blocker = clearance_.blockers(move.edge)[axis];
    if ((blocker != kNone && clearance_.time(blocker) < rank) || !clearance_.allows_motion(move, axis))
      continue;
    const GuardedHead sweep = clearance_.guarded_sweep(move, axis);
    if (sweep.hits(obstacle) || !clearance_.is_free(move, axis, rank)) continue;
    // The new axis is as good as the old whether or not the obstacle is printed.
    witness_.axes[rank] = axis;
    sweeps_[rank] = sweep;
    turned_.push_back(rank);
    return true;
  }
  return false;
}

bool GrowingFrame::spares_overtaken(Move move) {
  const int rank = ranks_[move.edge];
  const Segment obstacle = path_of(problem_->graph, move);
  const Vec3 middle = problem_->graph.midpoint(move.edge);
  const double reach_mm = problem_->graph.length_mm(move.edge) / 2;
  Memory& memory = memories_[move.edge];
  bool relies_on_tried = false;
  const auto spares = [&](int other) {
    const EdgeId strut = witness_.order[other].edge;
    if (is_printed_[other] || !sweeps_[other].may_hit(middle, reach_mm) || !sweeps_[other].hits(obstacle))
      return true;
    relies_on_tried = relies_on_tried || !is_open(strut);
    if (!is_open(strut) || turn_aside(other, obstacle)) return true;
    memory.last_victim = other;
    return false;
  };
  if (memory.last_victim != kNone && !spares(memory.last_victim)) return false;
  const int turns = static_cast<int>(turned_.size());
  if (memory.turns_seen != kNone && turns - memory.turns_seen < rank - first_open_) {
    for (int turn = memory.turns_seen; turn < turns; ++turn) {
      if (turned_[turn] < rank && !spares(turned_[turn])) return false;
    }
  } else {
    for (int other = first_open_; other < rank; ++other) {
      if (!spares(other)) return false;
    }
  }
  if (!relies_on_tried) memory.turns_seen = static_cast<int>(turned_.size());
  return true;
}

bool GrowingFrame::has_free_axis(Move move) {
  const Graph& graph = problem_->graph;
  const int direction = move == graph.forward(move.edge) ? 0 : 1;
  AxisId& known = memories_[move.edge].free_axes[direction];
  int& seen = memories_[move.edge].printed_seen[direction];
  const int printed = static_cast<int>(printed_.size());
  if (known != kNone && printed - seen <= kMostStrutsTestedSingly) {
    const GuardedHead head = clearance_.guarded_sweep(move, known);
    const auto is_hit = [&](Move other) { return head.hits(path_of(graph, other)); };
    seen = std::find_if(printed_.begin() + seen, printed_.end(), is_hit) - printed_.begin();
    if (seen == printed && std::none_of(tried_.begin(), tried_.end(), is_hit)) return true;
  }
  const AxisId axis = nearest_free_axis(move, known == kNone ? witness_.axes[ranks_[move.edge]] : known);
  if (axis == kNone) return false;
  known = axis;
  seen = printed;
  return true;
}

bool GrowingFrame::may_print(Move move) {
  if (!witness_.stages.empty() && witness_.stages[move.edge] > witness_.stages[queue().front().edge])
    return false;
  return (move == witness_.order[ranks_[move.edge]] || has_free_axis(move)) && spares_overtaken(move);
}

AxisId GrowingFrame::nearest_free_axis(Move move, AxisId axis) {
  return clearance_.nearest_free(move, axis, 0);
}

Deflection GrowingFrame::deflection_with(Move move) {
  tried_.push_back(move);
  const Deflection caused = deflection();
  tried_.pop_back();
  return caused;
}

std::span<const Move> GrowingFrame::queue_within(double most_lead) const {
  return queue().first(std::min<std::size_t>(queue().size(), most_lead + 1 + printed_.size() - first_open_));
}

std::vector<NodeId> GrowingFrame::open_nodes(double most_lead) const {
  std::vector<NodeId> nodes;
  for (const Move& move : queue_within(most_lead)) {
    for (const NodeId end : {move.from, move.to}) {
      if (is_open(move.edge) && is_reached(end)) nodes.push_back(end);
    }
  }
  std::sort(nodes.begin(), nodes.end());
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  return nodes;
}

Move GrowingFrame::least_bad(const DeflectionCap& cap, double most_lead) {
  std::vector<std::pair<double, Move>> moves;
  for (const Move& wished : queue_within(most_lead)) {
    if (!is_open(wished.edge)) continue;
    for (const Move& move : {wished, wished.reversed()}) {
      if (!is_reached(move.from)) continue;
      const double excess = cap.excess(deflection_with(move));
      if (excess <= 1 && may_print(move)) return move;
      if (excess > 1) moves.emplace_back(excess, move);
    }
  }
  std::stable_sort(moves.begin(), moves.end(),
                   [](const auto& a, const auto& b) { return a.first < b.first; });
  const auto found =
      std::find_if(moves.begin(), moves.end(), [&](const auto& each) { return may_print(each.second); });
  return found == moves.end() ? queue().front() : found->second;
}

void GrowingFrame::push(Move move) {
  tried_.push_back(move);
  clearance_.set_time(move.edge, -1);
  is_open_[move.edge] = 0;
  --open_degrees_[move.from];
  --open_degrees_[move.to];
}

void GrowingFrame::pop() {
  const Move move = tried_.back();
  tried_.pop_back();
  clearance_.set_time(move.edge, ranks_[move.edge]);
  is_open_[move.edge] = 1;
  ++open_degrees_[move.from];
  ++open_degrees_[move.to];
}

void GrowingFrame::commit(Move move) {
  // Asking again also turns aside any axis that other questions have since put in this strut's way.
  if (!may_print(move)) throw std::logic_error("a strut was committed that may not be printed");
  push(move);
  tried_.clear();
  printed_.push_back(move);
  is_printed_[ranks_[move.edge]] = true;
  while (first_open_ < witness_.order.size() && !is_open(witness_.order[first_open_].edge)) ++first_open_;
  fea_.add(move);
}

}  // namespace pathloom
