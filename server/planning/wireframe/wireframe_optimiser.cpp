#include <cstdlib>
#include <ctime>
#include "common/plan/process_assessments.h"
#include "common/process/wireframe/growing_frame.h"
#include "server/planning/optimisers.h"
#include "server/planning/wireframe/axis_smoothing.h"
#include "server/planning/wireframe/regions.h"
#include "server/planning/wireframe/sag_order.h"
#include "server/planning/wireframe/stroke_builder.h"

namespace pathloom {
namespace {
double env3(const char* n, double d) { return getenv(n) ? atof(getenv(n)) : d; }
double peak_of(const Problem& problem, const std::vector<Move>& order, const char* what, double fl) {
  FrontFea fea(problem.frame(), kWatchedInPlanning);
  double peak = 0; int at=0, i=0, front=0, strokes=0; NodeId last=-1;
  for (Move m : order) { fea.add(m); double s = fea.sag().mm; if (s > peak) {peak = s; at=i;} ++i; front=std::max(front, fea.front_size()); strokes+= m.from!=last; last=m.to;}
  if (getenv("V")) fprintf(stderr, "  %-10s peak %.5f (%.2f floor) at %d front %d strokes %d t=%.1f\n", what, peak, peak/fl, at, front, strokes, clock()*1e-6);
  return peak;
}
}
void optimise_wireframe(PlanningRun& run, const Candidate* from) {
  const Problem& problem = run.problem();
  const double fl = solve_finished_sag(problem.frame()).mm;
  auto none = [](double) {};
  Witness best; double best_peak = HUGE_VAL;
  for (int mode = 0; mode < 2; ++mode) {
    std::vector<Move> wish = mode == 0 ? bottom_up_order(problem) : grow_by_key(problem, keys_from_levels(problem.graph, path_lengths_mm(problem.graph, grounded_nodes(problem))));
    Witness w = find_witness(problem, wish);
    double p = peak_of(problem, w.order, mode ? "geo" : "height", fl);
    if (p < best_peak) best = w, best_peak = p;
    for (int i = 0; i < env3("ITER", 1); ++i) {
    wish = order_under_cap(problem, w.order, fl * 1.02, none);
    peak_of(problem, wish, "capped", fl);
    w = find_witness(problem, wish);
    p = peak_of(problem, w.order, "witness", fl);
    if (p < best_peak) best = w, best_peak = p;
    }
  }
  StrutSequence s = build_strokes(problem, best, {best_peak * env3("SLACK", 1.05), env3("FREE", 1), 1, none});
  peak_of(problem, s.order, "strokes", fl);
  Candidate c = optimised_candidate(from, 0);
  c.strokes = with_smoothest_axes(problem, s.order);
  if (getenv("V")) fprintf(stderr, "  axes t=%.1f\n", clock()*1e-6);
  run.offer(c);
}
}
