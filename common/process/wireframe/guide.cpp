#include "common/process/wireframe/guide.h"

#include "common/process/wireframe/growing_frame.h"
#include "common/process/wireframe/sag_order.h"
#include "common/process/wireframe/wireframe_process.h"

namespace pathloom {
namespace {

constexpr double kMostLeadInRehearsal = 300;  // bounds the struts tried when all would raise a peak
// In the plan's cost. A second rehearsal is made only if it could gain the first of these, and is kept only
// if it gains the second, since an order by distance from the bed tends to need fewer strokes.
constexpr double kLeastRoomToGain = 0.03, kLeastGain = 0.02;

struct Rehearsal {
  Witness witness;
  double cost = 0;  // without any strokes
};

Rehearsal rehearse(const Problem& problem, const Witness& witness, DeflectionCap cap,
                   const std::function<void()>& poll) {
  GrowingFrame frame(problem, witness);
  Deflection peak;
  while (!frame.finished()) {
    poll();
    const bool start_is_fixed = frame.printed().empty() && problem.options.start;
    frame.commit(start_is_fixed ? frame.queue().front() : frame.least_bad(cap, kMostLeadInRehearsal));
    peak.include(frame.deflection());
    cap.make_room_for(peak);
  }
  return {witness_of_order(problem, frame.printed(), witness.leniencies),
          wireframe_cost(problem, peak, {.excused_struts = witness.excused_struts()})};
}

// A witness can force a long overhang that no rehearsal gets round, as the struts that would support it are
// in the head's way. This one is made from an order that already avoids such overhangs.
std::optional<Witness> witness_from_below(const Problem& problem, const Witness& known, DeflectionCap cap,
                                          const std::function<void()>& poll) {
  const std::vector<Move> wish = bottom_up_order(problem);
  if (!Following(problem, wish).can_rehearse()) return std::nullopt;
  std::optional<Witness> witness =
      find_witness_like(problem, order_under_cap(problem, wish, cap, [&](double) { poll(); }).order, known);
  return witness && Following(problem, witness->order).can_rehearse() ? witness : std::nullopt;
}

}  // namespace

bool plays_network(const PlanOptions& options) {
  const Planner planner = planner_named(options.planner);
  return planner == Planner::kLearned ||
         (planner == Planner::kDqn && options.learning.learning && options.learning.shaping);
}

Witness find_guide(const Problem& problem, const std::function<void()>& poll) {
  Witness nearest = find_witness(problem, nearest_first_order(problem));
  // The other planners cannot see what is to come, and do no better from a rehearsed order.
  if (!plays_network(problem.options) || !Following(problem, nearest.order).can_rehearse()) return nearest;
  const DeflectionCap cap = lowest_cap(problem, solve_finished_sag(problem.frame()).mm, true);
  const Rehearsal first = rehearse(problem, nearest, cap, poll);
  const double least_cost = wireframe_cost(problem, cap.limit, {.excused_struts = nearest.excused_struts()});
  if (first.cost <= least_cost + kLeastRoomToGain) return first.witness;
  const std::optional<Witness> other = witness_from_below(problem, nearest, cap, poll);
  if (!other) return first.witness;
  const Rehearsal second = rehearse(problem, *other, cap, poll);
  return second.cost < first.cost - kLeastGain ? second.witness : first.witness;
}

}  // namespace pathloom
