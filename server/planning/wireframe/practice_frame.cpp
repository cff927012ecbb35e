// Frames on which the wire frame's network is trained: skins of branching bodies, bent tubes and trusses, of
// about 100 to 700 struts, and scaffolds of a few. Some have struts so long that their give cannot be kept
// within its tolerance.
#include <map>
#include <set>

#include "server/planning/geometry/practice_shapes.h"
#include "server/planning/wireframe/wireframe_planning.h"

namespace pathloom {
namespace {

using GridPoint = std::array<int, 3>;

Vec3 place_of(GridPoint point) { return {1.0 * point[0], 1.0 * point[1], 1.0 * point[2]}; }
GridPoint corner_of(GridPoint cube, int corner) {
  return {cube[0] + (corner & 1), cube[1] + (corner >> 1 & 1), cube[2] + (corner >> 2)};
}
Vec3 random_direction(Random& random) {
  return normalized(Vec3{random.uniform(-1, 1), random.uniform(-1, 1), random.uniform(-1, 1)});
}

struct Ball {
  Vec3 centre;
  double radius = 0;
};

// The surface of a union of balls above the bed, in units of a strut's length, by marching tetrahedra.
class BallSkin {
 public:
  explicit BallSkin(std::vector<Ball> balls) : balls_(std::move(balls)) {}

  Shape trace() {
    constexpr std::array<std::array<int, 2>, 6> kPaths{{{1, 3}, {1, 5}, {2, 3}, {2, 6}, {4, 5}, {4, 6}}};
    std::set<GridPoint> cubes;
    for (const Ball& ball : balls_) {
      const int reach = static_cast<int>(ball.radius / kStep) + 2, side = 2 * reach + 1;
      for (int i = 0; i < side * side * side; ++i) {
        const Vec3 centre = ball.centre / kStep;
        const GridPoint cube{static_cast<int>(centre.x) - reach + i % side,
                             static_cast<int>(centre.y) - reach + i / side % side,
                             static_cast<int>(centre.z) - reach + i / side / side};
        if (cube[2] >= 0) cubes.insert(cube);
      }
    }
    for (const GridPoint& cube : cubes) {
      for (const auto& [second, third] : kPaths)
        cut({cube, corner_of(cube, second), corner_of(cube, third), corner_of(cube, 7)});
    }
    return std::move(shape_);
  }

 private:
  static constexpr double kStep = 0.7;

  double depth(GridPoint point) const {
    double deepest = -HUGE_VAL;
    for (const Ball& ball : balls_)
      deepest = std::max(deepest, ball.radius - distance(place_of(point) * kStep, ball.centre));
    return deepest;
  }

  NodeId crossing(GridPoint inner, GridPoint outer) {
    const auto [known, is_new] = crossings_.try_emplace({inner, outer});
    if (is_new) {
      const double share = std::clamp(depth(inner) / (depth(inner) - depth(outer)), 0.1, 0.9);
      known->second = shape_.add_point((place_of(inner) * (1 - share) + place_of(outer) * share) * kStep);
    }
    return known->second;
  }

  void cut(std::array<GridPoint, 4> c) {
    const auto inside =
        std::stable_partition(c.begin(), c.end(), [&](GridPoint point) { return depth(point) > 0; }) -
        c.begin();
    std::vector<NodeId> face;
    if (inside == 1) face = {crossing(c[0], c[1]), crossing(c[0], c[2]), crossing(c[0], c[3])};
    if (inside == 2)
      face = {crossing(c[0], c[2]), crossing(c[0], c[3]), crossing(c[1], c[3]), crossing(c[1], c[2])};
    if (inside == 3) face = {crossing(c[0], c[3]), crossing(c[1], c[3]), crossing(c[2], c[3])};
    if (face.empty()) return;
    const Vec3 first = shape_.points[face[0]];
    const Vec3 normal = cross(shape_.points[face[1]] - first, shape_.points[face[2]] - first);
    if (dot(normal, place_of(c[3]) - place_of(c[0])) < 0) std::reverse(face.begin(), face.end());
    shape_.add_face(face);
  }

