#include <numeric>

#include "common/base/text.h"
#include "common/process/wireframe/clearance.h"
#include "common/process/wireframe/following.h"
#include "common/process/wireframe/wireframe_process.h"

namespace pathloom {
namespace {

// A warning names its struts as a fault does, but leaves the plan valid.
void add_strut_warning(Assessment& assessment, const Graph& graph, const std::vector<EdgeId>& struts,
                       const std::string& what) {
  if (struts.empty()) return;
  assessment.warnings.push_back(what + " on " + counted(struts.size(), "strut") + ": " +
                                list_edges(graph, struts));
}

// Returns whether the struts stand, so that sag has a meaning.
bool check_coverage(const Problem& problem, const std::vector<Move>& struts, Assessment& assessment) {
  std::vector<bool> reached = problem.grounded, printed(problem.graph.edge_count());
  std::vector<EdgeId> repeated, unsupported, missing;
  for (const Move& strut : struts) {
    if (printed[strut.edge]) repeated.push_back(strut.edge);
    if (!reached[strut.from]) unsupported.push_back(strut.edge);
    printed[strut.edge] = reached[strut.from] = reached[strut.to] = true;
  }
  for (EdgeId edge = 0; edge < printed.size(); ++edge) {
    if (!printed[edge]) missing.push_back(edge);
  }
  add_edge_fault(assessment, problem.graph, repeated, "struts printed twice");
  add_edge_fault(assessment, problem.graph, unsupported, "struts that start in mid-air");
  add_edge_fault(assessment, problem.graph, missing, "struts left out");
  return repeated.empty() && unsupported.empty();
}

// One unit axis for each strut; none if any is missing or has no direction.
std::vector<Vec3> axes_of(const Toolpath& toolpath) {
  std::vector<Vec3> axes;
  for (const Stroke& stroke : toolpath) {
    if (stroke.axes.size() != stroke.nodes.size()) return {};
    for (std::size_t i = 1; i < stroke.axes.size(); ++i) {
      if (!std::isnormal(norm(stroke.axes[i]))) return {};
      axes.push_back(normalized(stroke.axes[i]));
    }
  }
  return axes;
}

// Adds the head's rotation, and the struts that break a rule of printability, to the handling.
void check_head(const Problem& problem, const std::vector<Move>& struts, const std::vector<Vec3>& axes,
                Assessment& assessment, Handling& handling) {
  const Graph& graph = problem.graph;
  const HeadRules rules(problem);
  StrutTree standing(graph);
  std::vector<EdgeId> colliding, leaning, cutting, ploughing, crowded;
  Series tilts{"tilt_deg"};
  for (std::size_t step = 0; step < struts.size(); ++step) {
    const EdgeId strut = struts[step].edge;
    const auto swept = [&](HeadGuard guard) {
      return GuardedHead(problem.head, guard, path_of(graph, struts[step]), axes[step], kAllowedGrazeMm);
    };
    const auto is_hit = [&](HeadGuard guard) {
      const GuardedHead head = swept(guard);
      return head.hits_own_trail() || standing.find_hit(head, 1) != kNone;
    };
    const Leniency needed = rules.leniency_needed(graph.offset(struts[step]), axes[step], is_hit);
    const bool cuts = needed >= Leniency::kBodies;
    if (swept({}).hits_bed(problem.bed_z - kAllowedGrazeMm) || (cuts && is_hit({})))
      colliding.push_back(strut);
    if (cuts) cutting.push_back(strut);
    if (needed == Leniency::kPloughing || needed == Leniency::kBodiesAndPloughing) ploughing.push_back(strut);
    if (needed == Leniency::kMargin) crowded.push_back(strut);
    handling.excused_struts += needed == Leniency::kNone ? 0 : 1;
    standing.set_time(strut, 0);
    tilts.values.push_back(degrees(angle_rad(axes[step], kUp)));
    if (tilts.values.back() > problem.max_tilt_deg() + 0.01) leaning.push_back(strut);
    if (step > 0) handling.rotation_deg += degrees(angle_rad(axes[step - 1], axes[step]));
  }
  add_edge_fault(assessment, graph, colliding, "struts where the head collides");
  add_edge_fault(assessment, graph, leaning,
                 strprintf("struts with more than %g° of tilt", problem.max_tilt_deg()));
  add_strut_warning(assessment, graph, cutting, "the head cuts into the body of what is printed");
  add_strut_warning(assessment, graph, ploughing,
                    strprintf("the nozzle goes first, at over %g° to the head's axis,", kMostLeadDeg));
  add_strut_warning(assessment, graph, crowded, "the head comes nearer than --head-margin");
  assessment.metrics.insert(assessment.metrics.end(),
                            {{"collisions", static_cast<double>(colliding.size())},
                             {"body_cuts", static_cast<double>(cutting.size())},
                             {"nozzle_first", static_cast<double>(ploughing.size())},
                             {"max_tilt_deg", *std::max_element(tilts.values.begin(), tilts.values.end())},
                             {"rotation_deg", handling.rotation_deg}});
  assessment.series.push_back(std::move(tilts));
}

// Returns the peak.
double measure_sag(const Problem& problem, const std::vector<Move>& struts, const DeflectionHistory& history,
                   Assessment& assessment) {
  Series sags{"sag_mm"};
  for (const Sag& sag : history.sags) sags.values.push_back(sag.mm);
  auto peak_step = std::max_element(sags.values.begin(), sags.values.end()) - sags.values.begin();
  const Sag peak = history.sags[peak_step];
  if (!history.solved_steps.empty()) peak_step = history.solved_steps[peak_step];
  assessment.metrics.insert(
      assessment.metrics.end(),
      {{"peak_sag_mm", peak.mm},
       {"peak_step", static_cast<double>(peak_step) + 1},
       {"peak_node", static_cast<double>(peak.node)},
       {"final_sag_mm", sags.values.back()},
       {"mean_sag_mm", std::accumulate(sags.values.begin(), sags.values.end(), 0.0) / sags.values.size()}});
  assessment.series.push_back(std::move(sags));
  if (const double tolerance = problem.options.wireframe.sag_tolerance_mm; peak.mm > tolerance) {
    assessment.warnings.push_back(strprintf(
        "sag reaches %.3g mm at node %d after step %td (strut %d-%d), above the tolerance of %g mm", peak.mm,
        peak.node, peak_step + 1, struts[peak_step].from, struts[peak_step].to, tolerance));
  }
  return peak.mm;
}

// Returns the peak.
double measure_give(const Problem& problem, const std::vector<Move>& struts,
                    const std::vector<double>& gives_mm, Assessment& assessment) {
  const auto peak_step = std::max_element(gives_mm.begin(), gives_mm.end()) - gives_mm.begin();
  const double peak_mm = gives_mm[peak_step],
               tolerance_mm = printability_of(problem.options).give_tolerance_mm;
  assessment.metrics.insert(assessment.metrics.end(),
                            {{"peak_give_mm", peak_mm},
                             {"give_step", static_cast<double>(peak_step) + 1},
                             {"give_node", static_cast<double>(struts[peak_step].to)}});
  assessment.series.push_back({"give_mm", gives_mm});
  std::vector<EdgeId> soft;
  for (std::size_t step = 0; step < struts.size(); ++step) {
    if (gives_mm[step] > tolerance_mm) soft.push_back(struts[step].edge);
  }
  add_strut_warning(
      assessment, problem.graph, soft,
      strprintf("give reaches %.3g mm at node %d after step %td, and is above the tolerance of %g mm",
                peak_mm, struts[peak_step].to, peak_step + 1, tolerance_mm));
  return peak_mm;
}

}  // namespace

Handling handling_of(const Graph& graph, const std::vector<Move>& struts) {
  Handling handling{.strokes = 1};
  for (std::size_t i = 1; i < struts.size(); ++i) {
    handling.strokes += struts[i - 1].to == struts[i].from ? 0 : 1;
    handling.travel_mm += distance(graph.position(struts[i - 1].to), graph.position(struts[i].from));
  }
  return handling;
}

// One more stroke in ten struts is worth 22% more sag.
double cost_of_stroke(const Problem& problem) {
  return 2 * problem.options.wireframe.stroke_weight / problem.graph.edge_count();
}

double wireframe_cost(const Problem& problem, Deflection peak, const Handling& handling) {
  // A stroke is worth 30 struts' length of travel, or two full turns of the head. Give counts as sag does,
  // but only beyond its tolerance.
  constexpr double kExcusedStrutCost = 0.5;
  const double strokes = handling.strokes + handling.travel_mm / (30 * problem.graph.mean_length_mm()) +
                         handling.rotation_deg / 720;
  return std::log(peak.sag_mm + 1e-12) +
         std::log(std::max(peak.give_mm / printability_of(problem.options).give_tolerance_mm, 1.0)) +
         kExcusedStrutCost * handling.excused_struts + cost_of_stroke(problem) * strokes;
}

Assessment assess_wireframe(const Problem& problem, const Toolpath& toolpath) {
  const std::vector<Move> struts = moves_of(problem.graph, toolpath);
  Handling handling = handling_of(problem.graph, struts);
  handling.strokes = static_cast<int>(toolpath.size());
  Assessment assessment{.metrics = {{"strokes", 1.0 * handling.strokes}, {"travel_mm", handling.travel_mm}}};
  if (!check_coverage(problem, struts, assessment)) return assessment;
  const DeflectionHistory history = follow_deflection(problem, struts);
  if (!history.solved_steps.empty()) {
    assessment.warnings.emplace_back(
        "too many nodes are unfinished at once to follow the frame strut by strut; it was sampled, so the "
        "peaks "
        "of sag and give may be higher");
  }
  const Deflection peak{measure_sag(problem, struts, history, assessment),
                        measure_give(problem, struts, history.gives_mm, assessment)};
  const std::vector<Vec3> axes = axes_of(toolpath);
  if (axes.empty()) {
    assessment.faults.emplace_back("some struts have no head axis, so collisions cannot be checked");
    return assessment;
  }
  check_head(problem, struts, axes, assessment, handling);
  assessment.cost = wireframe_cost(problem, peak, handling);
  return assessment;
}

}  // namespace pathloom
