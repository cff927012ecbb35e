// What a trained network is told about a move of the fibre, and about a node at which a stroke could begin.
// Each fact looks only near the move, so that it means the same in a model of any size.
#pragma once

#include "common/process/ccf/junction_costs.h"
#include "common/process/ccf/nearest_work.h"
#include "common/process/choice_table.h"
#include "common/process/cut_finder.h"

namespace pathloom {

// The fibre so far, tried moves included. A pass is "due" while its edge still needs it.
struct LaidFibre {
  std::vector<int> passes;   // by edge
  std::vector<int> due_at;   // by node: the passes due on its edges
  std::vector<Move> stroke;  // the present one
  std::vector<double> from_start_mm;
};

class FibreFacts {
 public:
  static const FactNames& names();

  // All must outlive it.
  FibreFacts(const Problem& problem, const LaidFibre& laid, JunctionCosts& junctions, NearestWork& work);

  void note_new_stroke();
  void note_committed_move();
  // `is_homing`: nothing is due, and the stroke has only to close its loop.
  void add_move(ChoiceTable& table, Move move, bool is_homing, double fraction_done);
  void add_start(ChoiceTable& table, NodeId node, double remoteness);

 private:
  // Where the fibre would run after a move, if it took the cheapest way out of each of the next nodes.
  struct Run {
    double first_cost = 0, later_cost = 0, second_passes = 0, least_due_share = 1;
    NodeId end = kNone;
  };
  // The same, but farther, and only while passes are due. Work that few others cross is easily left behind.
  struct Strand {
    NodeId end = kNone;
    int edges = 0;
    double crossings = 0, early_crossings = 0, end_cost = 0;
  };

  bool is_due(EdgeId edge) const { return laid_.passes[edge] < problem_.passes[edge].least; }
  double due_share(NodeId node) const {
    return static_cast<double>(laid_.due_at[node]) / graph_.degree(node);
  }
  double due_share_around(NodeId node) const;
  int odd_nodes_beside(Move arrival) const;
  Run run_after(Move move);
  Strand strand_from(Move move);

  const Problem& problem_;
  const Graph& graph_;
  const LaidFibre& laid_;
  JunctionCosts& junctions_;
  NearestWork& work_;
  CutFinder cuts_;
  std::vector<NodeId> unfinished_;  // of this stroke's part, the nearest to its start last
};

}  // namespace pathloom
