// The step-by-step planners (dqn, greedy and exhaustive) with their outer loops: many starts, and regions.
#pragma once

#include "server/planning/run.h"

namespace pathloom {

// Offers each start's plan to the run, and returns the best; none if none was valid.
std::optional<Candidate> plan_stepwise(PlanningRun& run, const std::string& planner);

}  // namespace pathloom
