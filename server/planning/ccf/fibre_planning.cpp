#include "server/planning/ccf/fibre_planning.h"

#include "server/planning/ccf/fibre_part.h"
#include "server/planning/ccf/part/composite_part.h"

namespace pathloom {
namespace {

// Beyond this, proving a bound again would take about as long as a slow import may.
constexpr int kMostEdgesToProve = 20000;

// The cost under which no plan can go. See fibre_part.h.
double least_fibre_cost(const Problem& problem) {
  if (problem.graph.edge_count() > kMostEdgesToProve) return NAN;
  const Parts parts = connected_parts(problem.graph);
  std::vector<std::vector<EdgeId>> edges_of_part(parts.count);
  for (EdgeId edge = 0; edge < problem.graph.edge_count(); ++edge)
    edges_of_part[parts.of_node[problem.graph.edge(edge).a]].push_back(edge);
  const NodeId start = problem.options.start.value_or(kNone);
  double bound = 0;
  for (int i = 0; i < parts.count; ++i) {
    const FibrePart part(problem, edges_of_part[i],
                         start != kNone && parts.of_node[start] == i ? start : kNone);
    const FibrePart::Mates mates = cheapest_perfect_matching(part.vertex_count(), part.pairings());
    if (mates.empty()) return NAN;
    bound += part.cost(mates);
  }
  return bound;
}

}  // namespace

ProcessPlanning fibre_planning() {
  // With cuts, the bound holds only among plans that cut at every dead end and nowhere else.
  const auto is_uncut = [](const Problem& problem) {
    return problem.options.ccf.dead_ends_kind() != DeadEnds::kCut;
  };
  return {.process = "ccf",
          .optimiser = fibre_stage,
          .practice_model = practice_fibre,
          .syllabus = {.method = "imitation+policy-gradient", .generations = 2400, .rounds = 1600},
          .least_cost = least_fibre_cost,
          .least_cost_proves_optimum = is_uncut,
          .parts = &composite_part_planning()};
}

}  // namespace pathloom
