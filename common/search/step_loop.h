// The outer loop of the paper's Algorithm 1: choose a move, commit it, and jump when there is none.
#pragma once

#include <functional>

#include "common/process/process_state.h"
#include "common/search/step_report.h"

namespace pathloom {

// Hears of each step. It may throw to stop the planner.
using StepObserver = std::function<void(const StepReport&)>;

// Sets the report's move to one of the legal ones, of which there are at least two, and says why.
// It must undo whatever it tries.
using MoveChooser = std::function<void(ProcessState&, const std::vector<Move>& legal, StepReport&)>;

Toolpath plan_step_by_step(ProcessState& process, const MoveChooser& choose,
                           const StepObserver& observer = {});

// The paper's Γ: the weight of each move of an episode, from the first to the last.
class Discount {
 public:
  Discount(const LearningOptions& options, int moves);

  int moves() const { return static_cast<int>(weights_.size()); }
  // The weighted reward of the move just tried, the first being at depth 0. If `ends_early`, it includes
  // the moves that the episode cannot make: after a collision they all collide, unexamined.
  double weigh(ProcessState& process, const Reward& reward, int depth, bool ends_early) const;

 private:
  std::vector<double> weights_;
};

}  // namespace pathloom
