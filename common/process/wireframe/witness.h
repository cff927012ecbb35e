// A collision-free order, found by taking the model apart: removing a strut only ever frees space.
#pragma once

#include "common/process/toolpath.h"
#include "common/process/wireframe/clearance.h"
#include "common/process/wireframe/strut_order.h"

namespace pathloom {

// Proof that the frame can be printed: every strut once, each with a free axis.
struct Witness {
  std::vector<Move> order;
  std::vector<AxisId> axes;
  // Optional, by strut. None may jump the queue while the witness is at an earlier stage.
  std::vector<int> stages;
};

// Keeps as close to `wish`, an order of all struts, as the head allows. It begins at --start, if given.
// Throws NoPlanError with the struts at fault.
Witness find_witness(const Problem& problem, const std::vector<Move>& wish);

Toolpath toolpath_of(const Problem& problem, const Witness& witness);

}  // namespace pathloom
