// Where a stroke could go after a strut. It looks only at the witness and its precedences, and not at sag,
// which makes it quick enough to ask of every strut on offer.
//
// A strut's "lead" is how many steps before its turn in the witness it would come if printed next. A stroke
// "ends well" at a node if it leaves an even number of open struts there.
#pragma once

#include "common/process/wireframe/growing_frame.h"
#include "common/process/wireframe/precedence.h"

namespace pathloom {

// The struts that a node has still to print, by the ways in which the nozzle can run along them.
struct OpenStruts {
  int leaving = 0, arriving = 0, either_way = 0;

  int count() const { return leaving + arriving + either_way; }
  int one_way_surplus() const { return leaving - arriving; }
  // No order can print them with fewer strokes that begin or end at the node.
  int ends_needed() const { return std::max(std::abs(one_way_surplus()) - either_way, count() % 2); }
};

// The best of the ways that begin with one strut. A way's lead is that of its strut that is least due.
struct WayOn {
  Move first;
  bool grows = false;                                     // the first strut ends in the air
  bool ends_well = false;                                 // right after it
  int lead_to_end_well = kNever, lead_to_go_on = kNever;  // the second for four struts; kNever if none can
  int least_sum_of_leads = 0;                             // lowest where a way runs along many overdue struts
};

// Where the stroke would lead, were it always to take the strut that is due soonest.
struct PlainRun {
  int struts = 0, overdue = 0;
  int good_ends = 0,
      last_good_end = 0;  // how often it could end well, and after how many struts it last could
};

// It lasts while the frame stays as it is, apart from tried struts.
class WaysOn {
 public:
  static constexpr int kMostWays = 3;
  struct Found {
    std::array<WayOn, kMostWays> ways;  // by the struts that are due soonest, in that order
    int count = 0;
  };

  // Struts with a greater lead are left out.
  WaysOn(const Graph& graph, const GrowingFrame& frame, std::span<const Precedence> precedences,
         double most_lead)
      : graph_(graph), frame_(frame), precedences_(precedences), most_lead_(most_lead) {}

  // Whether the nozzle could run that way at the strut's turn.
  bool can_run(Move move) const { return precedences_[move.edge].only_from != move.to; }
  // Whether it is known to shut in a strut that is still open.
  bool is_held_back(EdgeId strut) const;
  OpenStruts open_struts_at(NodeId node) const;
  // From the end of the strut that was tried last.
  Found after_tried();
  // It stops before a strut with a greater lead. `has_grown` is whether the tried strut ends in the air.
  PlainRun run_after_tried(bool has_grown, double most_lead);

 private:
  static constexpr int kStrutsInWay = 4, kMostBranches = 2, kStrutsInRun = 12;

  bool is_open(EdgeId strut) const;
  int open_degree(NodeId node) const;
  bool is_reached(NodeId node) const;
  Found soonest_from(NodeId node, int most, bool may_grow) const;
  void follow(WayOn& way);

  const Graph& graph_;
  const GrowingFrame& frame_;
  std::span<const Precedence> precedences_;
  double most_lead_;
  std::array<Move, kStrutsInRun> supposed_;
  int depth_ = 0;
};

}  // namespace pathloom
