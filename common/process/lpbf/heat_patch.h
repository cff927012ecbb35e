// The reward's cheap heat field: a kernel is added at each exposure, then the field diffuses and decays
// on a square patch around the beam.
#pragma once

#include <vector>

#include "common/process/problem.h"

namespace pathloom {

// For one exposure. The field is in units of the kernel's peak.
struct HeatConstants {
  float diffusion = 0, decay = 1;
  double peak_k = 0;
};

// The constants with which one exposure's heat best follows the conduction model.
HeatConstants fit_heat_constants(const Problem& problem);

class HeatPatch {
 public:
  static constexpr int kKernelRadius = 3;

  explicit HeatPatch(int radius) : radius_(radius), side_(2 * radius + 1), values_(side_ * side_) {}

  int radius() const { return radius_; }
  bool covers(int dx, int dy) const { return std::max(std::abs(dx), std::abs(dy)) <= radius_; }
  // Offsets are in cells from the patch's centre.
  float& at(int dx, int dy) { return values_[(dy + radius_) * side_ + dx + radius_]; }
  float at(int dx, int dy) const { return values_[(dy + radius_) * side_ + dx + radius_]; }

  void add_kernel(int dx, int dy);
  // One step on from `before`. No heat crosses the patch's border.
  void diffuse_from(const HeatPatch& before, const HeatConstants& constants);

 private:
  int radius_, side_;
  std::vector<float> values_;
};

}  // namespace pathloom
