#include "common/model/weld.h"

#include <tuple>

#include "common/model/box_tree.h"
#include "common/model/limits.h"
#include "common/model/point_grid.h"
#include "common/model/transform.h"

namespace pathloom {
namespace {

template <typename Visit>
void for_each_reference(Shape& shape, const Visit& visit) {
  for (std::vector<Edge>* edges : {&shape.lines, &shape.sides}) {
    for (Edge& edge : *edges) {
      visit(edge.a);
      visit(edge.b);
    }
  }
  for (Triangle& triangle : shape.triangles) {
    for (NodeId& corner : triangle) visit(corner);
  }
  for (NodeId& node : shape.grounded) visit(node);
}

// Where two segments that are not parallel pass within the tolerance, between their ends.
std::optional<Vec3> crossing_point(Vec3 a, Vec3 b, Vec3 c, Vec3 d, double tolerance_mm) {
  const Vec3 normal = cross(b - a, d - c);
  const double area_squared = dot(normal, normal);
  if (area_squared == 0) return std::nullopt;
  const double s = dot(cross(c - a, d - c), normal) / area_squared;
  const double t = dot(cross(c - a, b - a), normal) / area_squared;
  if (!(s > 0 && s < 1 && t > 0 && t < 1)) return std::nullopt;
  const Vec3 point = a + (b - a) * s;
  if (distance(point, c + (d - c) * t) > tolerance_mm) return std::nullopt;
  return point;
}

}  // namespace

int weld(Shape& shape, double tolerance_mm) {
  PointGrid kept(tolerance_mm);
  std::vector<NodeId> new_id;
  new_id.reserve(shape.points.size());
  for (const Vec3& point : shape.points) {
    const NodeId near = kept.nearest(point);
    new_id.push_back(near == kNone ? kept.add(point) : near);
  }
  for_each_reference(shape, [&](NodeId& id) { id = new_id[id]; });
  shape.points = kept.points();
  return static_cast<int>(new_id.size() - shape.points.size());
}

int split_at_crossings(Shape& shape, double tolerance_mm) {
  tolerance_mm = std::max(tolerance_mm, 1e-9 * norm(bounds(shape.points).size()));  // room for rounding
  PointGrid grid(tolerance_mm);
  for (const Vec3& point : shape.points) grid.add(point);
  const std::vector<Vec3>& at = grid.points();
  const std::vector<Edge> lines = std::move(shape.lines);
  std::vector<Box> boxes;
  boxes.reserve(lines.size());
  for (const Edge& line : lines) boxes.push_back(box_around(at[line.a], at[line.b], tolerance_mm));

  std::vector<std::tuple<int, double, NodeId>> cuts;  // the line, how far along it, and the point
  const auto cut = [&](int line, NodeId point) {
    if (point == lines[line].a || point == lines[line].b) return;
    check_limit(cuts.size() + 1, 2 * kMostCrossings, "cuts where lines cross");
    cuts.emplace_back(line, nearest_share(at[lines[line].a], at[lines[line].b], at[point]), point);
  };
  const auto cut_if_touched = [&](int line, NodeId end) {
    const bool touches =
        distance(at[end], nearest_on_segment(at[lines[line].a], at[lines[line].b], at[end])) <= tolerance_mm;
    if (touches) cut(line, end);
    return touches;
  };
  BoxTree tree(boxes);
  for (int i = 0; i < lines.size(); ++i) {
    tree.for_each_overlap(boxes[i], [&](int j) {
      if (j <= i) return;
      const Edge p = lines[i], q = lines[j];
      int touches = 0;
      for (const NodeId end : {q.a, q.b}) touches += cut_if_touched(i, end);
      for (const NodeId end : {p.a, p.b}) touches += cut_if_touched(j, end);
      if (touches > 0) return;
      if (const auto point = crossing_point(at[p.a], at[p.b], at[q.a], at[q.b], tolerance_mm)) {
        const NodeId near = grid.nearest(*point), node = near == kNone ? grid.add(*point) : near;
        cut(i, node);
        cut(j, node);
      }
    });
  }

  std::sort(cuts.begin(), cuts.end());
  cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());
  shape.points = at;
  shape.lines.clear();
  auto next = cuts.begin();
  for (int i = 0; i < lines.size(); ++i) {
    NodeId from = lines[i].a;
    for (; next != cuts.end() && std::get<0>(*next) == i; ++next) {
      shape.add_line(from, std::get<2>(*next));
      from = std::get<2>(*next);
    }
    shape.add_line(from, lines[i].b);
  }
  return static_cast<int>(cuts.size());
}

void drop_unused_points(Shape& shape) {
  std::vector<NodeId> new_id(shape.points.size(), kNone);
  for_each_reference(shape, [&](NodeId id) { new_id[id] = 0; });
  NodeId kept = 0;
  for (std::size_t id = 0; id < new_id.size(); ++id) {
    if (new_id[id] == kNone) continue;
    shape.points[kept] = shape.points[id];
    new_id[id] = kept++;
  }
  shape.points.resize(kept);
  for_each_reference(shape, [&](NodeId& id) { id = new_id[id]; });
}

}  // namespace pathloom
