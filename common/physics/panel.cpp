#include "common/physics/panel.h"

#include "common/model/simd.h"

namespace pathloom {

PATHLOOM_KERNEL void Panel::add(std::span<const Product> products, int triples) {
  for (int tile = 0; tile < tiles_for(triples); ++tile) {
    // Three columns at a time, so that the nine sums stay in registers.
    for (int first = 0; first < 6; first += 3) {
      Lanes sums[3][3];
#pragma GCC unroll 9
      for (int i = 0; i < 9; ++i) sums[i / 3][i % 3] = tiles_[tile].values[first + i / 3][i % 3];
      for (const Product& product : products) {
        const Tile& source = product.source->tiles_[tile];
#pragma GCC unroll 6
        for (int k = 0; k < 6; ++k) {
#pragma GCC unroll 9
          for (int i = 0; i < 9; ++i) {
            sums[i / 3][i % 3] += source.values[k][i % 3] * product.factor[(first + i / 3) * 6 + k];
          }
        }
      }
#pragma GCC unroll 9
      for (int i = 0; i < 9; ++i) tiles_[tile].values[first + i / 3][i % 3] = sums[i / 3][i % 3];
    }
  }
}

PATHLOOM_KERNEL double Panel::longest_with(std::span<const Combination> combinations, int triples) const {
  double longest[4] = {};
  for (int tile = 0; tile < tiles_for(triples); ++tile) {
    const Lanes* own = tiles_[tile].values[0];
    Lanes x = own[0], y = own[1], z = own[2];
    for (const Combination& combination : combinations) {
      const Tile& source = combination.source->tiles_[tile];
#pragma GCC unroll 6
      for (int k = 0; k < 6; ++k) {
        x += source.values[k][0] * combination.weights[k];
        y += source.values[k][1] * combination.weights[k];
        z += source.values[k][2] * combination.weights[k];
      }
    }
    const Lanes squared = x * x + y * y + z * z;
    for (int lane = 0; lane < 4; ++lane) longest[lane] = std::max<double>(longest[lane], +squared[lane]);
  }
  return std::sqrt(std::max({longest[0], longest[1], longest[2], longest[3]}));
}

}  // namespace pathloom
