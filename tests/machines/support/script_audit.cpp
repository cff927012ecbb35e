#include "tests/machines/support/script_audit.h"

#include <cstdio>
#include <kdl/chainfksolverpos_recursive.hpp>
#include <kdl/chainiksolverpos_nr.hpp>
#include <kdl/chainiksolvervel_pinv.hpp>
#include <sstream>

namespace pathloom::test {
namespace {

constexpr double kAuditStepM = 0.003, kAuditStepRad = 0.02, kStrutStepMm = 0.25;
// The planner's rule is 0.1 mm; the rest is for the script's rounding.
constexpr double kAuditGrazeMm = 0.11;

KDL::Chain ur5e_chain() {
  const double a[] = {0, -0.425, -0.3922, 0, 0, 0}, d[] = {0.1625, 0, 0, 0.1333, 0.0997, 0.0996};
  const double alpha[] = {kPi / 2, 0, 0, kPi / 2, -kPi / 2, 0};
  KDL::Chain chain;
  for (int i = 0; i < 6; ++i) {
    chain.addSegment(KDL::Segment(KDL::Joint(KDL::Joint::RotZ), KDL::Frame::DH(a[i], alpha[i], d[i], 0)));
  }
  return chain;
}

Vec3 vec3_of(const KDL::Vector& v) { return {v.x(), v.y(), v.z()}; }

KDL::Frame frame_of(const double* numbers) {
  const KDL::Vector turn(numbers[3], numbers[4], numbers[5]);
  return {KDL::Rotation::Rot(turn, turn.Norm()), {numbers[0], numbers[1], numbers[2]}};
}

struct Rod {
  Vec3 from, to;
  double radius;

  double gap_to(Vec3 point) const {
    const Vec3 along = to - from;
    return distance(point,
                    from + along * std::clamp(dot(point - from, along) / dot(along, along), 0.0, 1.0)) -
           radius;
  }
};

// The least of a measure that is never steeper than distance, along a line. It is exact only below `enough`.
template <typename Measure>
double least_along(Vec3 from, Vec3 to, double enough, const Measure& measure) {
  const Vec3 middle = (from + to) / 2;
  const double here = measure(middle), half = distance(from, to) / 2;
  if (here - half >= enough || half < kStrutStepMm / 2) return here;
  const double first = least_along(from, middle, std::min(enough, here), measure);
  return std::min({here, first, least_along(middle, to, std::min({enough, here, first}), measure)});
}

class Auditor {
 public:
  explicit Auditor(double bed_z_mm) : bed_z_mm_(bed_z_mm) {}

  void read(const std::string& line) {
    double n[6] = {}, time_s = 0, speed = 0;
    const auto has_six = [&](const std::string& start) {
      return std::sscanf(line.c_str(), (start + "%lf,%lf,%lf,%lf,%lf,%lf").c_str(), n, n + 1, n + 2, n + 3,
                         n + 4, n + 5) == 6;
    };
    if (line.starts_with("  set_standard_digital_out(0")) extruding_ = line.ends_with("True)");
    if (has_six(" set_tcp(p[")) mount_ = frame_of(n);
    if (has_six(" movej([")) {
      for (int i = 0; i < 6; ++i) joints_(i) = n[i];
      tool_ = frame(6) * mount_;
    }
    if (!has_six(" movel(p[")) return;
    std::sscanf(line.c_str() + line.find(']'), "], t=%lf", &time_s);
    std::sscanf(line.c_str() + line.find(']'), "], a=%*f, v=%lf", &speed);
    follow(frame_of(n), time_s > 0 ? time_s : (frame_of(n).p - tool_.p).Norm() / speed);
  }

  ScriptAudit audit;

 private:
  KDL::Frame frame(int number) {
    KDL::Frame result;
    forward_.JntToCart(joints_, result, number);
    return result;
  }

  void follow(const KDL::Frame& goal, double time_s) {
    const KDL::Twist whole = KDL::diff(tool_, goal);
    const int steps =
        1 + static_cast<int>(std::max(whole.vel.Norm() / kAuditStepM, whole.rot.Norm() / kAuditStepRad));
    bool head = false, arm = false, lost = false;
    for (int step = 1; step <= steps; ++step) {
      const KDL::Frame tool = KDL::addDelta(tool_, whole, 1.0 * step / steps);
      const KDL::JntArray before = joints_;
      lost |= inverse_.CartToJnt(before, tool * mount_.Inverse(), joints_) < 0;
      for (int i = 0; i < 6; ++i) {
        audit.largest_joint_deg = std::max(audit.largest_joint_deg, degrees(std::abs(joints_(i))));
        audit.fastest_joint_deg_s =
            std::max(audit.fastest_joint_deg_s, degrees(std::abs(joints_(i) - before(i))) * steps / time_s);
      }
      head |= head_collides(vec3_of(tool.p) * 1e3, -vec3_of(tool.M.UnitZ()));
      const double gap = arm_gap_mm(tool);
      audit.least_arm_gap_mm = std::min(audit.least_arm_gap_mm, gap);
      arm |= gap < 0;
    }
    if (extruding_) {
      audit.struts.push_back({vec3_of(tool_.p) * 1e3, vec3_of(goal.p) * 1e3});
      if (audit.struts.size() % kBatch == 1) batches_.emplace_back();
      for (const Vec3& end : audit.struts.back()) batches_.back().add(end);
    }
    tool_ = goal;
    ++audit.moves;
    audit.head_collisions += head;
    audit.arm_collisions += arm;
    audit.lost_poses += lost;
  }

