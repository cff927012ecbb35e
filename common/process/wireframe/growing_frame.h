// A partly printed frame that can always be finished.
//
// It keeps a witness for the struts still to print. A strut may jump that queue only if every strut that
// it overtakes keeps a free axis, and the witness's next strut is always allowed, so no dead end arises.
#pragma once

#include "common/process/wireframe/deflection_cap.h"
#include "common/process/wireframe/following.h"
#include "common/process/wireframe/witness.h"

namespace pathloom {

class GrowingFrame {
 public:
  // The problem must outlive it. Copies are independent.
  GrowingFrame(const Problem& problem, Witness witness);

  // These all count tried struts as printed.
  bool is_open(EdgeId strut) const { return is_open_[strut] != 0; }
  int open_degree(NodeId node) const { return open_degrees_[node]; }
  bool is_reached(NodeId node) const {
    return problem_->grounded[node] || open_degrees_[node] < problem_->graph.degree(node);
  }
  // False if it leads so steeply down that the nozzle would go first at any tilt.
  bool has_allowed_motion(Move move) const {
    return allowed_motions_[2 * move.edge + (move.from < move.to ? 1 : 0)] != 0;
  }
  // Whether an open strut from a reached node has a free axis, and leaves one to all that it overtakes.
  bool may_print(Move move);
  // The strut for whose sake may_print() last refused this one, or kNone.
  EdgeId last_refused_for(EdgeId strut) const {
    const int victim = memories_[strut].last_victim;
    return victim == kNone ? kNone : witness_.order[victim].edge;
  }
  AxisId nearest_free_axis(Move move, AxisId axis);
  // After the last strut, tried or printed. In a wide frame these are estimates: see following.h.
  Deflection deflection() { return fea_.deflection_with(tried_); }
  bool is_exact() const { return following_.is_exact; }
  double sag_mm() { return deflection().sag_mm; }
  // What the move would cause if it came next.
  Deflection deflection_with(Move move);
  // Of the struts with at most that lead, the one that may be printed and breaks the cap least.
  Move least_bad(const DeflectionCap& cap, double most_lead);
  // The reached nodes of the open struts with at most that lead, by rising number.
  std::vector<NodeId> open_nodes(double most_lead) const;

  void push(Move move);
  void pop();
  const std::vector<Move>& tried() const { return tried_; }
  // The move must be one that may be printed, with none being tried.
  void commit(Move move);

  const std::vector<Move>& printed() const { return printed_; }
  bool is_printed(int rank) const { return is_printed_[rank]; }
  bool finished() const { return printed_.size() == witness_.order.size(); }
  const Witness& witness() const { return witness_; }
  // The witness from its first unprinted strut on; some later ones may be printed.
  std::span<const Move> queue() const { return std::span(witness_.order).subspan(first_open_); }
  int rank(EdgeId strut) const { return ranks_[strut]; }
  int place_in_queue(EdgeId strut) const { return ranks_[strut] - first_open_; }
  // How many steps sooner than in the witness the strut would come if printed next; below zero if overdue.
  int lead(EdgeId strut) const { return ranks_[strut] - static_cast<int>(printed_.size()); }
  const HeadAxes& axes() const { return clearance_.axes(); }
  double displacement_mm(NodeId node) const { return fea_.displacement_mm(node); }
  int front_size() const { return fea_.front_size(); }
  // Without the tried struts.
  const FrontFea& fea() const { return fea_; }

 private:
  // What is known of a strut from earlier questions, so that asking again looks only at what has changed.
  struct Memory {
    int last_victim = kNone;  // the rank of the strut that it last shut in
    int turns_seen = kNone;   // it was in no overtaken strut's way when `turned_` was this long
    std::array<AxisId, 2> free_axes{kNone, kNone};  // in each direction,
    std::array<int, 2> printed_seen{};              // among this many printed struts
  };

  std::span<const Move> queue_within(double most_lead) const;
  bool spares_overtaken(Move move);
  bool turn_aside(int rank, Segment obstacle);
  bool has_free_axis(Move move);

  const Problem* problem_;
  Witness witness_;
  std::vector<GuardedHead> sweeps_;  // by rank
  std::vector<int> turned_;          // the ranks whose axis has changed, in turn
  std::vector<int> ranks_;
  std::vector<bool> is_printed_;  // by rank
  std::vector<Memory> memories_;  // by strut
  Clearance clearance_;           // a strut's time is its rank, or -1 once printed
  Following following_;
  FrontFea fea_;
  std::vector<std::uint8_t> is_open_;  // by strut
  std::vector<int> open_degrees_;
  std::vector<std::uint8_t> allowed_motions_;  // two for each strut
  std::vector<Move> printed_, tried_;
  int first_open_ = 0;
};

}  // namespace pathloom