  std::vector<Ball> balls_;
  std::map<std::pair<GridPoint, GridPoint>, NodeId> crossings_;
  Shape shape_;
};

Shape random_body(Random& random) {
  std::vector<Ball> balls{{{0, 0, 0.4}, random.uniform(1.3, 2.8)}};
  for (int more = 1 + random.below(7); more > 0; --more) {
    const Ball parent = random.below(3) == 0 ? balls[random.below(balls.size())] : balls.back();
    const double radius = std::clamp(parent.radius * random.uniform(0.65, 1.25), 1.0, 2.8);
    const Vec3 direction = normalized(random_direction(random) + kUp * random.uniform(0.4, 1.3));
    balls.push_back({parent.centre + direction * 0.55 * (parent.radius + radius), radius});
  }
  Shape shape = BallSkin(std::move(balls)).trace();
  make_irregular(shape, 1);
  return shape;
}

// Rings along a spine that bends over, as far as into an arch. Its faces are triangles or quadrilaterals.
Shape random_tube(Random& random) {
  const int around = 4 + random.below(11), rings = 5 + random.below(160 / around);
  const bool is_arch = around < 9 && rings > 2 * around && random.below(2) == 0,
             has_triangles = random.below(2) == 0;
  const double radius = around / (2 * kPi), swell = random.uniform(0, 0.35),
               phase = random.uniform(0, 2 * kPi);
  const double bend = is_arch ? kPi : std::min(random.uniform(0.01, 1.7), 0.4 * rings / radius);
  const double spine_radius = 0.9 * rings / bend;
  Shape shape;
  for (int ring = 0; ring <= rings; ++ring) {
    const double along = 1.0 * ring / rings, own_radius = radius * (1 + swell * std::sin(phase + 6 * along));
    for (int i = 0; i < around; ++i) {
      const double angle = 2 * kPi * (i + (has_triangles ? ring / 2.0 : 0)) / around;
      const double out = spine_radius + own_radius * std::cos(angle);
      shape.add_point({out * std::cos(bend * along) - spine_radius, own_radius * std::sin(angle),
                       out * std::sin(bend * along)});
      if (ring == rings) continue;
      const NodeId here = ring * around + i, beside = ring * around + (i + 1) % around;
      shape.sides.insert(shape.sides.end(),
                         {{here, beside}, {here, here + around}, {here + around, beside + around}});
      if (has_triangles) shape.sides.push_back({beside, here + around});
    }
  }
  return shape;
}

// Cubes that grow from the bed, mostly upwards, with diagonals in some of their faces.
Shape random_truss(Random& random) {
  std::vector<GridPoint> cubes{{0, 0, 0}};
  for (const int count = 5 + random.below(25); cubes.size() < count;) {
    GridPoint cube = random.below(2) == 0 ? cubes.back() : cubes[random.below(cubes.size())];
    const int axis = random.below(3);
    cube[axis] += axis == 2 || random.below(2) == 0 ? 1 : -1;
    if (std::find(cubes.begin(), cubes.end(), cube) == cubes.end()) cubes.push_back(cube);
  }
  const double braced = random.uniform(), jitter = random.below(2) * 0.15;
  Shape shape;
  std::map<GridPoint, NodeId> nodes;
  const auto node_at = [&](GridPoint point) {
    const auto [known, is_new] = nodes.try_emplace(point);
    if (is_new)
      known->second =
          shape.add_point(place_of(point) + random_direction(random) * (point[2] > 0 ? jitter : 0));
    return known->second;
  };
  for (const GridPoint& cube : cubes) {
    for (int from = 0; from < 8; ++from) {
      for (const int step : {1, 2, 4, 3, 5, 6}) {
        const bool is_diagonal = (step & (step - 1)) != 0;
        if ((from & step) != 0 || (is_diagonal && random.uniform() > braced)) continue;
        const NodeId a = node_at(corner_of(cube, from)), b = node_at(corner_of(cube, from | step));
        shape.add_line(a, b);
      }
    }
  }
  return shape;
}

// What might be drawn by hand: a few feet, and nodes that each join some of the nearest before them.
Shape random_scaffold(Random& random) {
  constexpr double kLeastGap = 0.7;
  const int feet = 2 + random.below(4), most_joins = 2 + random.below(3);
  const auto count = static_cast<std::size_t>(feet + 2 * std::pow(25, random.uniform()));
  Shape shape;
  shape.add_point({});
  while (shape.points.size() < count) {
    const int earlier = static_cast<int>(shape.points.size());
    Vec3 step = random_direction(random) + kUp * random.uniform(0.2, 1.2);
    if (earlier < feet) step.z = 0;
    const Vec3 point = shape.points[random.below(earlier)] + normalized(step) * random.uniform(0.8, 1.5);
    std::vector<std::pair<double, NodeId>> nearest;
    nearest.reserve(earlier);
    for (NodeId node = 0; node < earlier; ++node)
      nearest.emplace_back(distance(shape.points[node], point), node);
    std::sort(nearest.begin(), nearest.end());
    if (nearest[0].first < kLeastGap || (earlier >= feet && point.z < kLeastGap / 2)) continue;
    const NodeId added = shape.add_point(point);
    const int joins =
        earlier < feet ? 0 : std::min(random.below(8) == 0 ? 1 : 2 + random.below(most_joins - 1), earlier);
    for (int i = 0; i < joins; ++i) shape.add_line(nearest[i].second, added);
  }
  return shape;
}

Model random_frame(Random& random) {
  const double kind = random.uniform();
  if (kind < 0.5) return model_of_edges(random_body(random), "Body");
  if (kind < 0.7) return model_of_edges(random_tube(random), "Tube");
  if (kind < 0.86) return model_of_edges(random_truss(random), "Truss");
  return model_of_edges(random_scaffold(random), "Scaffold");
}

}  // namespace

Model practice_frame(Random& random) {
  Model model = random_frame(random);
  const bool is_large = model.name == "Truss" || random.below(model.name == "Scaffold" ? 2 : 5) == 0;
  const double strut_mm = is_large ? random.uniform(15, 45) : random.uniform(7, 14);
  for (Vec3& node : model.nodes) node = node * strut_mm;
  return model;
}

}  // namespace pathloom
