#include "common/editing/head_mesh.h"

#include <set>

#include "common/model/model.h"

namespace pathloom {

// The facets that face the motion end up at the path's end, the others stay at its start, and the outline
// between them is drawn out into a band.
std::vector<Facet> swept_head_facets(const HeadShape& shape, Segment path, Vec3 axis) {
  constexpr int kSides = 48;
  const Vec3 u = normalized(cross(axis, std::abs(axis.x) < 0.9 ? Vec3{1, 0, 0} : Vec3{0, 1, 0}));
  const Vec3 v = cross(axis, u);
  std::vector<Vec3> points{{}, axis * shape.length_mm};
  std::vector<Triangle> faces;
  for (int side = 0; side < kSides; ++side) {
    const double angle = 2 * kPi * side / kSides;
    const Vec3 out = (u * std::cos(angle) + v * std::sin(angle)) * shape.radius_mm;
    points.insert(points.end(), {out + axis * shape.cone_mm, out + axis * shape.length_mm});
    const int low = 2 + 2 * side, next = 2 + 2 * ((side + 1) % kSides);
    faces.insert(faces.end(),
                 {{0, next, low}, {low, next, next + 1}, {low, next + 1, low + 1}, {1, low + 1, next + 1}});
  }

  std::vector<Facet> facets;
  std::set<std::pair<int, int>> leading_sides;
  for (const auto& [a, b, c] : faces) {
    const bool leads = dot(cross(points[b] - points[a], points[c] - points[a]), path.to - path.from) > 1e-9;
    const Vec3 tip = leads ? path.to : path.from;
    facets.push_back({tip + points[a], tip + points[b], tip + points[c]});
    if (leads) leading_sides.insert({{a, b}, {b, c}, {c, a}});
  }
  for (const auto& [a, b] : leading_sides) {
    if (leading_sides.count({b, a}) > 0) continue;
    facets.push_back({path.from + points[a], path.from + points[b], path.to + points[b]});
    facets.push_back({path.from + points[a], path.to + points[b], path.to + points[a]});
  }
  return facets;
}

}  // namespace pathloom
