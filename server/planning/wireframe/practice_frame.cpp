// Frames on which the wire frame's network is trained: skins and space trusses of branching bodies, bent
// tubes and cubic trusses, of about 100 to 700 struts; a few skins of up to 3,000; and scaffolds of a few.
// Some have struts so long that their give cannot be kept within its tolerance.
#include <map>

#include "server/planning/geometry/practice_shapes.h"
#include "server/planning/wireframe/ball_skin.h"
#include "server/planning/wireframe/grid_point.h"
#include "server/planning/wireframe/wireframe_planning.h"

namespace pathloom {
namespace {

Vec3 random_direction(Random& random) {
  return normalized(Vec3{random.uniform(-1, 1), random.uniform(-1, 1), random.uniform(-1, 1)});
}

// Balls that grow from the bed, mostly upwards, and branch.
std::vector<Ball> random_trunk(Random& random) {
  std::vector<Ball> balls{{{0, 0, 0.4}, random.uniform(1.3, 2.8)}};
  for (int more = 1 + random.below(7); more > 0; --more) {
    const Ball parent = random.below(3) == 0 ? balls[random.below(balls.size())] : balls.back();
    const double radius = std::clamp(parent.radius * random.uniform(0.65, 1.25), 1.0, 2.8);
    const Vec3 direction = normalized(random_direction(random) + kUp * random.uniform(0.4, 1.3));
    balls.push_back({parent.centre + direction * 0.55 * (parent.radius + radius), radius});
  }
  return balls;
}

// Thin limbs that curl, so that they overhang, and may come down to the bed again or meet as a loop.
std::vector<Ball> random_limbs(Random& random, double radius) {
  std::vector<Ball> balls{{{0, 0, 0.4}, radius * random.uniform(1, 1.5)}};
  for (int limbs = 1 + random.below(3); limbs > 0; --limbs) {
    Vec3 place = balls[random.below(balls.size())].centre;
    Vec3 heading = normalized(random_direction(random) * 0.6 + kUp);
    const Vec3 hinge = normalized(cross(random_direction(random), kUp) + kUp * random.uniform(-0.5, 0.5));
    const double curl = random.uniform(0.05, 0.45);
    for (int steps = 4 + random.below(9); steps > 0 && place.z > 0; --steps) {
      place = place + heading * 0.8 * radius;
      heading = normalized(heading + cross(hinge, heading) * curl);
      balls.push_back({place, radius * random.uniform(0.9, 1.15)});
    }
  }
  return balls;
}

std::vector<Ball> random_body(Random& random) {
  return random.below(2) == 0 ? random_trunk(random) : random_limbs(random, random.uniform(1, 1.4));
}

std::vector<Ball> enlarged(std::vector<Ball> balls, double factor) {
  for (Ball& ball : balls) ball = {ball.centre * factor, ball.radius * factor};
  return balls;
}

// Rings along a spine that bends over, as far as into an arch. Its faces are triangles or quadrilaterals.
Shape random_tube(Random& random, int least_around, int most_nodes) {
  const int around = least_around + random.below(12),
            rings = 5 + random.below(most_nodes / std::max(around, 5));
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

// A few feet, and nodes that each join some of the nearest before them. They keep inside `room`.
Shape grow_nodes(Random& random, const std::vector<Ball>& room, int feet, int count, int most_joins) {
  constexpr double kLeastGap = 0.7;
  constexpr int kMostTries = 4000;
  Shape shape;
  shape.add_point({});
  for (int tries = 0; tries < kMostTries && std::ssize(shape.points) < count; ++tries) {
    const int earlier = static_cast<int>(shape.points.size());
    Vec3 step = random_direction(random) + kUp * random.uniform(0.2, 1.2);
    if (earlier < feet) step.z = 0;
    const Vec3 point = shape.points[random.below(earlier)] + normalized(step) * random.uniform(0.8, 1.5);
    if (earlier >= feet && (point.z < kLeastGap / 2 || depth_in(room, point) < 0)) continue;
    std::vector<std::pair<double, NodeId>> nearest;
    nearest.reserve(earlier);
    for (NodeId node = 0; node < earlier; ++node)
      nearest.emplace_back(distance(shape.points[node], point), node);
    std::sort(nearest.begin(), nearest.end());
    if (nearest[0].first < kLeastGap) continue;
    const NodeId added = shape.add_point(point);
    const int joins =
        earlier < feet ? 0 : std::min(random.below(8) == 0 ? 1 : 2 + random.below(most_joins - 1), earlier);
    for (int i = 0; i < joins; ++i) shape.add_line(nearest[i].second, added);
  }
  return shape;
}

// What might be drawn by hand.
Shape random_scaffold(Random& random) {
  const int feet = 2 + random.below(4), most_joins = 2 + random.below(3);
  const auto count = static_cast<int>(feet + 2 * std::pow(25, random.uniform()));
  return grow_nodes(random, {{{}, HUGE_VAL}}, feet, count, most_joins);
}

// What topology optimisation might make.
Shape random_space_truss(Random& random) {
  const std::vector<Ball> limbs = random_limbs(random, random.uniform(0.8, 1.1));
  const int feet = 3 + random.below(4), count = 30 + random.below(60);
  return grow_nodes(random, limbs, feet, count, 3 + random.below(3));
}

Model random_frame(Random& random) {
  const double kind = random.uniform();
  // Only these two have a front as wide as that of a real part.
  if (kind < 0.03) return model_of_edges(triangle_skin(enlarged(random_body(random), 1.6)), "Body");
  if (kind < 0.07) return model_of_edges(random_tube(random, 20, 600), "Tube");
  if (kind < 0.34) return model_of_edges(triangle_skin(random_body(random)), "Body");
  if (kind < 0.48) return model_of_edges(quad_skin(random_body(random)), "Quad body");
  if (kind < 0.62) return model_of_edges(random_tube(random, 3, 160), "Tube");
  if (kind < 0.75) return model_of_edges(random_truss(random), "Truss");
  if (kind < 0.88) return model_of_edges(random_space_truss(random), "Space truss");
  return model_of_edges(random_scaffold(random), "Scaffold");
}

}  // namespace

Model practice_frame(Random& random) {
  Model model = random_frame(random);
  const bool is_large = random.uniform() < (model.name == "Truss"         ? 0.7
                                            : model.name.ends_with("ody") ? 0.2
                                                                          : 0.4);
  const double strut_mm = is_large ? random.uniform(15, 45) : random.uniform(7, 14);
  for (Vec3& node : model.nodes) node = node * strut_mm;
  return model;
}

}  // namespace pathloom
