// Which axes of the head are free for a strut, given the struts that stand before a time.
#pragma once

#include "common/physics/head_axes.h"
#include "common/physics/strut_tree.h"
#include "common/process/problem.h"

namespace pathloom {

// A plan is valid while nothing reaches 0.1 mm into the head. Planners keep well inside that.
inline constexpr double kAllowedGrazeMm = 0.1, kPlannedGrazeMm = 0.02;

class Clearance {
 public:
  // No strut stands at first. The problem must outlive it.
  explicit Clearance(const Problem& problem);

  const HeadAxes& axes() const { return axes_; }
  int time(EdgeId strut) const { return tree_.time(strut); }
  void set_time(EdgeId strut, int time) { tree_.set_time(strut, time); }

  SweptHead sweep(Move move, AxisId axis) const {
    return {problem_->head, path_of(problem_->graph, move), axes_[axis], kPlannedGrazeMm};
  }
  // Clear of the bed, of the strut's own trail, and of every strut with a time less than `before`.
  bool is_free(Move move, AxisId axis, int before);
  // The free axis that is the least rotation from `axis`, or kNone.
  AxisId nearest_free(Move move, AxisId axis, int before);
  // For each axis, the strut last found in its way, or kNone. It is tried first the next time.
  std::span<const EdgeId> blockers(EdgeId strut) const {
    return {blockers_.data() + static_cast<std::size_t>(strut) * axes_.count(),
            static_cast<std::size_t>(axes_.count())};
  }

 private:
  const Problem* problem_;
  HeadAxes axes_;
  StrutTree tree_;
  std::vector<EdgeId> blockers_;
  EdgeId last_blocker_ = kNone;
};

}  // namespace pathloom
