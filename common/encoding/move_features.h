// What can be seen of a move without trying it. Unlike a place in the state matrices, each number means the
// same at every step and in every model.
#pragma once

#include "common/process/process_state.h"

namespace pathloom {

// Priors files depend on their count and order.
inline constexpr int kMoveFeatures = 15;
using MoveFeatures = std::array<float, kMoveFeatures>;

// The move starts where the tool is, which came from `previous`, or kNone.
MoveFeatures describe_move(ProcessState& process, NodeId previous, Move move);

}  // namespace pathloom
