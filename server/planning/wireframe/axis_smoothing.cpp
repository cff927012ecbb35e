#include "server/planning/wireframe/axis_smoothing.h"

#include <stdexcept>

namespace pathloom {

Witness with_smoothest_axes(const Problem& problem, const std::vector<Move>& order) {
  constexpr float kTiltCost = 0.01F;  // for each strut and radian: where it is nearly free, stay upright
  Clearance clearance(problem);
  const HeadAxes& axes = clearance.axes();
  const int count = axes.count();
  std::vector<float> costs(count), next(count);
  std::vector<std::uint8_t> came_from(order.size() * count);
  std::vector<AxisId> live(1, kUpright);
  for (std::size_t step = 0; step < order.size(); ++step) {
    std::vector<AxisId> free;
    for (AxisId axis = 0; axis < count; ++axis) {
      if (!clearance.is_free(order[step], axis, 1)) continue;
      std::pair<float, AxisId> best{HUGE_VALF, kUpright};
      for (const AxisId before : live)
        best = std::min(best, {costs[before] + axes.rotation_rad(axis, before), before});
      next[axis] = best.first + kTiltCost * axes.rotation_rad(axis, kUpright);
      came_from[step * count + axis] = static_cast<std::uint8_t>(best.second);
      free.push_back(axis);
    }
    if (free.empty()) throw std::logic_error("a planned strut has no free axis");
    live = std::move(free);
    costs.swap(next);
    clearance.set_time(order[step].edge, 0);
  }
  std::vector<AxisId> chosen(order.size());
  chosen.back() =
      *std::min_element(live.begin(), live.end(), [&](AxisId a, AxisId b) { return costs[a] < costs[b]; });
  for (std::size_t step = order.size() - 1; step > 0; --step)
    chosen[step - 1] = came_from[step * count + chosen[step]];
  return {order, chosen};
}

}  // namespace pathloom
