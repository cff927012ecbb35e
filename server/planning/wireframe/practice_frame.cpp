// Frames on which the wire frame's network is trained: skins and space trusses of branching bodies, open
// shells, bent tubes, girders and cubic trusses, of about 100 to 700 struts; some skins of up to 3,000; and
// scaffolds of a few. Some have struts so long that their give cannot be kept within its tolerance.
#include <map>

#include "server/planning/geometry/practice_shapes.h"
#include "server/planning/wireframe/grid_point.h"
#include "server/planning/wireframe/practice_bodies.h"
#include "server/planning/wireframe/wireframe_planning.h"

namespace pathloom {
namespace {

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

// A slender girder that curls through the air, and may come down to the bed again.
Shape random_girder(Random& random) {
  const int around = 3 + random.below(3);
  const bool is_braced = random.below(3) > 0, is_staggered = is_braced && random.below(2) == 0;
  const double radius = 0.5 / std::sin(kPi / around), curl = random.uniform(0.056, 0.21) / radius;
  const double twist = random.uniform(-0.15, 0.15);
  Vec3 place, heading = kUp, inward{1, 0, 0};
  Shape shape;
  for (int ring = 0, rings = 8 + random.below(26); ring < rings; ++ring) {
    const Vec3 sideways = cross(heading, inward);
    const bool lands = ring > 2 && place.z < radius * std::hypot(inward.z, sideways.z) + 0.4;
    for (int i = 0; i < around; ++i) {
      const double angle = 2 * kPi * (i + (is_staggered ? ring / 2.0 : 0)) / around;
      Vec3 point = place + (inward * std::cos(angle) + sideways * std::sin(angle)) * radius;
      if (lands && point.z < 0.5) point.z = 0;
      const NodeId here = shape.add_point(point), beside = ring * around + (i + 1) % around;
      shape.sides.push_back({here, beside});
      if (ring > 0) shape.sides.push_back({here - around, here});
      if (ring > 0 && is_braced) shape.sides.push_back({beside - around, here});
    }
    if (lands) break;
    place = place + heading;
    heading = normalized(heading + inward * curl);
    inward = normalized(cross(sideways, heading) + sideways * twist);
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
  // Only these three have a front as wide as that of a real part.
  if (kind < 0.02) return model_of_edges(triangle_skin(enlarged(random_body(random), 1.6)), "Body");
  if (kind < 0.05) return model_of_edges(random_tube(random, 20, 600), "Tube");
  if (kind < 0.11) return model_of_edges(triangle_skin(enlarged(random_creature(random), 1.5)), "Body");
  if (kind < 0.18) return model_of_edges(triangle_skin(random_creature(random)), "Body");
  if (kind < 0.33) return model_of_edges(triangle_skin(random_body(random)), "Body");
  if (kind < 0.37) return model_of_edges(quad_skin(enlarged(random_creature(random), 1.2)), "Quad body");
  if (kind < 0.46) return model_of_edges(quad_skin(random_body(random)), "Quad body");
  if (kind < 0.54) return model_of_edges(random_canopy(random), "Open body");
  if (kind < 0.63) return model_of_edges(random_tube(random, 3, 160), "Tube");
  if (kind < 0.69) return model_of_edges(random_girder(random), "Girder");
  if (kind < 0.79) return model_of_edges(random_truss(random), "Truss");
  if (kind < 0.90) return model_of_edges(random_space_truss(random), "Space truss");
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
