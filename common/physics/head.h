// The print head's envelope, and exact tests of the volume that it sweeps along a strut.
#pragma once

#include "common/model/vec3.h"

namespace pathloom {

// A cone with its apex at the tip, then a cylinder.
struct HeadShape {
  double radius_mm = 32, cone_mm = 41, length_mm = 191;
  double tip_zone_mm = 1;  // the nozzle itself, which touches what it prints
};

struct Segment {
  Vec3 from, to;
};

// The head, held along `axis` (a unit vector from the tip up) while its tip runs along `path`.
// Anything that reaches less than `graze_mm` into it does not count as hit.
class SweptHead {
 public:
  SweptHead(const HeadShape& shape, Segment path, Vec3 axis, double graze_mm);

  bool hits(Segment centre_line) const;
  bool hits_own_trail() const;
  bool hits_bed(double bed_z) const;
  // False only if nothing inside the sphere is hit.
  bool may_hit(Vec3 centre, double radius_mm) const {
    return clearance(centre - middle_) < radius_mm + half_length_;
  }

 private:
  // Negative inside the head at rest, and never more than the distance to it.
  double clearance(Vec3 from_tip) const {
    const double height = dot(from_tip, axis_);
    const double radial = std::sqrt(std::max(dot(from_tip, from_tip) - height * height, 0.0));
    return std::max(std::max(low_ - height, height - high_),
                    std::max(radial - radius_, radial * cos_ - (height - apex_) * sin_));
  }

  Segment path_;
  Vec3 axis_, middle_;
  double half_length_;
  double sin_, cos_;  // of the cone's half angle
  // The shape, shrunk by the graze: heights along the axis, and the body's radius.
  double apex_, low_, high_, radius_, shoulder_;
};

}  // namespace pathloom
