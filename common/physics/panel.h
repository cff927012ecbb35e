// A tall matrix of six columns whose rows come in (x, y, z) triples, stored four triples to a SIMD tile.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "common/model/vec3.h"

namespace pathloom {

class Panel {
 public:
  using Lanes [[gnu::vector_size(32)]] = double;
  struct alignas(32) Tile {
    Lanes values[6][3];
  };
  // `source` times a 6 x 6 matrix in column-major order.
  struct Product {
    const Panel* source;
    std::array<double, 36> factor;
  };
  // `source` times a vector.
  struct Combination {
    const Panel* source;
    std::array<double, 6> weights;
  };

  static int tiles_for(int triples) { return (triples + 3) / 4; }

  // New triples are zero.
  void make_room(int triples) {
    if (tiles_.size() < tiles_for(triples)) tiles_.resize(tiles_for(triples));
  }
  Vec3 get(int triple, int column) const {
    const Lanes* at = tiles_[triple / 4].values[column];
    return {at[0][triple % 4], at[1][triple % 4], at[2][triple % 4]};
  }
  void set(int triple, int column, Vec3 value) {
    for (int axis = 0; axis < 3; ++axis) tiles_[triple / 4].values[column][axis][triple % 4] = value[axis];
  }

  void add(std::span<const Product> products, int triples);
  // The length of the longest triple in the first column, were the combinations added to it.
  double longest_with(std::span<const Combination> combinations, int triples) const;

 private:
  std::vector<Tile> tiles_;
};

}  // namespace pathloom
