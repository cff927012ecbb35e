#include "common/process/wireframe/following.h"

namespace pathloom {
namespace {

// What an effort of 1 allows, in entries of the compliance; each takes about a nanosecond. A solid lattice
// gets far less. It is so stiff as a whole that the nodes near the nozzle tell nearly everything, and a shell
// is not.
constexpr double kExactWork = 5e10, kExactSolidPlanningWork = 1e8, kExactSolidAssessmentWork = 4e9;
constexpr double kLeastStrutsPerNodeOfSolid = 3.5;
constexpr int kCoupledNearby = 40, kWatchedNearby = 16;
constexpr int kMostCoupledInPlanning = 512;  // bounds memory, should strokes widen the front
// Up to this many nodes, all are followed. Beyond it memory and time would grow with their square.
constexpr int kMostNodesAllWatched = 2500, kWatchedInLargeFrames = 192;
constexpr int kSampledStretches = 8;

double exact_work(const Problem& problem, std::span<const Move> order, int watched) {
  std::vector<int> printed_at(problem.graph.node_count());
  double front = 0, finished = 0, work = 0;
  for (const Move& move : order) {
    for (const NodeId end : {move.from, move.to}) {
      if (problem.grounded[end]) continue;
      front += printed_at[end] == 0 ? 1 : 0;
      if (++printed_at[end] == problem.graph.degree(end)) --front, ++finished;
    }
    work += (front + 20) * (2 * front + std::min<double>(finished, watched));
  }
  return work;
}

double allowed_work(const Problem& problem, double if_solid) {
  const bool is_solid = problem.graph.edge_count() > kLeastStrutsPerNodeOfSolid * problem.graph.node_count();
  return std::max(problem.options.effort, 1.0) * (is_solid ? if_solid : kExactWork);
}

DeflectionHistory follow_with(FrontFea fea, const std::vector<Move>& struts) {
  DeflectionHistory history;
  for (const Move& strut : struts) {
    fea.add(strut);
    history.sags.push_back(fea.sag());
    history.gives_mm.push_back(fea.give_mm());
  }
  return history;
}

SolvedStep solve_after(const Problem& problem, const std::vector<Move>& struts, int step) {
  std::vector<EdgeId> standing(step + 1);
  for (int i = 0; i <= step; ++i) standing[i] = struts[i].edge;
  return solve_step(problem.frame(), standing, struts[step].to);
}

int step_of_most_sag(const DeflectionHistory& history, int first, int end) {
  const auto begin = history.sags.begin();
  return std::max_element(begin + first, begin + end, [](Sag a, Sag b) { return a.mm < b.mm; }) - begin;
}

// Estimates point to the worst steps of each stretch of the print, and those are solved afresh.
DeflectionHistory sample(const Problem& problem, const std::vector<Move>& struts) {
  DeflectionHistory history = follow_with({problem.frame(), 0, kCoupledNearby}, struts);
  const int count = static_cast<int>(struts.size()), stride = count / kSampledStretches + 1;
  history.solved_steps.resize(count);
  for (int first = 0; first < count; first += stride) {
    const int end = std::min(first + stride, count);
    const auto gives = history.gives_mm.begin();
    const int softest = std::max_element(gives + first, gives + end) - gives;
    const int lowest = step_of_most_sag(history, first, end);
    const SolvedStep soft = solve_after(problem, struts, softest);
    const SolvedStep low = lowest == softest ? soft : solve_after(problem, struts, lowest);
    // The estimates are scaled to the solve, and kept just under it, so that a peak is always a solved step.
    const double scale = gives[softest] > 0 ? soft.give_mm / gives[softest] * (1 - 1e-9) : 0;
    const bool soft_sags_more = soft.sag.mm > low.sag.mm;
    for (int step = first; step < end; ++step) {
      gives[step] *= scale;
      history.sags[step] = soft_sags_more ? soft.sag : low.sag;
      history.solved_steps[step] = soft_sags_more ? softest : lowest;
    }
    gives[softest] = soft.give_mm;
    gives[lowest] = low.give_mm;
  }
  history.sags.back() = solve_after(problem, struts, count - 1).sag;
  history.solved_steps.back() = count - 1;
  return history;
}

}  // namespace

Following::Following(const Problem& problem, std::span<const Move> order)
    : work(exact_work(problem, order, kWatchedInPlanning)),
      wants_rehearsal(problem.options.wireframe.rehearsal) {
  const double nearby_work = (kCoupledNearby + 20.0) * (2 * kCoupledNearby + kWatchedNearby) * order.size();
  is_exact = work <= std::max(allowed_work(problem, kExactSolidPlanningWork), 2 * nearby_work);
  if (!is_exact) work = nearby_work;
}

FrontFea Following::start(const Problem& problem) const {
  return {problem.frame(), is_exact ? kWatchedInPlanning : kWatchedNearby,
          is_exact ? kMostCoupledInPlanning : kCoupledNearby};
}

DeflectionHistory follow_deflection(const Problem& problem, const std::vector<Move>& struts) {
  const bool watch_all = problem.graph.node_count() <= kMostNodesAllWatched;
  const int watched = watch_all ? kMostNodesAllWatched : kWatchedInLargeFrames;
  if (exact_work(problem, struts, watched) > allowed_work(problem, kExactSolidAssessmentWork))
    return sample(problem, struts);
  try {
    DeflectionHistory history = follow_with({problem.frame(), watched}, struts);
    const int count = static_cast<int>(struts.size());
    for (const int step : {step_of_most_sag(history, 0, count), count - 1}) {
      if (!watch_all) history.sags[step] = solve_after(problem, struts, step).sag;
    }
    return history;
  } catch (const FrontTooWide&) {
    return sample(problem, struts);
  }
}

}  // namespace pathloom
