#include "common/model/remesh.h"

#include <queue>
#include <tuple>

#include "common/model/limits.h"
#include "common/model/weld.h"

namespace pathloom {
namespace {

// As shares of the target length; with these the mean comes out near it.
constexpr double kSplitAbove = 1.4, kCollapseBelow = 0.66, kLongestAfterCollapse = 1.75;
constexpr double kFlatCosine = 0.9;  // faces that meet more sharply than this form a crease
constexpr int kMostPasses = 100;

// A weighted sum of squared distances to planes (Garland and Heckbert, 1997).
struct Quadric {
  Vec3 row_x, row_y, row_z, linear;
  double constant = 0;

  static Quadric of_plane(Vec3 normal, Vec3 point, double weight) {
    const double offset = -dot(normal, point);
    const Vec3 n = normal * weight;
    return {n * normal.x, n * normal.y, n * normal.z, n * (2 * offset), weight * offset * offset};
  }
  void add(const Quadric& q) {
    *this = {row_x + q.row_x, row_y + q.row_y, row_z + q.row_z, linear + q.linear, constant + q.constant};
  }
  double at(Vec3 p) const { return dot(p, row_x * p.x + row_y * p.y + row_z * p.z + linear) + constant; }
};

class Remesher {
 public:
  Remesher(Shape& shape, double length_mm)
      : shape_(shape), points_(shape.points), length_mm_(length_mm), faces_at_(shape.points.size()) {
    for (const Triangle& t : shape.triangles) {
      if (t[0] != t[1] && t[1] != t[2] && t[2] != t[0]) add_face(t);
    }
  }

  void run() {
    split_long_edges();
    measure_surface();
    for (int pass = 0; pass < kMostPasses; ++pass) {
      const int collapses = collapse_short_edges();
      if (collapses + flip_edges() == 0) break;
    }
    shape_.triangles.clear();
    shape_.sides.clear();
    for (const Triangle& face : faces_) {
      if (face[0] != kNone) shape_.add_face(face);
    }
    drop_unused_points(shape_);
  }

 private:
  using RankedEdge = std::tuple<double, NodeId, NodeId>;

  static bool has(const Triangle& face, NodeId v) { return face[0] == v || face[1] == v || face[2] == v; }
  static NodeId third(const Triangle& face, NodeId a, NodeId b) {
    return face[0] + face[1] + face[2] - a - b;
  }
  static Triangle replaced(Triangle face, NodeId old_corner, NodeId new_corner) {
    std::replace(face.begin(), face.end(), old_corner, new_corner);
    return face;
  }
  double length(NodeId a, NodeId b) const { return distance(points_[a], points_[b]); }
  Vec3 area_normal(const Triangle& f) const {
    return cross(points_[f[1]] - points_[f[0]], points_[f[2]] - points_[f[0]]);
  }
  static bool within(Vec3 a, Vec3 b, double cosine) { return dot(a, b) > cosine * norm(a) * norm(b); }

  void add_face(const Triangle& face) {
    for (const NodeId corner : face) faces_at_[corner].push_back(static_cast<int>(faces_.size()));
    faces_.push_back(face);
  }
  void set_face(int id, const Triangle& face) {
    for (const NodeId corner : faces_[id]) {
      if (!has(face, corner)) std::erase(faces_at_[corner], id);
    }
    for (const NodeId corner : face) {
      if (corner != kNone && !has(faces_[id], corner)) faces_at_[corner].push_back(id);
    }
    faces_[id] = face;
  }
  std::vector<int> faces_along(NodeId a, NodeId b) const {
    if (faces_at_[a].size() > faces_at_[b].size()) std::swap(a, b);
    std::vector<int> found;
    for (const int id : faces_at_[a]) {
      if (has(faces_[id], b)) found.push_back(id);
    }
    return found;
  }
  std::vector<NodeId> neighbours(NodeId v) const {
    std::vector<NodeId> around;
    for (const int id : faces_at_[v]) {
      for (const NodeId corner : faces_[id]) {
        if (corner != v) around.push_back(corner);
      }
    }
    std::sort(around.begin(), around.end());
    around.erase(std::unique(around.begin(), around.end()), around.end());
    return around;
  }
  std::vector<RankedEdge> edges_by_length() const {
    std::vector<RankedEdge> edges;
    for (const Triangle& face : faces_) {
      for (int i = 0; i < 3 && face[0] != kNone; ++i) {
        const auto [a, b] = std::minmax(face[i], face[(i + 1) % 3]);
        edges.emplace_back(length(a, b), a, b);
      }
    }
    std::sort(edges.begin(), edges.end());
    edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
    return edges;
  }

  void split_long_edges() {
    double least_faces = 0;
    for (const Triangle& f : faces_) least_faces += norm(area_normal(f)) / (length_mm_ * length_mm_);
    check_limit(least_faces, kMostTriangles, "triangles at this --strut-length");
    std::priority_queue<RankedEdge> open;
    const auto consider = [&](NodeId a, NodeId b) {
      if (length(a, b) > kSplitAbove * length_mm_) open.emplace(length(a, b), a, b);
    };
    for (const auto& [unused, a, b] : edges_by_length()) consider(a, b);
    while (!open.empty()) {
      const auto [unused, a, b] = open.top();
      open.pop();
      check_limit(faces_.size(), kMostTriangles, "triangles at this --strut-length");
      const NodeId middle = shape_.add_point((points_[a] + points_[b]) / 2);
      faces_at_.emplace_back();
      for (const int id : faces_along(a, b)) {
        consider(middle, third(faces_[id], a, b));
        add_face(replaced(faces_[id], a, middle));
        set_face(id, replaced(faces_[id], b, middle));
      }
      consider(a, middle);
      consider(middle, b);
    }
  }

