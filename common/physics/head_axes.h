#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "common/model/vec3.h"

namespace pathloom {

using AxisId = int;
inline constexpr AxisId kUpright = 0;

// The directions that the head may take: upright, and six rings out to the largest tilt (127 in all).
class HeadAxes {
 public:
  explicit HeadAxes(double max_tilt_deg);

  int count() const { return static_cast<int>(axes_.size()); }
  Vec3 operator[](AxisId axis) const { return axes_[axis]; }
  float rotation_rad(AxisId a, AxisId b) const { return rotations_rad_[a * count() + b]; }
  // Every axis, by rising rotation from `axis`.
  std::span<const std::uint8_t> nearest_to(AxisId axis) const {
    return {nearest_.data() + axis * count(), axes_.size()};
  }

 private:
  std::vector<Vec3> axes_;
  std::vector<float> rotations_rad_;
  std::vector<std::uint8_t> nearest_;
};

}  // namespace pathloom
