#pragma once

#include <cmath>

// Compiles a function twice, for AVX2 with FMA and for any x86-64; the loader picks one. What it calls is
// inlined, so as to be compiled both ways too. ThreadSanitizer cannot start a program that has such clones.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define PATHLOOM_KERNEL [[gnu::target_clones("arch=x86-64-v3", "default"), gnu::flatten]]
#else
#define PATHLOOM_KERNEL
#endif

namespace pathloom {

using Floats [[gnu::vector_size(32)]] = float;

inline Floats square_roots(Floats values) {
  Floats roots;
#pragma GCC unroll 8
  for (int lane = 0; lane < 8; ++lane) roots[lane] = std::sqrt(values[lane]);
  return roots;
}

inline float sum_of_lanes(Floats v) {
  return ((v[0] + v[4]) + (v[1] + v[5])) + ((v[2] + v[6]) + (v[3] + v[7]));
}

}  // namespace pathloom
