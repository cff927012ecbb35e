#include "common/process/wireframe/growing_frame.h"

namespace pathloom {

GrowingFrame::GrowingFrame(const Problem& problem, Witness witness)
    : problem_(&problem),
      witness_(std::move(witness)),
      ranks_(problem.graph.edge_count()),
      last_victims_(problem.graph.edge_count(), kNone),
      clearance_(problem),
      fea_(FrontFea(problem.frame(), kWatchedInPlanning)) {
  for (int rank = 0; rank < witness_.order.size(); ++rank) {
    const Move move = witness_.order[rank];
    ranks_[move.edge] = rank;
    clearance_.set_time(move.edge, rank);
    sweeps_.push_back(clearance_.sweep(move, witness_.axes[rank]));
  }
  for (NodeId node = 0; node < problem.graph.node_count(); ++node)
    open_degrees_.push_back(problem.graph.degree(node));
}

bool GrowingFrame::keeps_an_axis(int rank, Segment obstacle) {
  const Move move = witness_.order[rank];
  if (!sweeps_[rank].hits(obstacle) || !is_open(move.edge)) return true;
  for (const AxisId axis : axes().nearest_to(witness_.axes[rank])) {
    const EdgeId blocker = clearance_.blockers(move.edge)[axis];
    if (blocker != kNone && clearance_.time(blocker) < rank) continue;
    const SweptHead sweep = clearance_.sweep(move, axis);
    if (sweep.hits(obstacle) || !clearance_.is_free(move, axis, rank)) continue;
    // The new axis is as good as the old whether or not the obstacle is printed.
    witness_.axes[rank] = axis;
    sweeps_[rank] = sweep;
    return true;
  }
  return false;
}

bool GrowingFrame::may_print(Move move) {
  if (!witness_.stages.empty() && witness_.stages[move.edge] > witness_.stages[queue().front().edge])
    return false;
  const int rank = ranks_[move.edge];
  const Segment obstacle = path_of(problem_->graph, move);
  int& victim = last_victims_[move.edge];
  if (victim >= first_open_ && !keeps_an_axis(victim, obstacle)) return false;
  const Vec3 middle = problem_->graph.midpoint(move.edge);
  const double reach_mm = problem_->graph.length_mm(move.edge) / 2;
  for (int overtaken = first_open_; overtaken < rank; ++overtaken) {
    if (!sweeps_[overtaken].may_hit(middle, reach_mm) || keeps_an_axis(overtaken, obstacle)) continue;
    victim = overtaken;
    return false;
  }
  return move == witness_.order[rank] || nearest_free_axis(move, witness_.axes[rank]) != kNone;
}

void GrowingFrame::push(Move move) {
  tried_.push_back(move);
  clearance_.set_time(move.edge, -1);
  --open_degrees_[move.from];
  --open_degrees_[move.to];
}

void GrowingFrame::pop() {
  const Move move = tried_.back();
  tried_.pop_back();
  clearance_.set_time(move.edge, ranks_[move.edge]);
  ++open_degrees_[move.from];
  ++open_degrees_[move.to];
}

void GrowingFrame::commit(Move move) {
  // Asking again also turns aside any axis that other questions have since put in this strut's way.
  if (!may_print(move)) throw std::logic_error("a strut was committed that may not be printed");
  push(move);
  tried_.clear();
  printed_.push_back(move);
  while (first_open_ < witness_.order.size() && !is_open(witness_.order[first_open_].edge)) ++first_open_;
  try {
    if (fea_) fea_->add(move);
  } catch (const FrontTooWide&) {
    fea_.reset();  // the plan stays valid, and its assessment says that sag was only sampled
  }
}

}  // namespace pathloom
