#include "common/encoding/flattening.h"

#include <Eigen/Eigenvalues>
#include <Eigen/SparseCholesky>
#include <complex>
#include <span>

namespace pathloom {
namespace {

using Complex = std::complex<double>;

Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> principal_axes(const std::vector<Vec3>& points) {
  Vec3 mean;
  for (const Vec3& point : points) mean += point / static_cast<double>(points.size());
  Eigen::Matrix3d scatter = Eigen::Matrix3d::Zero();
  for (const Vec3& point : points) {
    const Eigen::Vector3d offset(point.x - mean.x, point.y - mean.y, point.z - mean.z);
    scatter += offset * offset.transpose();
  }
  Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> axes;
  return axes.computeDirect(scatter);
}

std::vector<Complex> project(const std::vector<Vec3>& points, int pinned) {
  const Eigen::Matrix3d axes = principal_axes(points).eigenvectors();
  const Vec3 normal{axes(0, 0), axes(1, 0), axes(2, 0)}, widest{axes(0, 2), axes(1, 2), axes(2, 2)};
  const Vec3 back = points[pinned] - points[0];
  Vec3 across = cross(normal, back);
  // A step straight out of the plane gives no direction in it; then that step spans the plane instead.
  if (norm(across) < 1e-3 * norm(back)) across = cross(widest, back);
  const Vec3 y_axis = normalized(across), x_axis = normalized(cross(normal, y_axis));
  const Vec3 along = std::abs(dot(x_axis, back)) < 1e-3 * norm(back) ? normalized(back) : x_axis;
  std::vector<Complex> flat;
  flat.reserve(points.size());
  for (const Vec3& point : points) {
    flat.push_back(Complex(dot(point - points[0], along), dot(point - points[0], y_axis)) /
                   -dot(back, along));
  }
  return flat;
}

// Finds the triangles on either side of an edge.
class TriangleSides {
 public:
  explicit TriangleSides(const std::vector<Triangle>& triangles) {
    for (int t = 0; t < triangles.size(); ++t) {
      for (int i = 0; i < 3; ++i) sides_.emplace_back(key(triangles[t], i), t);
    }
    std::sort(sides_.begin(), sides_.end());
  }

  std::span<const std::pair<int, int>> sharing(const Triangle& triangle, int side) const {
    const auto first = std::lower_bound(sides_.begin(), sides_.end(), std::pair(key(triangle, side), 0));
    auto last = first;
    while (last != sides_.end() && last->first == first->first) ++last;
    return {&*first, static_cast<std::size_t>(last - first)};
  }

 private:
  static int key(const Triangle& triangle, int side) {
    const int a = triangle[side], b = triangle[(side + 1) % 3];
    return std::min(a, b) << 16 | std::max(a, b);
  }

  std::vector<std::pair<int, int>> sides_;
};

// Turns the triangles to face one way. Fails unless they form one two-sided surface over all points.
bool orient(std::vector<Triangle>& triangles, int point_count) {
  // A 3-cycle with two faces on each of its sides runs around a part of the surface, and is no face.
  const TriangleSides all(triangles);
  std::erase_if(triangles, [&](const Triangle& t) {
    return all.sharing(t, 0).size() > 2 && all.sharing(t, 1).size() > 2 && all.sharing(t, 2).size() > 2;
  });
  if (triangles.empty()) return false;
  const TriangleSides sides(triangles);
  std::vector<bool> faced(triangles.size()), covered(point_count);
  std::vector<int> order{0};
  faced[0] = true;
  for (std::size_t next = 0; next < order.size(); ++next) {
    const Triangle own = triangles[order[next]];
    for (int i = 0; i < 3; ++i) {
      covered[own[i]] = true;
      const auto sharing = sides.sharing(own, i);
      if (sharing.size() > 2) return false;
      for (const auto& [key, t] : sharing) {
        if (t == order[next]) continue;
        Triangle& other = triangles[t];
        const bool clashes = other[(std::find(other.begin(), other.end(), own[i]) - other.begin() + 1) % 3] ==
                             own[(i + 1) % 3];
        if (clashes && faced[t]) return false;
        if (clashes) std::swap(other[0], other[1]);
        if (!faced[t]) order.push_back(t);
        faced[t] = true;
      }
    }
  }
  return order.size() == triangles.size() &&
         std::find(covered.begin(), covered.end(), false) == covered.end();
}

// Empty if it fails.
std::vector<Complex> conformal_map(const std::vector<Vec3>& points, const std::vector<Triangle>& triangles,
                                   int pinned) {
  const int count = static_cast<int>(points.size());
  std::vector<Eigen::Triplet<Complex>> entries{{0, 0, 1}, {pinned, pinned, 1}};
  Eigen::VectorXcd known = Eigen::VectorXcd::Zero(count);
  known[pinned] = -1;
  for (const Triangle& t : triangles) {
    const Vec3 base = points[t[1]] - points[t[0]], side = points[t[2]] - points[t[0]];
    const double doubled_area = norm(cross(base, side));
    if (doubled_area < 1e-9 * dot(base, base)) return {};
    const Complex second = norm(base), third = Complex(dot(base, side), doubled_area) / norm(base);
    // A map is conformal on the triangle where its corners, weighted by the opposite sides, sum to zero.
    const std::array<Complex, 3> opposite{third - second, -third, second};
    for (int k = 0; k < 9; ++k) {
      const int row = t[k / 3], column = t[k % 3];
      if (row == 0 || row == pinned || column == 0) continue;
      const Complex weight = std::conj(opposite[k / 3]) * opposite[k % 3] / doubled_area;
      if (column == pinned) known[row] += weight;
      if (column != pinned && row >= column) entries.emplace_back(row, column, weight);
    }
  }
  Eigen::SparseMatrix<Complex> system(count, count);
  system.setFromTriplets(entries.begin(), entries.end());
  const Eigen::SimplicialLDLT<Eigen::SparseMatrix<Complex>> solver(system);
  if (solver.info() != Eigen::Success) return {};
  const Eigen::VectorXcd flat = solver.solve(known);
  return flat.allFinite() ? std::vector<Complex>(flat.data(), flat.data() + count) : std::vector<Complex>{};
}

double mirror_sign(const std::vector<Complex>& flat) {
  for (int power = 1; power <= 4; ++power) {
    double moment = 0, scale = 0;
    for (const Complex& point : flat) {
      Complex term = point;
      for (int i = 1; i < power; ++i) term *= point;
      moment += term.imag();
      scale += std::abs(term.imag());
    }
    if (std::abs(moment) > 1e-6 * scale) return moment < 0 ? -1 : 1;
  }
  return 1;
}

}  // namespace

bool is_flat(const std::vector<Vec3>& points) {
  const Eigen::Vector3d spreads = principal_axes(points).eigenvalues();
  return spreads[0] <= 1e-7 * spreads[2];
}

std::vector<Point2> flatten(const std::vector<Vec3>& points, std::vector<Triangle> triangles, int pinned) {
  std::vector<Complex> flat;
  if (orient(triangles, static_cast<int>(points.size()))) flat = conformal_map(points, triangles, pinned);
  if (flat.empty()) flat = project(points, pinned);
  const double sign = mirror_sign(flat);
  std::vector<Point2> result;
  result.reserve(flat.size());
  for (const Complex& point : flat) result.push_back({point.real(), sign * point.imag()});
  return result;
}

}  // namespace pathloom
