// Turns a witness into long strokes that keep near its order and under a cap on sag and give.
//
// A stroke is never wasted if it runs between two nodes with an odd number of struts left, so a short search
// steers each one to such an end. Struts that would break the cap wait; if all would, the cap rises.
#pragma once

#include <functional>

#include "common/process/wireframe/sag_order.h"
#include "common/process/wireframe/witness.h"

namespace pathloom {

struct StrokeTask {
  DeflectionCap cap;
  double freedom = 4;  // how far strokes may stray from the witness, in struts for each node of the front
  std::function<void(double fraction)> on_progress;  // may throw to stop it
};

StrutSequence build_strokes(const Problem& problem, const Witness& witness, const StrokeTask& task);

}  // namespace pathloom
