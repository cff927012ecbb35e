// An order with a low peak of sag, regardless of strokes and of the head.
#pragma once

#include <functional>

#include "common/process/problem.h"

namespace pathloom {

struct StrutSequence {
  std::vector<Move> order;
  double peak_sag_mm = 0;
};

// Follows `wish`, but defers every strut that would take sag above the cap. When all would, the one that
// sags least is printed, and the cap rises to that.
StrutSequence order_under_cap(const Problem& problem, const std::vector<Move>& wish, double cap_mm,
                              const std::function<void(double fraction)>& on_progress);

}  // namespace pathloom
