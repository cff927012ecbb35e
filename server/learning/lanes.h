// Eight floats, seen as two groups of four channels, and the few operations that the tuned network needs.
#pragma once

#include "common/model/simd.h"
#include "server/learning/weights.h"

namespace pathloom::lanes {

// Containers need the alignment spelled out, as the baseline instruction set does not imply it.
struct alignas(32) Stored {
  Floats value;
};

inline Floats swap_groups(Floats v) { return __builtin_shufflevector(v, v, 4, 5, 6, 7, 0, 1, 2, 3); }

// Channel c of each group takes the value of channel c + kBy.
template <int kBy>
Floats rotate(Floats v) {
  return __builtin_shufflevector(v, v, kBy % 4, (kBy + 1) % 4, (kBy + 2) % 4, (kBy + 3) % 4, 4 + kBy % 4,
                                 4 + (kBy + 1) % 4, 4 + (kBy + 2) % 4, 4 + (kBy + 3) % 4);
}

inline Floats rectify(Floats v) {
  const Floats leaked = v * kLeak;
  return v > leaked ? v : leaked;
}
inline Floats through_rectifier(Floats input, Floats gradient) {
  return input > 0 ? gradient : gradient * kLeak;
}

// A 4 x 4 matrix times each group. The matrices are stored by diagonals, so that this product and its
// transpose both need only rotations, and no sums across lanes.
inline Floats mix(const Stored* diagonals, Floats v) {
  return (diagonals[0].value * v + diagonals[1].value * rotate<1>(v)) +
         (diagonals[2].value * rotate<2>(v) + diagonals[3].value * rotate<3>(v));
}

// Backwards through `mix`: adds to the diagonals' gradient, and returns the input's.
inline Floats unmix(const Stored* diagonals, Stored* gradient, Floats v, Floats from_above) {
  gradient[0].value += from_above * v;
  gradient[1].value += from_above * rotate<1>(v);
  gradient[2].value += from_above * rotate<2>(v);
  gradient[3].value += from_above * rotate<3>(v);
  return (diagonals[0].value * from_above + rotate<3>(diagonals[1].value * from_above)) +
         (rotate<2>(diagonals[2].value * from_above) + rotate<1>(diagonals[3].value * from_above));
}

}  // namespace pathloom::lanes
