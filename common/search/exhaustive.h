#pragma once

#include "common/search/step_loop.h"

namespace pathloom {

// The paper's brute force: tries every sequence of `moves` moves, and takes the best one's first. With one
// move it is the greedy planner. `poll` is called now and then, and may throw to stop it.
MoveChooser exhaustive_chooser(const LearningOptions& options, int moves, std::function<void()> poll = {});

}  // namespace pathloom
