// Reads the moving state off a process, and compares states.
#pragma once

#include "common/encoding/local_graph.h"
#include "common/encoding/state_matrices.h"
#include "common/process/process_state.h"

namespace pathloom {

// The state at the tool's committed position, which must be the local graph's centre.
State encode_state(const ProcessState& process, const LocalGraph& local);

// The state of a model on which nothing is printed yet.
State encode_unprinted_state(const LocalGraph& local);

// Follows the state through tried moves: [A, A†, A‡] becomes [A*, A, A†].
class StateTracker {
 public:
  // Both must outlive it, and no move may be being tried.
  StateTracker(const ProcessState& process, const LocalGraph& local);

  const State& first() const { return first_; }
  // The state once `move`, which the process has just tried, is added to the state `before`.
  StateChanges after(const StateChanges& before, Move move) const;

 private:
  const ProcessState& process_;
  const LocalGraph& local_;
  State first_;
  std::vector<int> with_history_;  // the entries of `first_` whose channels differ
};

// The paper's ρ = 1 / (0.76 (1 + |S - T|)), with the Frobenius norm. Equal states give 1 / 0.76.
double similarity(const State& s, const State& t);

// The node before the tool's in its stroke, or kNone.
NodeId previous_node(const ProcessState& process);

}  // namespace pathloom
