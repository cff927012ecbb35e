// An order with a low peak of sag and give, regardless of strokes and of the head.
#pragma once

#include <functional>

#include "common/process/wireframe/deflection_cap.h"

namespace pathloom {

struct StrutSequence {
  std::vector<Move> order;
  Deflection peak;
};

// Follows `wish`, but defers every strut that would break the cap. When all would, the one that breaks it
// least is printed, and the cap rises to that.
StrutSequence order_under_cap(const Problem& problem, const std::vector<Move>& wish, DeflectionCap cap,
                              const std::function<void(double fraction)>& on_progress);

}  // namespace pathloom
