// Finds the points near a place, in constant time where they are spread out.
#pragma once

#include <unordered_map>

#include "common/model/model.h"

namespace pathloom {

class PointGrid {
 public:
  explicit PointGrid(double reach_mm) : reach_mm_(reach_mm), cube_mm_(std::max(8 * reach_mm, 1e-6)) {}

  // Points are numbered in the order in which they are added.
  NodeId add(Vec3 point) {
    const auto id = static_cast<NodeId>(points_.size());
    NodeId& last = last_in_cube_.try_emplace(key(cube_of(point)), kNone).first->second;
    earlier_in_cube_.push_back(last);
    last = id;
    points_.push_back(point);
    return id;
  }
  const std::vector<Vec3>& points() const { return points_; }

  // Calls visit(id) for each point within reach.
  template <typename Visit>
  void for_each_near(Vec3 place, const Visit& visit) const {
    const Vec3 margin{reach_mm_, reach_mm_, reach_mm_};
    const Cube low = cube_of(place - margin), high = cube_of(place + margin);
    for (std::int64_t x = low[0]; x <= high[0]; ++x) {
      for (std::int64_t y = low[1]; y <= high[1]; ++y) {
        for (std::int64_t z = low[2]; z <= high[2]; ++z) {
          const auto cube = last_in_cube_.find(key({x, y, z}));
          if (cube == last_in_cube_.end()) continue;
          for (NodeId id = cube->second; id != kNone; id = earlier_in_cube_[id]) {
            if (distance(points_[id], place) <= reach_mm_) visit(id);
          }
        }
      }
    }
  }

  // kNone if no point is within reach.
  NodeId nearest(Vec3 place) const {
    NodeId best = kNone;
    for_each_near(place, [&](NodeId id) {
      if (best == kNone || distance(points_[id], place) <= distance(points_[best], place)) best = id;
    });
    return best;
  }

 private:
  using Cube = std::array<std::int64_t, 3>;

  // The offset keeps round coordinates off the cubes' walls, where a search must look on both sides.
  Cube cube_of(Vec3 p) const {
    const auto index = [&](double v) { return static_cast<std::int64_t>(std::floor(v / cube_mm_ + 0.4817)); };
    return {index(p.x), index(p.y), index(p.z)};
  }
  static std::uint64_t key(Cube cube) {
    std::uint64_t mixed = 0;
    for (const std::int64_t index : cube) mixed = (mixed ^ mixed >> 29) * 0x9e3779b97f4a7c15 + index;
    return mixed;
  }

  double reach_mm_, cube_mm_;
  std::vector<Vec3> points_;
  std::vector<NodeId> earlier_in_cube_;
  std::unordered_map<std::uint64_t, NodeId> last_in_cube_;
};

}  // namespace pathloom
