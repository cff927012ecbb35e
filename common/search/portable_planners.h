// The planners that need no server: greedy, exhaustive and the baselines.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "common/process/problem.h"
#include "common/process/toolpath.h"
#include "common/search/step_report.h"

namespace pathloom {

// Hears of each step. It may throw to stop the planner.
using StepObserver = std::function<void(const StepReport&)>;

// Wire frame: peeling. Fibre: euler. Metal: zigzag, chessboard, interleaved.
std::vector<std::string> baseline_names(Process process);

// `planner` is "greedy", "exhaustive" or a baseline of the problem's process; anything else is an InputError.
Toolpath run_portable_planner(const Problem& problem, const std::string& planner,
                              const StepObserver& observer = {});

}  // namespace pathloom