  template <typename Measure>
  double least_over_print(double enough, const Measure& measure) const {
    for (std::size_t batch = 0; batch < batches_.size(); ++batch) {
      if (measure(batches_[batch].centre()) - norm(batches_[batch].size()) / 2 >= enough) continue;
      for (std::size_t i = batch * kBatch; i < std::min((batch + 1) * kBatch, audit.struts.size()); ++i) {
        enough = std::min(enough, least_along(audit.struts[i][0], audit.struts[i][1], enough, measure));
      }
    }
    return enough;
  }

  bool head_collides(Vec3 tip, Vec3 axis) const {
    const double slant = std::hypot(32, 41);
    const auto outside_mm = [&](Vec3 point) {
      const double height = dot(point - tip, axis), radial = norm(point - tip - axis * height);
      return std::max({1 - height, height - 191, radial - 32, (radial * 41 - height * 32) / slant});
    };
    const double lowest = tip.z + std::min(0.0, 41 * axis.z - 32 * std::hypot(axis.x, axis.y));
    return lowest < bed_z_mm_ - 3 * kAuditGrazeMm ||
           least_over_print(-kAuditGrazeMm, outside_mm) < -kAuditGrazeMm;
  }

  double arm_gap_mm(const KDL::Frame& tool) {
    std::array<Vec3, 7> at;
    for (int i = 1; i <= 6; ++i) at[i] = vec3_of(frame(i).p) * 1e3;
    const Vec3 side = vec3_of(frame(1).M.UnitZ());
    const Rod base{at[0], at[1], 60}, upper{at[1] + side * 138, at[2] + side * 138, 54};
    const Rod elbow{at[2] + side * 138, at[2], 60}, fore{at[2] + side * 7, at[3] + side * 7, 40};
    const Rod wrist1{at[3], at[4], 45}, wrist2{at[4], at[5], 45}, wrist3{at[5], at[6], 45};
    const Rod head{vec3_of(tool * KDL::Vector(0, 0, -0.191)) * 1e3,
                   vec3_of(tool * KDL::Vector(0, 0, -0.041)) * 1e3, 32};
    double least = std::max(audit.least_arm_gap_mm, 0.0);
    for (const Rod& rod : {upper, elbow, fore, wrist1, wrist2, wrist3}) {
      least = std::min(least, std::min(rod.from.z, rod.to.z) - rod.radius - bed_z_mm_);
      least = least_over_print(least, [&](Vec3 point) { return rod.gap_to(point); });
    }
    const auto measure_pair = [&](const Rod& a, const Rod& b) {
      least =
          std::min(least, least_along(a.from, a.to, least, [&](Vec3 p) { return b.gap_to(p) - a.radius; }));
    };
    for (const Rod& outer : {wrist1, wrist2, wrist3, head}) {
      for (const Rod& inner : {base, upper}) measure_pair(outer, inner);
    }
    for (const Rod& other : {base, wrist3, head}) measure_pair(other, fore);
    return least;
  }

  static constexpr std::size_t kBatch = 16;
  const KDL::Chain chain_ = ur5e_chain();
  KDL::ChainFkSolverPos_recursive forward_{chain_};
  KDL::ChainIkSolverVel_pinv velocity_{chain_};
  KDL::ChainIkSolverPos_NR inverse_{chain_, forward_, velocity_, 50, 1e-5};
  KDL::JntArray joints_{6};
  KDL::Frame mount_, tool_;
  std::vector<Box> batches_;  // around each run of struts
  double bed_z_mm_;
  bool extruding_ = false;
};

}  // namespace

std::array<Vec3, 3> kdl_flange(const std::array<double, 6>& joints) {
  const KDL::Chain chain = ur5e_chain();
  KDL::JntArray angles(6);
  for (int i = 0; i < 6; ++i) angles(i) = joints[i];
  KDL::Frame flange;
  KDL::ChainFkSolverPos_recursive(chain).JntToCart(angles, flange);
  return {vec3_of(flange.p) * 1e3, vec3_of(flange.M.UnitX()), vec3_of(flange.M.UnitZ())};
}

ScriptAudit audit_script(const std::string& script, double bed_z_mm) {
  Auditor auditor(bed_z_mm);
  std::istringstream lines(script);
  for (std::string line; std::getline(lines, line);) auditor.read(line);
  return auditor.audit;
}

}  // namespace pathloom::test
