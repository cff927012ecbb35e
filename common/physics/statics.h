// A frame under its own weight, solved afresh with Eigen's sparse LDLT.
#pragma once

#include <span>
#include <vector>

#include "common/model/graph.h"

namespace pathloom {

// Rigidly joined Euler-Bernoulli beams along the graph's edges. It refers to its parts, and owns none.
struct Frame {
  const Graph& graph;
  const std::vector<bool>& grounded;
  StrutMaterial material;
};

// The displacement of each node, in mm, when only `struts` stand. They must all be connected to the ground.
std::vector<Vec3> solve_displacements(const Frame& frame, std::span<const EdgeId> struts);

// The largest displacement, and where it is.
struct Sag {
  double mm = 0;
  NodeId node = kNone;
};
Sag solve_sag(const Frame& frame, std::span<const EdgeId> struts);
Sag solve_finished_sag(const Frame& frame);

}  // namespace pathloom
