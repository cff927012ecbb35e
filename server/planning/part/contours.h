// Parts a layer into the tracks along its border and the core that is hatched.
#pragma once

#include "common/model/outline.h"

namespace pathloom {

struct Contouring {
  Outline contours;  // from the innermost out
  Outline core;
  double unreached_mm2 = 0;  // of walls and tips narrower than one track
};

// Tracks are `pitch_mm` wide, and the outermost just touches the border from within.
Contouring lay_contours(const Outline& outline, int count, double pitch_mm);

}  // namespace pathloom
