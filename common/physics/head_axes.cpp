#include "common/physics/head_axes.h"

#include <numeric>

namespace pathloom {

HeadAxes::HeadAxes(double max_tilt_deg) : axes_{kUp} {
  constexpr int kRings = 6;
  for (int ring = 1; ring <= kRings && max_tilt_deg > 0; ++ring) {
    const double tilt = radians(max_tilt_deg) * ring / kRings;
    for (int i = 0; i < 6 * ring; ++i) {
      const double heading = 2 * kPi * i / (6 * ring);
      axes_.push_back(
          {std::sin(tilt) * std::cos(heading), std::sin(tilt) * std::sin(heading), std::cos(tilt)});
    }
  }
  for (AxisId from = 0; from < count(); ++from) {
    for (const Vec3& to : axes_) rotations_rad_.push_back(static_cast<float>(angle_rad(axes_[from], to)));
    std::vector<std::uint8_t> order(count());
    std::iota(order.begin(), order.end(), 0);
    // Stable, so that of equal rotations the more upright comes first.
    std::stable_sort(order.begin(), order.end(),
                     [&](AxisId a, AxisId b) { return rotation_rad(from, a) < rotation_rad(from, b); });
    nearest_.insert(nearest_.end(), order.begin(), order.end());
  }
}

}  // namespace pathloom
