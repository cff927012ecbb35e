#include "server/planning/wireframe/ball_skin.h"

#include <map>
#include <set>

#include "server/planning/geometry/practice_shapes.h"
#include "server/planning/wireframe/grid_point.h"

namespace pathloom {
namespace {

// The balls, sampled at the corners of cubes of one size.
class BallGrid {
 public:
  BallGrid(const std::vector<Ball>& balls, double step) : balls_(balls), step_(step) {}

  // Those above the bed that the surface might pass through.
  std::set<GridPoint> cubes() const {
    std::set<GridPoint> near;
    for (const Ball& ball : balls_) {
      const int reach = static_cast<int>(ball.radius / step_) + 2, side = 2 * reach + 1;
      const Vec3 centre = ball.centre / step_;
      for (int i = 0; i < side * side * side; ++i) {
        const GridPoint cube{static_cast<int>(centre.x) - reach + i % side,
                             static_cast<int>(centre.y) - reach + i / side % side,
                             static_cast<int>(centre.z) - reach + i / side / side};
        if (cube[2] >= 0) near.insert(cube);
      }
    }
    return near;
  }

  bool is_inside(GridPoint point) const { return depth(point) > 0; }

  // Of two points on either side of the surface.
  Vec3 crossing(GridPoint a, GridPoint b) const {
    const double share = std::clamp(depth(a) / (depth(a) - depth(b)), 0.1, 0.9);
    return (place_of(a) * (1 - share) + place_of(b) * share) * step_;
  }

 private:
  double depth(GridPoint point) const { return depth_in(balls_, place_of(point) * step_); }

  const std::vector<Ball>& balls_;
  double step_;
};

}  // namespace

double depth_in(const std::vector<Ball>& balls, Vec3 point) {
  double deepest = -HUGE_VAL;
  for (const Ball& ball : balls) deepest = std::max(deepest, ball.radius - distance(point, ball.centre));
  return deepest;
}

Shape triangle_skin(const std::vector<Ball>& balls) {
  constexpr std::array<std::array<int, 2>, 6> kPaths{{{1, 3}, {1, 5}, {2, 3}, {2, 6}, {4, 5}, {4, 6}}};
  const BallGrid grid(balls, 0.7);
  Shape shape;
  std::map<std::pair<GridPoint, GridPoint>, NodeId> crossings;
  const auto cut = [&](std::array<GridPoint, 4> corners) {
    const auto node = [&](int inner, int outer) {
      const auto [known, is_new] = crossings.try_emplace({corners[inner], corners[outer]});
      if (is_new) known->second = shape.add_point(grid.crossing(corners[inner], corners[outer]));
      return known->second;
    };
    const auto is_inside = [&](GridPoint point) { return grid.is_inside(point); };
    const auto inside = std::stable_partition(corners.begin(), corners.end(), is_inside) - corners.begin();
    std::vector<NodeId> face;
    if (inside == 1) face = {node(0, 1), node(0, 2), node(0, 3)};
    if (inside == 2) face = {node(0, 2), node(0, 3), node(1, 3), node(1, 2)};
    if (inside == 3) face = {node(0, 3), node(1, 3), node(2, 3)};
    if (face.empty()) return;
    const Vec3 first = shape.points[face[0]];
    const Vec3 normal = cross(shape.points[face[1]] - first, shape.points[face[2]] - first);
    if (dot(normal, place_of(corners[3]) - place_of(corners[0])) < 0) std::reverse(face.begin(), face.end());
    shape.add_face(face);
  };
  for (const GridPoint& cube : grid.cubes()) {
    for (const auto& [second, third] : kPaths)
      cut({cube, corner_of(cube, second), corner_of(cube, third), corner_of(cube, 7)});
  }
  make_irregular(shape, 1);
  return shape;
}

Shape quad_skin(const std::vector<Ball>& balls) {
  const BallGrid grid(balls, 1);
  Shape shape;
  std::map<GridPoint, NodeId> nodes;
  for (const GridPoint& cube : grid.cubes()) {
    Vec3 sum;
    int crossings = 0;
    std::array<bool, 3> crosses_low_face{};
    for (int from = 0; from < 8; ++from) {
      for (const int step : {1, 2, 4}) {
        const GridPoint a = corner_of(cube, from), b = corner_of(cube, from | step);
        if (grid.is_inside(a) == grid.is_inside(b)) continue;
        sum = sum + grid.crossing(a, b);
        ++crossings;
        for (int axis = 0; axis < 3; ++axis) crosses_low_face[axis] |= b[axis] == cube[axis];
      }
    }
    if (crossings == 0) continue;
    if (cube[2] == 0) sum.z = crossings / 4.0;  // the lowest nodes stand on one level
    const NodeId node = nodes[cube] = shape.add_point(sum / crossings);
    for (int axis = 0; axis < 3; ++axis) {
      GridPoint neighbour = cube;
      --neighbour[axis];
      if (crosses_low_face[axis] && nodes.contains(neighbour)) shape.add_line(nodes[neighbour], node);
    }
  }
  return shape;
}

}  // namespace pathloom
