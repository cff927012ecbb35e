// Bounds on what is read, well above real use, so that a wrong file is refused before it exhausts memory.
#pragma once

#include <cstddef>
#include <string>

#include "common/model/errors.h"
#include "common/model/text.h"

namespace pathloom {

inline constexpr std::size_t kMostFileBytes = std::size_t{1} << 30;
inline constexpr std::size_t kMostUnpackedBytes = std::size_t{1} << 29;
inline constexpr std::size_t kMostPoints = 16'000'000;  // nodes, vertices, or cells of one layer
inline constexpr std::size_t kMostLines = 16'000'000;
inline constexpr std::size_t kMostTriangles = 5'000'000;
inline constexpr std::size_t kMostLayerPlaces = 64'000'000;  // of the rectangle around one layer
inline constexpr std::size_t kMostCrossings = 2'000'000;
inline constexpr std::size_t kMostLayers = 100'000;
inline constexpr std::size_t kMostNesting = 64;  // of JSON, XML, blocks and components
inline constexpr std::size_t kMostInstances = 1'000'000;
inline constexpr double kLargestCoordinate = 1e9;

// `count` is a double so that a product of counts cannot wrap around.
inline void check_limit(double count, std::size_t most, const char* what) {
  if (!(count <= static_cast<double>(most))) {
    throw InputError(strprintf("there are more than %zu %s, which is the limit", most, what));
  }
}

}  // namespace pathloom
