// What a trained network is told about a strut that could come next, whether it goes on from the nozzle or
// begins a new stroke. A node is "odd" while an odd number of its struts are open, and a strut "grows" if it
// ends in the air.
#pragma once

#include "common/process/choice_table.h"
#include "common/process/wireframe/forecast.h"
#include "common/process/wireframe/growing_frame.h"

namespace pathloom {

// It lasts for one choice.
class StrutFacts {
 public:
  static const FactNames& names();

  // `limit` is the sag and give that cost nothing more: the peaks so far, or what no order can avoid.
  // The forecasts are those of the frame's witness.
  StrutFacts(const Problem& problem, GrowingFrame& frame, Deflection limit,
             std::span<const Forecast> forecasts, NodeId nozzle, AxisId axis);

  void add_moves(ChoiceTable& table);
  // A sample of the struts that the witness has soon: its next ones, and those near the nozzle. Before the
  // first strut, the seed stands in for the nozzle's place.
  void add_jumps(ChoiceTable& table, std::uint64_t seed);

 private:
  double lead(EdgeId strut) const { return frame_.lead(strut) / band_; }
  double rise_in_strokes(double value, double limit) const;
  double nearness_to_worst(double forecast_sag_mm) const;
  bool is_near_turn(Move move) const;
  bool grows(Move move) const { return !frame_.is_reached(move.to); }
  int struts_due_sooner(NodeId node, EdgeId strut) const;
  int one_way_surplus(NodeId node) const;
  bool can_end_well(Move last, bool last_grew, int struts);
  Deflection add_strut(ChoiceTable& table, Move move);

  const Problem& problem_;
  const Graph& graph_;
  GrowingFrame& frame_;
  Deflection limit_, reach_;  // the second includes the worst that the witness has still to come
  std::span<const Forecast> forecasts_;
  NodeId nozzle_;
  AxisId axis_;
  double band_;  // the unit of a strut's lead over its turn in the witness; it follows the front's width
  double stroke_cost_, sag_now_mm_, sag_to_come_mm_;
  // The facts that all choices share. They tell the hidden units what matters at this point of the print.
  std::array<double, 10> context_{};
};

}  // namespace pathloom
