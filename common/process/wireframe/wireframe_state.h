// Wire frames: each strut once, from the bed or a printed node, with no collision and little sag.
#pragma once

#include "common/process/process_state.h"
#include "common/process/wireframe/witness.h"

namespace pathloom {

std::unique_ptr<ProcessState> start_wireframe(const Problem& problem, std::uint64_t seed, Witness witness);

}  // namespace pathloom
