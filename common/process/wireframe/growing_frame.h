// A partly printed frame that can always be finished.
//
// It keeps a witness for the struts still to print. A strut may jump that queue only if every strut that
// it overtakes keeps a free axis, and the witness's next strut is always allowed, so no dead end arises.
#pragma once

#include "common/physics/front_fea.h"
#include "common/process/wireframe/witness.h"

namespace pathloom {

// Finished nodes whose sag planners follow, besides the front.
inline constexpr int kWatchedInPlanning = 192;

class GrowingFrame {
 public:
  // The problem must outlive it. Copies are independent.
  GrowingFrame(const Problem& problem, Witness witness);

  // These all count tried struts as printed.
  bool is_open(EdgeId strut) const { return clearance_.time(strut) >= 0; }
  int open_degree(NodeId node) const { return open_degrees_[node]; }
  bool is_reached(NodeId node) const {
    return problem_->grounded[node] || open_degrees_[node] < problem_->graph.degree(node);
  }
  // Whether an open strut from a reached node has a free axis, and leaves one to all that it overtakes.
  bool may_print(Move move);
  AxisId nearest_free_axis(Move move, AxisId axis) { return clearance_.nearest_free(move, axis, 0); }
  // 0 once the front has grown too wide to follow.
  double sag_mm() { return fea_ ? fea_->sag_with_mm(tried_) : 0; }

  void push(Move move);
  void pop();
  const std::vector<Move>& tried() const { return tried_; }
  // The move must be one that may be printed, with none being tried.
  void commit(Move move);

  const std::vector<Move>& printed() const { return printed_; }
  bool finished() const { return printed_.size() == witness_.order.size(); }
  // The witness from its first unprinted strut on; some later ones may be printed.
  std::span<const Move> queue() const { return std::span(witness_.order).subspan(first_open_); }
  // How many steps sooner than in the witness the strut would come if printed next; below zero if overdue.
  int lead(EdgeId strut) const { return ranks_[strut] - static_cast<int>(printed_.size()); }
  const HeadAxes& axes() const { return clearance_.axes(); }
  double displacement_mm(NodeId node) const { return fea_ ? fea_->displacement_mm(node) : 0; }
  int front_size() const { return fea_ ? fea_->front_size() : 0; }

 private:
  bool keeps_an_axis(int rank, Segment obstacle);

  const Problem* problem_;
  Witness witness_;
  std::vector<SweptHead> sweeps_;  // by rank
  std::vector<int> ranks_;
  std::vector<int> last_victims_;  // by strut: the rank of the one that it last shut in
  Clearance clearance_;            // a strut's time is its rank, or -1 once printed
  std::optional<FrontFea> fea_;
  std::vector<int> open_degrees_;
  std::vector<Move> printed_, tried_;
  int first_open_ = 0;
};

}  // namespace pathloom
