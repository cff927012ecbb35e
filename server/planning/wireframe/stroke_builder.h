// Turns a witness into long strokes that keep near its order and under a cap on sag.
//
// A stroke is never wasted if it runs between two nodes with an odd number of struts left, so a short search
// steers each one to such an end. Where the cap would be broken, the last stretch is planned again, closer to
// the witness: peaks are brief and local, and strokes elsewhere can stay long.
#pragma once

#include <functional>

#include "common/process/wireframe/witness.h"

namespace pathloom {

struct StrokeTask {
  double cap_mm = 0;
  double freedom = 1;  // how far strokes may stray from the witness
  std::uint64_t seed = 0;
  std::function<void(double fraction)> on_progress;  // may throw to stop it
};

struct StrutSequence {
  std::vector<Move> order;
  double peak_sag_mm = 0;
};

StrutSequence build_strokes(const Problem& problem, const Witness& witness, const StrokeTask& task);

}  // namespace pathloom
