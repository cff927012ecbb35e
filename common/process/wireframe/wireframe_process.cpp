#include "common/process/wireframe/wireframe_process.h"

#include "common/base/errors.h"
#include "common/base/text.h"
#include "common/process/wireframe/guide.h"
#include "common/process/wireframe/mends.h"
#include "common/process/wireframe/strut_order.h"
#include "common/process/wireframe/wireframe_state.h"

namespace pathloom {
namespace {

constexpr double kGroundBandMm = 1;

std::vector<Option> wireframe_options(PlanOptions& options) {
  WireframeOptions& o = options.wireframe;
  std::vector<std::string> mends{PrintabilityOptions{}.mend};
  for (const Mend& mend : wireframe_mends()) mends.push_back(mend.name);
  auto& printable = options.settings_of<PrintabilityOptions>(kWireframeName);
  return {
      basic_option({"strut-diameter", &o.strut_diameter_mm, "Strut diameter, if not the model's or 1", "mm",
                    0.01, 1e3}),
      {"young", &o.young_mpa, "Young's modulus, if not the model's or 2640", "MPa", 0.1, 1e7},
      {"poisson", &o.poisson, "Poisson's ratio, if not the model's or 0.35", "", -0.9, 0.5},
      {"density", &o.density_kg_m3, "Strut density, if not the model's or 1250", "kg/m³", 1, 1e5},
      basic_option({"max-tilt", &o.max_tilt_deg, "How far the head may lean from upright", "°", 0, 90}),
      basic_option({"fixed-head", &o.fixed_head, "Keep the head upright, as on a 3-axis printer"}),
      {"head-radius", &o.head_radius_mm, "Radius of the head's body", "mm", 0.5, 1e3},
      {"head-cone", &o.head_cone_mm, "Height of the cone from the tip to the body", "mm", 2, 1e3},
      {"head-length", &o.head_length_mm, "Length of the head, cone included", "mm", 2, 1e4},
      basic_option({"head-margin", &printable.head_margin_mm,
                    "Gap between the head and the bodies of printed struts", "mm", 0, 100}),
      {"give-tolerance", &printable.give_tolerance_mm,
       "How far a push of 0.01 N may move the node under the nozzle", "mm", 1e-6, 1e4},
      {"sag-tolerance", &o.sag_tolerance_mm, "Warn when sag exceeds this", "mm", 0, 1e4},
      {"sag-weight", &o.sag_weight, "Weight of sag in the reward", "", 0, 1e3},
      {"rotation-weight", &o.rotation_weight, "Weight of head rotation in the reward", "", 0, 1e3},
      {"stroke-weight", &o.stroke_weight, "Weight of strokes and travel against peak sag", "", 0, 1e3},
      {"regions", &o.regions, "Order the model's Reeb-graph regions first, then plan them one by one"},
      {"rehearsal", &o.rehearsal, "Print in thought first, so that a trained network knows the sag to come"},
      choice_option("mend", &printable.mend, "How to change a model that cannot be printed as it is", mends),
  };
}

StrutMaterial choose_material(const Model& model, const WireframeOptions& options) {
  const StrutMaterial own = model.material.value_or(StrutMaterial{});
  for (const double value : {own.diameter_mm, own.young_mpa, own.shear_mpa, own.density_kg_m3}) {
    if (!(value > 0 && std::isfinite(value))) {
      throw InputError("the model's strut diameter, moduli and density must all be positive");
    }
  }
  const double young = options.young_mpa.value_or(own.young_mpa);
  const double shear =
      options.poisson ? young / (2 + 2 * *options.poisson) : own.shear_mpa * young / own.young_mpa;
  return {options.strut_diameter_mm.value_or(own.diameter_mm), young, shear,
          options.density_kg_m3.value_or(own.density_kg_m3)};
}

void set_up_wireframe(const Model& model, Problem& problem) {
  const WireframeOptions& options = problem.options.wireframe;
  if (options.head_length_mm < options.head_cone_mm) {
    throw InputError(strprintf("--head-length is %g, but must be at least --head-cone (%g)",
                               options.head_length_mm, options.head_cone_mm));
  }
  problem.head = {options.head_radius_mm, options.head_cone_mm, options.head_length_mm};
  problem.material = choose_material(model, options);
  problem.bed_z = bounds(model.nodes).low.z;
  for (const Vec3& node : model.nodes) {
    problem.grounded.push_back(model.grounded.empty() && node.z < problem.bed_z + kGroundBandMm);
  }
  for (const NodeId node : model.grounded) {
    check_node(model, node, "the list of grounded nodes");
    problem.grounded[node] = true;
  }
  if (const auto start = problem.options.start; start && !problem.grounded[*start]) {
    throw InputError(strprintf("--start is %d, but a wire frame must start from a node on the bed", *start));
  }
}

// A stroke has two ends, and each node of odd degree needs one.
double fewest_single_pass_strokes(const Graph& graph) {
  const Parts parts = connected_parts(graph);
  std::vector<int> odd_nodes(parts.count);
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    if (graph.degree(node) % 2 == 1) ++odd_nodes[parts.of_node[node]];
  }
  int strokes = 0;
  for (const int odd : odd_nodes) strokes += std::max(odd / 2, 1);
  return strokes;
}

Figures wireframe_floors(const Problem& problem) {
  return {{"peak_sag_mm", solve_finished_sag(problem.frame()).mm},
          {"strokes", fewest_single_pass_strokes(problem.graph)}};
}

std::unique_ptr<ProcessState> start_from_guide(const Problem& problem, std::uint64_t seed) {
  return start_wireframe(problem, seed, find_guide(problem));
}

}  // namespace

