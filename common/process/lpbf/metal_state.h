// Powder bed fusion: each cell once, moving into cool cells, and jumping to the farthest one when stuck.
#pragma once

#include "common/process/process_state.h"

namespace pathloom {

std::unique_ptr<ProcessState> start_metal(const Problem& problem, std::uint64_t seed);

}  // namespace pathloom
