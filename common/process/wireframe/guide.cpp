#include "common/process/wireframe/guide.h"

#include "common/process/wireframe/growing_frame.h"

namespace pathloom {
namespace {

constexpr double kMostLeadInRehearsal = 300;  // bounds the struts tried when all would raise a peak

// The other planners cannot see what is to come, and do no better from a rehearsed order.
bool plays_network(const PlanOptions& options) {
  const Planner planner = planner_named(options.planner);
  return planner == Planner::kLearned ||
         (planner == Planner::kDqn && options.learning.learning && options.learning.shaping);
}

}  // namespace

Witness find_guide(const Problem& problem, const std::function<void()>& poll) {
  Witness nearest = find_witness(problem, nearest_first_order(problem));
  if (!plays_network(problem.options) || !Following(problem, nearest.order).can_rehearse()) return nearest;
  GrowingFrame frame(problem, nearest);
  DeflectionCap cap = lowest_cap(problem, solve_finished_sag(problem.frame()).mm, frame.is_exact());
  while (!frame.finished()) {
    poll();
    const bool start_is_fixed = frame.printed().empty() && problem.options.start;
    frame.commit(start_is_fixed ? frame.queue().front() : frame.least_bad(cap, kMostLeadInRehearsal));
    cap.make_room_for(frame.deflection());
  }
  return witness_of_order(problem, frame.printed(), nearest.leniencies);
}

}  // namespace pathloom
