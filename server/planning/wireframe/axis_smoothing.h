#pragma once

#include "common/process/wireframe/witness.h"

namespace pathloom {

// The free axes with the least total rotation, by dynamic programming. The order must be collision-free.
Witness with_smoothest_axes(const Problem& problem, const std::vector<Move>& order);

}  // namespace pathloom
