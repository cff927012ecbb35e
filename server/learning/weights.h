// The Q-network's parameters, in the one layout that both backends and the priors file share.
//
// The state's entries pass through two edge-to-edge layers and one edge-to-node layer (Kawahara et al. 2017),
// all with four channels and evaluated only on the local graph's edges and diagonal, then through two dense
// layers. A row-column filter has weights for each place k in the local graph: its first four outputs are the
// row filter's, and its last four the column filter's.
#pragma once

#include <cstdint>
#include <vector>

namespace pathloom {

inline constexpr int kChannels = 4, kFilterOutputs = 2 * kChannels, kHidden = 16;
inline constexpr float kLeak = 0.1F;  // the slope of the rectifiers below zero

// Offsets in floats. Matrices are stored input by input.
namespace layout {
inline constexpr int kFilterBias = 0;   // 3 layers x 8
inline constexpr int kHiddenBias = 24;  // 16
inline constexpr int kShared = 40;
// Then, for each place:
inline constexpr int kFirst = 0;         // 3 x 8
inline constexpr int kSecond = 24;       // 4 x 8
inline constexpr int kThird = 56;        // 4 x 8
inline constexpr int kDense = 88;        // 4 x 16
inline constexpr int kOutput = 152;      // 16
inline constexpr int kOutputBias = 168;  // 1, and 7 unused
inline constexpr int kPlace = 176;

inline constexpr int size_for(int places) { return kShared + places * kPlace; }
}  // namespace layout

using Weights = std::vector<float>;

Weights random_weights(int places, std::uint64_t seed);
// Zeroes the last layer, so that every Q-value starts at 0.
void silence_output(Weights& weights, int places);

}  // namespace pathloom
