// Orders and directs metal strokes by simulated annealing against the conduction model.
//
// Each stroke is one Gaussian lump in space and one moment in time, so the heat that two strokes give each
// other is a closed formula, and a swap is judged in one vectorised sweep over the rest.
#pragma once

#include "server/planning/stages/stage.h"

namespace pathloom {

struct AnnealingTask {
  double time_budget_s = 0;
  long moves = 0;
};

// With --start, the first stroke stays as it is.
Toolpath anneal_strokes(const Problem& problem, Toolpath strokes, const AnnealingTask& task, Start& start);

}  // namespace pathloom
