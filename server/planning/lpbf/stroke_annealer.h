// Orders and directs metal strokes by simulated annealing against the conduction model.
//
// Each stroke is one Gaussian lump in space and one moment in time, so the heat that two strokes give each
// other is a closed formula, and a swap is judged in one vectorised sweep over the rest.
#pragma once

#include <functional>

#include "common/process/problem.h"
#include "common/process/toolpath.h"

namespace pathloom {

struct AnnealingTask {
  double time_budget_s = 0;
  long moves = 0;
  std::uint64_t seed = 0;
  std::function<void(double fraction)> on_progress;  // may throw to stop it
};

// With --start, the first stroke stays as it is.
Toolpath anneal_strokes(const Problem& problem, Toolpath strokes, const AnnealingTask& task);

}  // namespace pathloom
