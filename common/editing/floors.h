// Figures that no valid plan of a problem can go below, to judge a plan against.
#pragma once

#include "common/plan/plan.h"

namespace pathloom {

// Under the names of the metrics that they bound. Each holds by itself; no plan need reach them all.
Figures metric_floors(const Problem& problem);

}  // namespace pathloom
