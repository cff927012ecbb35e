// What a trained network is told about a strut that could come next, whether it goes on from the nozzle or
// begins a new stroke. A node is "odd" while an odd number of its struts are open, and a strut "grows" if it
// ends in the air.
#pragma once

#include "common/process/choice_table.h"
#include "common/process/wireframe/print_survey.h"
#include "common/process/wireframe/sag_in_store.h"
#include "common/process/wireframe/ways_on.h"

namespace pathloom {

// What is worked out once about a witness.
struct Foresight {
  std::vector<Forecast> forecasts;
  std::vector<Precedence> precedences;
};

// It lasts for one choice.
class StrutFacts {
 public:
  static const FactNames& names();

  // `limit` is as PrintSurvey takes it. The store must have caught up with the frame.
  StrutFacts(const Problem& problem, GrowingFrame& frame, Deflection limit, const Foresight& foresight,
             SagInStore& store, NodeId nozzle, AxisId axis);

  void add_moves(ChoiceTable& table);
  // A sample of the struts that the witness has soon. Before the first strut, the seed stands in for the
  // nozzle's place.
  void add_jumps(ChoiceTable& table, std::uint64_t seed);

 private:
  double lead(EdgeId strut) const { return frame_.lead(strut) / survey_.band(); }
  double lead_fact(int lead) const;
  double rise_in_strokes(double value, double limit) const;
  double travel(NodeId from, NodeId to) const;
  bool is_near_turn(Move move) const;
  bool grows(Move move) const { return !frame_.is_reached(move.to); }

  // Each adds one group of facts, in the order of its names. The strut is being tried.
  void add_place(ChoiceTable& table, Move move, bool is_growing) const;
  void add_deflection(ChoiceTable& table, Move move, bool is_growing, Deflection caused) const;
  void add_burden(ChoiceTable& table);
  void add_node(ChoiceTable& table, NodeId node, EdgeId strut, OpenStruts before) const;
  void add_ways_on(ChoiceTable& table, const WaysOn::Found& found, bool is_growing) const;
  void add_run(ChoiceTable& table, bool is_growing);
  void add_next_deflections(ChoiceTable& table, const WaysOn::Found& found);
  Deflection add_strut(ChoiceTable& table, Move move, bool is_jump);

  const Problem& problem_;
  const Graph& graph_;
  GrowingFrame& frame_;
  std::span<const Forecast> forecasts_;
  std::span<const Precedence> precedences_;
  SagInStore& store_;
  NodeId nozzle_;
  AxisId axis_;
  PrintSurvey survey_;
  WaysOn ways_;
};

}  // namespace pathloom
