// Kinematics of the UR5e, in millimetres in the controller's base frame, from the maker's nominal DH table.
// The inverse is the closed form for arms with three parallel axes.
#pragma once

#include <array>
#include <optional>

#include "common/model/transform.h"

namespace pathloom {

using Joints = std::array<double, 6>;  // radians, from the base to the flange

// Which of the eight solutions. A path that keeps one posture cannot flip. The default has the elbow up.
struct Posture {
  int shoulder = 1, elbow = 1, wrist = -1;  // each 1 or -1
};

Transform flange_pose(const Joints& joints);
// Each angle is the turn nearest to that in `near`. Nothing if out of reach, or if the wrist is singular.
std::optional<Joints> solve_joints(const Transform& flange, Posture posture, const Joints& near);
// The least angle from a singularity of the wrist, the elbow or the shoulder.
double singularity_distance_rad(const Joints& q);

struct Capsule {
  Vec3 from, to;
  double radius_mm = 0;
};
// Negative if they overlap.
double gap_mm(const Capsule& a, const Capsule& b);

enum ArmLink { kBase, kShoulder, kUpperArm, kElbow, kForearm, kWrist1, kWrist2, kWrist3, kArmLinkCount };
using ArmLinks = std::array<Capsule, kArmLinkCount>;
// The radii are approximate, so callers add a margin. The last link ends at the flange.
ArmLinks arm_links(const Joints& joints);

// These three are for transforms that only turn and shift. A rotation vector is the axis times the angle.
Transform rigid_inverse(const Transform& pose);
Vec3 rotation_vector(const Transform& pose);
Transform rigid_pose(Vec3 origin, Vec3 rotation);

}  // namespace pathloom