  void measure_surface() {
    quadrics_.resize(points_.size());
    on_rim_.resize(points_.size());
    pinned_.resize(points_.size());
    for (const Edge& line : shape_.lines) pinned_[line.a] = pinned_[line.b] = true;
    for (const Triangle& face : faces_) {
      const Vec3 normal = area_normal(face);
      for (int i = 0; i < 3 && norm(normal) > 0; ++i) {
        const NodeId a = face[i], b = face[(i + 1) % 3];
        quadrics_[a].add(Quadric::of_plane(normalized(normal), points_[a], norm(normal)));
        if (faces_along(a, b).size() == 2) continue;
        const Vec3 outwards = normalized(cross(points_[b] - points_[a], normal));
        for (const NodeId end : {a, b}) {
          on_rim_[end] = true;
          quadrics_[end].add(Quadric::of_plane(outwards, points_[a], length(a, b) * length_mm_));
        }
      }
    }
  }

  bool can_collapse(NodeId gone, NodeId kept, const std::vector<int>& along) const {
    if (pinned_[gone] || (on_rim_[gone] && along.size() != 1)) return false;
    // The link condition: any other common neighbour would pinch the surface.
    std::size_t common = 0;
    for (const NodeId other : neighbours(gone)) {
      if (other == kept) continue;
      if (length(other, kept) > std::max(kLongestAfterCollapse * length_mm_, length(other, gone)))
        return false;
      common += !faces_along(other, kept).empty();
    }
    if (common != along.size()) return false;
    for (const int id : along) {
      const NodeId tip = third(faces_[id], gone, kept);
      if (faces_at_[tip].size() <= (on_rim_[tip] ? 1 : 3) && faces_at_[gone].size() <= 3 &&
          faces_at_[kept].size() <= 3) {
        return false;  // the last triangle or tetrahedron
      }
    }
    return std::all_of(faces_at_[gone].begin(), faces_at_[gone].end(), [&](int id) {
      const Vec3 before = area_normal(faces_[id]);
      return has(faces_[id], kept) || norm(before) == 0 ||
             within(before, area_normal(replaced(faces_[id], gone, kept)), 0.2);
    });
  }

  int collapse_short_edges() {
    int collapses = 0;
    std::vector<bool> touched(points_.size());  // one collapse a vertex in each pass keeps the mesh even
    for (auto [edge_mm, gone, kept] : edges_by_length()) {
      if (edge_mm >= kCollapseBelow * length_mm_) break;
      if (touched[gone] || touched[kept]) continue;
      const std::vector<int> along = faces_along(gone, kept);
      if (along.empty() || along.size() > 2) continue;
      Quadric both = quadrics_[gone];
      both.add(quadrics_[kept]);
      if (both.at(points_[gone]) < both.at(points_[kept])) std::swap(gone, kept);
      if (!can_collapse(gone, kept, along)) {
        // The other way round will do, unless it would cut off a corner.
        const double slack = 1e-5 * std::pow(length_mm_, 4);
        if (both.at(points_[gone]) > 2 * both.at(points_[kept]) + slack) continue;
        std::swap(gone, kept);
        if (!can_collapse(gone, kept, along)) continue;
      }
      for (const int id : along) set_face(id, {kNone, kNone, kNone});
      while (!faces_at_[gone].empty()) {
        const int id = faces_at_[gone].back();
        set_face(id, replaced(faces_[id], gone, kept));
      }
      quadrics_[kept] = both;
      touched[gone] = touched[kept] = true;
      ++collapses;
    }
    return collapses;
  }

  // Towards a Delaunay mesh, but never across a crease.
  int flip_edges() {
    int flips = 0;
    for (const auto& [unused, a, b] : edges_by_length()) {
      const std::vector<int> along = faces_along(a, b);
      if (along.size() != 2) continue;
      const Triangle left = faces_[along[0]], right = faces_[along[1]];
      const NodeId c = third(left, a, b), d = third(right, a, b);
      const double opposite_rad = angle_rad(points_[a] - points_[c], points_[b] - points_[c]) +
                                  angle_rad(points_[a] - points_[d], points_[b] - points_[d]);
      if (opposite_rad < kPi + 1e-3 || c == d || !faces_along(c, d).empty()) continue;
      const Triangle new_left = replaced(left, b, d), new_right = replaced(right, a, c);
      if (!within(area_normal(left), area_normal(right), kFlatCosine) ||
          !within(area_normal(new_left), area_normal(new_right), kFlatCosine - 0.1)) {
        continue;
      }
      set_face(along[0], new_left);
      set_face(along[1], new_right);
      ++flips;
    }
    return flips;
  }

  Shape& shape_;
  const std::vector<Vec3>& points_;
  double length_mm_;
  std::vector<Triangle> faces_;  // removed ones hold kNone
  std::vector<std::vector<int>> faces_at_;
  std::vector<Quadric> quadrics_;
  std::vector<bool> on_rim_, pinned_;
};

}  // namespace

void remesh(Shape& shape, double length_mm) { Remesher(shape, length_mm).run(); }

}  // namespace pathloom
