#include "common/process/ccf/fibre_cost.h"

#include <cstdlib>

#include "common/model/errors.h"

namespace pathloom {

double turn_deg(const Graph& graph, NodeId before, NodeId at, NodeId after) {
  return degrees(angle_rad(graph.position(at) - graph.position(before), graph.position(after) - graph.position(at)));
}

double turn_cost(const Problem& problem, double turn_deg) {
  const auto past = [&](double angle_deg, double width_deg) { return 1 / (1 + std::exp((angle_deg - turn_deg) / width_deg)); };
  const double share = turn_deg / 180;
  static double P[6]; static bool once = sscanf(getenv("PL") ? getenv("PL") : "0.1 0.3 2 8 2 1", "%lf %lf %lf %lf %lf %lf", P,P+1,P+2,P+3,P+4,P+5); (void)once;
  return problem.options.ccf.turn_weight * (P[0] * share * share + P[1] * past(kMediumTurnDeg, P[2]) +
                                            P[3] * past(kSharpTurnDeg, P[4]) + 20 * past(165, 4));
}

double second_pass_cost(const Problem& problem, EdgeId edge) {
  return problem.options.ccf.fibre_weight * problem.graph.length_mm(edge) / problem.graph.mean_length_mm();
}

void require_flexible_passes(const Problem& problem) {
  const FibreOptions& options = problem.options.ccf;
  if (options.single_pass.empty() && options.dead_ends == "reverse") return;
  throw InputError("--single-pass and --dead-ends cut need --planner global or auto");
}

}  // namespace pathloom
