#include "server/learning/weights.h"

#include <algorithm>
#include <cmath>

#include "common/model/random.h"

namespace pathloom {

Weights random_weights(int places, std::uint64_t seed) {
  Random random(seed);
  Weights weights(layout::size_for(places));
  for (int place = 0; place < places; ++place) {
    const auto fill = [&](int begin, int end, double fan_in) {
      for (int i = begin; i < end; ++i) {
        weights[layout::size_for(place) + i] =
            static_cast<float>(random.uniform(-1, 1) * std::sqrt(3 / fan_in));
      }
    };
    constexpr double kEntriesPerFilter = 14;  // a row and a column of a triangle mesh
    fill(layout::kFirst, layout::kDense, kEntriesPerFilter * kChannels);
    fill(layout::kDense, layout::kOutput, kChannels * places / 2.0);
    fill(layout::kOutput, layout::kOutputBias, 16.0 * kHidden);
  }
  return weights;
}

void silence_output(Weights& weights, int places) {
  for (int place = 0; place < places; ++place)
    std::fill_n(&weights[layout::size_for(place) + layout::kOutput], layout::kPlace - layout::kOutput, 0.0F);
}

}  // namespace pathloom
