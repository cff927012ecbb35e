// Continuous fibre: each edge once or twice, in one stroke for each connected part.
//
// With both passes of every edge to spend, what is left always has an Euler trail from the tool back to the
// start. So a stroke can be finished exactly when every pass still due is connected to the tool, and a move
// is legal unless it would cut one off.
#pragma once

#include "common/process/process_state.h"

namespace pathloom {

std::unique_ptr<ProcessState> start_fibre(const Problem& problem, std::uint64_t seed);

}  // namespace pathloom