Toolpath plan_peeling(const Problem& problem) {
  return toolpath_of(problem, find_witness(problem, bottom_up_order(problem)));
}

ProcessDefinition wireframe_process() {
  return {
      .name = kWireframeName,
      .title = "Wire frame",
      .about = "Struts drawn in the air, with least sag and no collision",
      .edge_noun = "strut",
      .deposit = kStrutDeposit,
      .has_head_axes = true,
      .stands_on_grounded_nodes = true,
      .figures = {{"peak_sag_mm", "Peak sag", "mm", Better::kLower},
                  {"peak_step", "Step of the peak", ""},  // from 1
                  {"peak_node", "Node of the peak", ""},
                  {"final_sag_mm", "Sag when finished", "mm"},
                  {"mean_sag_mm", "Mean sag", "mm", Better::kLower},
                  {"peak_give_mm", "Peak give", "mm", Better::kLower},
                  {"give_step", "Step of the peak give", ""},
                  {"give_node", "Node of the peak give", ""},
                  {"travel_mm", "Travel", "mm", Better::kLower},
                  {"collisions", "Collisions", "", Better::kLower},
                  {"body_cuts", "Body cuts", "", Better::kLower},
                  {"nozzle_first", "Struts nozzle first", "", Better::kLower},
                  {"max_tilt_deg", "Max tilt", "°", Better::kLower},
                  {"rotation_deg", "Head rotation", "°", Better::kLower},
                  {"sag_floor_mm", "Sag floor", "mm"}},
      .headline = {"peak_sag_mm", "peak_give_mm", "strokes", "travel_mm", "rotation_deg"},
      .colourings = {{"sag", "sag_mm", "Sag", "mm"},
                     {"give", "give_mm", "Give", "mm"},
                     {"tilt", "tilt_deg", "Tilt", "°"}},
      .baselines = {{"peeling", plan_peeling}},
      .start = start_from_guide,
      .assess = assess_wireframe,
      .bind_options = wireframe_options,
      .is_usual_for = [](const Model& model) { return !model.edges.empty() && !is_level_model(model); },
      .set_up = set_up_wireframe,
      .check_printable = [](const Problem& problem) { bottom_up_order(problem); },
      .mends = wireframe_mends(),
      .asked_mend = [](const PlanOptions& options) { return printability_of(options).mend; },
      .floors = wireframe_floors,
      .enough_episodes = 8,
  };
}

}  // namespace pathloom
