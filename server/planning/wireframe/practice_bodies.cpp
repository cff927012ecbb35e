#include "server/planning/wireframe/practice_bodies.h"

namespace pathloom {
namespace {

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

void add_limb(std::vector<Ball>& balls, Vec3 from, Vec3 to, double radius) {
  const int steps = 1 + static_cast<int>(distance(from, to) / (0.7 * radius));
  for (int step = 0; step <= steps; ++step)
    balls.push_back({from + (to - from) * (1.0 * step / steps), radius});
}

// The edges that have no end in any of the balls.
Shape bitten(const Shape& whole, const std::vector<Ball>& bites) {
  Shape rest{.points = whole.points};
  for (const std::vector<Edge>* edges : {&whole.lines, &whole.sides}) {
    std::copy_if(edges->begin(), edges->end(), std::back_inserter(rest.lines), [&](Edge edge) {
      return depth_in(bites, whole.points[edge.a]) < 0 && depth_in(bites, whole.points[edge.b]) < 0;
    });
  }
  return rest;
}

}  // namespace

Vec3 random_direction(Random& random) {
  return normalized(Vec3{random.uniform(-1, 1), random.uniform(-1, 1), random.uniform(-1, 1)});
}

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

std::vector<Ball> random_creature(Random& random) {
  const double girth = random.uniform(1.3, 2.2), height = girth + random.uniform(0.3, 2.5);
  const Vec3 hips{0, 0, height}, spine = normalized({1, 0, random.uniform(-0.1, 1.5)});
  const Vec3 chest = hips + spine * random.uniform(1.5, 5);
  std::vector<Ball> balls;
  add_limb(balls, hips, chest, girth);
  for (int leg = 0, legs = 1 + random.below(4); leg < legs; ++leg) {
    const Vec3 top = leg < 2 ? hips : chest;
    const Vec3 foot{top.x + random.uniform(-1.5, 1.5), (leg % 2 == 0 ? 1 : -1) * random.uniform(0.8, 2.8), 0};
    add_limb(balls, foot, top, random.uniform(0.8, 1.2));
  }
  for (int limbs = random.below(3); limbs > 0; --limbs) {
    const Vec3 root = random.below(3) == 0 ? hips : chest;
    const Vec3 heading = normalized(random_direction(random) + kUp * 0.5);
    const Vec3 tip = root + heading * (girth + random.uniform(1, 3.5));
    add_limb(balls, root, tip, random.uniform(0.8, 1.3));
  }
  return balls;
}

Shape random_canopy(Random& random) {
  const double radius = random.uniform(3, 7);
  const Ball dome{{0, 0, radius * random.uniform(-0.2, 0.5)}, radius};
  std::vector<Ball> bites;
  for (int count = 1 + random.below(4); count > 0; --count) {
    Vec3 towards = random_direction(random);
    towards.z = random.below(2) == 0 ? 0 : std::abs(towards.z);
    bites.push_back(
        {dome.centre + normalized(towards) * radius, radius * random.uniform(0.5, count == 1 ? 1.3 : 0.8)});
  }
  const Shape whole = random.below(4) == 0 ? quad_skin({dome}) : triangle_skin({dome});
  Shape shape = bitten(whole, bites);
  if (shape.lines.empty()) shape = whole;
  const double lean = random.uniform(-0.4, 0.4), squash = random.uniform(0.65, 1.2);
  for (Vec3& point : shape.points) point = {point.x + lean * point.z, point.y, squash * point.z};
  return shape;
}

}  // namespace pathloom
