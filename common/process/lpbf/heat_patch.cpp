#include "common/process/lpbf/heat_patch.h"

#include "common/process/lpbf/scan.h"

namespace pathloom {

void HeatPatch::add_kernel(int dx, int dy) {
  // The paper's H, by squared distance in cells.
  static const auto kKernel = [] {
    std::array<float, 2 * kKernelRadius * kKernelRadius> kernel{};
    for (int squared = 0; squared < kKernelRadius * kKernelRadius; ++squared) {
      kernel[squared] = static_cast<float>(1 - std::pow(std::sqrt(squared) / kKernelRadius, 0.3));
    }
    return kernel;
  }();
  for (int y = 1 - kKernelRadius; y < kKernelRadius; ++y) {
    for (int x = 1 - kKernelRadius; x < kKernelRadius; ++x) {
      if (covers(dx + x, dy + y)) at(dx + x, dy + y) += kKernel[x * x + y * y];
    }
  }
}

void HeatPatch::diffuse_from(const HeatPatch& before, const HeatConstants& constants) {
  const float given = constants.diffusion * constants.decay, kept = constants.decay - 4 * given;
  const int last = side_ - 1;
  for (int y = 0; y <= last; ++y) {
    const float* row = &before.values_[y * side_];
    const float *below = y > 0 ? row - side_ : row, *above = y < last ? row + side_ : row;
    float* out = &values_[y * side_];
    out[0] = kept * row[0] + given * (row[0] + row[1] + below[0] + above[0]);
    for (int x = 1; x < last; ++x)
      out[x] = kept * row[x] + given * (row[x - 1] + row[x + 1] + below[x] + above[x]);
    out[last] = kept * row[last] + given * (row[last - 1] + row[last] + below[last] + above[last]);
  }
}

HeatConstants fit_heat_constants(const Problem& problem) {
  constexpr int kYoungest = 4, kOldest = 200, kFarthest = 8;
  const Conduction conduction = conduction_of(problem);
  struct Sample {
    int age;
    double cheap, exact_k;
  };
  HeatConstants best;
  double best_fit = -1;
  for (int trial = 1; trial <= 8; ++trial) {
    const float diffusion = 0.03F * trial;  // an explicit step is stable up to 0.25
    HeatPatch patch(2 * kFarthest), next = patch;
    patch.add_kernel(0, 0);
    std::vector<Sample> samples;
    for (int age = 1; age <= kOldest; ++age) {
      next.diffuse_from(patch, {diffusion});
      std::swap(patch, next);
      const double age_s = age * dwell_s(problem);
      for (int cells = 0; cells <= kFarthest && age >= kYoungest; ++cells) {
        const double mm = cells * problem.grid.pitch_mm();
        samples.push_back({age, patch.at(cells, 0),
                           conduction.peak_k(age_s) * std::exp(-mm * mm / conduction.width_mm2(age_s))});
      }
    }
    for (int lifetime = 10; lifetime <= 1000; lifetime += lifetime / 4) {
      // Least squares, weighted by age squared so that old heat counts though it is faint.
      double product = 0, square = 0;
      for (const Sample& sample : samples) {
        const double cheap = sample.age * sample.cheap * std::exp(-1.0 * sample.age / lifetime);
        product += cheap * sample.age * sample.exact_k;
        square += cheap * cheap;
      }
      if (product * product / square <= best_fit) continue;
      best_fit = product * product / square;
      best = {diffusion, static_cast<float>(std::exp(-1.0 / lifetime)), product / square};
    }
  }
  return best;
}

}  // namespace pathloom
