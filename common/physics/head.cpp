#include "common/physics/head.h"

#include <array>

namespace pathloom {
namespace {

// A convex polygon in the head's frame, z along the axis. Four corners gain at most one for each cut.
struct Outline {
  std::array<Vec3, 8> corners;
  int count = 0;
};

// The part where side * (z - level) >= 0.
Outline cut(const Outline& whole, double level, double side) {
  Outline kept;
  for (int i = 0, before = whole.count - 1; i < whole.count; before = i++) {
    const Vec3 &p = whole.corners[before], &q = whole.corners[i];
    const double p_above = side * (p.z - level), q_above = side * (q.z - level);
    if ((p_above < 0) != (q_above < 0))
      kept.corners[kept.count++] = p + (q - p) * (p_above / (p_above - q_above));
    if (q_above >= 0) kept.corners[kept.count++] = q;
  }
  return kept;
}

// Dividing by the head's radius at each height maps a cone or cylinder to the unit disc, and keeps
// a convex polygon convex.
template <typename RadiusAt>
bool meets_head(const Outline& whole, double low, double high, RadiusAt radius_at) {
  if (low >= high) return false;
  Outline flat = cut(cut(whole, low, 1), high, -1);
  for (int i = 0; i < flat.count; ++i) {
    Vec3& corner = flat.corners[i];
    corner = Vec3{corner.x, corner.y, 0} / radius_at(corner.z);
  }
  int passes_left = 0, passes_right = 0;
  double doubled_area = 0;
  for (int i = 0, before = flat.count - 1; i < flat.count; before = i++) {
    const Vec3 p = flat.corners[before], side = flat.corners[i] - p;
    const Vec3 nearest = p + side * std::clamp(-dot(p, side) / (dot(side, side) + 1e-300), 0.0, 1.0);
    if (dot(nearest, nearest) < 1) return true;
    const double turn = cross(p, side).z;
    passes_left += turn > 1e-9 ? 1 : 0;
    passes_right += turn < -1e-9 ? 1 : 0;
    doubled_area += turn;
  }
  return std::min(passes_left, passes_right) == 0 && std::abs(doubled_area) > kPi;  // it surrounds the disc
}

}  // namespace

SweptHead::SweptHead(const HeadShape& shape, Segment path, Vec3 axis, double graze_mm)
    : path_(path),
      axis_(axis),
      middle_((path.from + path.to) / 2),
      half_length_(distance(path.from, path.to) / 2) {
  const double slant = std::sqrt(shape.radius_mm * shape.radius_mm + shape.cone_mm * shape.cone_mm);
  sin_ = shape.radius_mm / slant;
  cos_ = shape.cone_mm / slant;
  apex_ = graze_mm / sin_;
  low_ = std::max(shape.tip_zone_mm + graze_mm, apex_ + 1e-9);
  high_ = shape.length_mm - graze_mm;
  radius_ = shape.radius_mm - graze_mm;
  shoulder_ = std::min(apex_ + radius_ * cos_ / sin_, high_);
}

bool SweptHead::hits(Segment line) const {
  // As seen from the moving tip, the line sweeps a parallelogram.
  const Vec3 centre = (line.from + line.to) / 2 - middle_;
  if (clearance(centre) < 0) return true;
  // Most that miss lie wholly beyond one of the planes that touch the head nearest to their centre.
  const auto lies_beyond = [&](Vec3 normal, double level) {
    const double extent =
        std::abs(dot(normal, line.to - line.from)) + std::abs(dot(normal, path_.to - path_.from));
    return dot(normal, centre) - extent / 2 >= level;
  };
  const Vec3 sideways = centre - axis_ * dot(centre, axis_), outwards = sideways / (norm(sideways) + 1e-12);
  if (lies_beyond(outwards * cos_ - axis_ * sin_, -apex_ * sin_) || lies_beyond(-axis_, -low_) ||
      lies_beyond(outwards, radius_)) {
    return false;
  }

  const Vec3 across = normalized(cross(axis_, std::abs(axis_.x) < 0.7 ? Vec3{1, 0, 0} : Vec3{0, 1, 0}));
  const Vec3 along = cross(axis_, across);
  Outline swept;
  for (const Vec3& p :
       {line.from - path_.from, line.to - path_.from, line.to - path_.to, line.from - path_.to}) {
    swept.corners[swept.count++] = {dot(p, across), dot(p, along), dot(p, axis_)};
  }
  const double slope = sin_ / cos_;
  return meets_head(swept, low_, shoulder_, [&](double height) { return (height - apex_) * slope; }) ||
         meets_head(swept, std::max(low_, shoulder_), high_, [&](double) { return radius_; });
}

bool SweptHead::hits_own_trail() const {
  // The trail is a ray from the tip. If it enters the head, it is inside at the shoulder or at its own end.
  const Vec3 trail = path_.from - path_.to;
  const double height = dot(trail, axis_), probe = shoulder_ - 1e-6;
  return clearance(height > probe ? trail * (probe / height) : trail) < 0;
}

bool SweptHead::hits_bed(double bed_z) const {
  const double lean = std::hypot(axis_.x, axis_.y);
  const double rim = std::min(shoulder_ * axis_.z, high_ * axis_.z) - radius_ * lean;
  return std::min(path_.from.z, path_.to.z) + rim < bed_z;
}

}  // namespace pathloom
