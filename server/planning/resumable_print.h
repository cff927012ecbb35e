// A step-by-step print that can be restored, exactly, by making its choices again without searching for them.
//
// Trying moves on a wire frame changes its caches and its rounding. So choices are tried on a copy, which is
// made afresh now and then: only at those steps is the print a function of its choices alone.
#pragma once

#include "common/search/step_loop.h"

namespace pathloom {

class ResumablePrint {
 public:
  // It makes the `earlier` choices first, and throws UnusableCheckpoint if one is not legal.
  ResumablePrint(ProcessState& process, std::vector<Move> earlier);

  // `on_restorable` is called before the observer, at each step from which `choices()` can restore it.
  Toolpath run(const MoveChooser& chooser, const std::function<void()>& on_restorable,
               const StepObserver& observer);
  const std::vector<Move>& choices() const { return choices_; }

 private:
  void choose(const MoveChooser& chooser, const std::vector<Move>& legal, StepReport& report);
  bool commit_to_copy(Move move);

  ProcessState& process_;
  std::unique_ptr<ProcessState> copy_;  // null if the process needs none
  std::vector<Move> choices_;
  std::size_t made_ = 0;
};

}  // namespace pathloom
