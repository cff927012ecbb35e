#include "common/process/problem.h"

#include <cstdio>
#include <sstream>

#include "common/model/errors.h"
#include "common/model/text.h"

namespace pathloom {
namespace {

constexpr double kGroundBandMm = 1;

void check_node(const Model& model, NodeId node, const char* role) {
  if (node >= 0 && node < model.nodes.size()) return;
  throw InputError(
      strprintf("%s names node %d, but the model's nodes are 0 to %zu", role, node, model.nodes.size() - 1));
}

// The constants that the paper leaves out are those of its authors' release.
void use_published_method(LearningOptions& options) {
  options.choice = "max-q";
  options.discount = "gaussian";
  options.shaping = options.fresh_episodes = options.move_values = false;
  options.patience = 5;
  options.learning_rate = 5e-4;
  options.gamma = 0.98;
  options.epsilon = 0.5;
  options.target_sync = 10;
  options.replay_size = 500;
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

std::vector<EdgeId> parse_edge_list(const Model& model, const Graph& graph, std::string list,
                                    const char* flag) {
  std::replace(list.begin(), list.end(), ',', ' ');
  std::istringstream words(list);
  std::vector<EdgeId> edges;
  for (std::string word; words >> word;) {
    int a = 0, b = 0, used = 0;
    if (std::sscanf(word.c_str(), "%9d-%9d%n", &a, &b, &used) != 2 || used != word.size()) {
      throw InputError(
          strprintf("%s has '%s', but must list edges by their nodes, as in 3-7,7-9", flag, word.c_str()));
    }
    check_node(model, a, flag);
    check_node(model, b, flag);
    edges.push_back(graph.find_edge(a, b));
    if (edges.back() == kNone)
      throw InputError(strprintf("%s has %d-%d, but no edge joins those nodes", flag, a, b));
  }
  return edges;
}

void set_up_fibre(const Model& model, Problem& problem) {
  const FibreOptions& options = problem.options.ccf;
  if (options.closed_loop && options.dead_ends == "cut") {
    throw InputError("--closed-loop cannot go with --dead-ends cut: a cut fibre is no loop");
  }
  problem.passes.resize(problem.graph.edge_count());
  for (const EdgeId edge : parse_edge_list(model, problem.graph, options.single_pass, "--single-pass")) {
    problem.passes[edge].most = 1;
  }
  for (const EdgeId edge : parse_edge_list(model, problem.graph, options.double_pass, "--double-pass")) {
    if (problem.passes[edge].most == 1) {
      throw InputError(strprintf("edge %d-%d is in both --single-pass and --double-pass", model.edges[edge].a,
                                 model.edges[edge].b));
    }
    problem.passes[edge].least = 2;
  }
}

void set_up_metal(const Model& model, Problem& problem) {
  const MetalOptions& options = problem.options.lpbf;
  if (options.melting_k <= options.ambient_k) {
    throw InputError(
        strprintf("--melting is %g, but must be above --ambient (%g)", options.melting_k, options.ambient_k));
  }
  problem.grid = CellGrid(model.nodes);
  problem.graph = Graph(model.nodes, problem.grid.edges());
}

}  // namespace

std::string process_name(Process process) {
  return process == Process::kWireframe ? "wireframe" : process == Process::kCcf ? "ccf" : "lpbf";
}

Process parse_process(std::string_view name) {
  for (const Process process : {Process::kWireframe, Process::kCcf, Process::kLpbf}) {
    if (name == process_name(process)) return process;
  }
  throw InputError("the process is '" + std::string(name) + "', but must be wireframe, ccf or lpbf");
}

Process guess_process(const Model& model) {
  if (model.edges.empty()) return Process::kLpbf;
  const Vec3 size = bounds(model.nodes).size();
  return size.z <= 1e-4 * norm(size) ? Process::kCcf : Process::kWireframe;
}

void check_options(PlanOptions options) {
  for (const Option& option : bind_options(options)) option.check();
}

Problem make_problem(const Model& model, const PlanOptions& options) {
  check_options(options);
  Problem problem;
  problem.options = options;
  if (options.learning.preset == "paper") use_published_method(problem.options.learning);
  if (model.nodes.empty()) throw InputError("the model has no nodes");
  problem.process = options.process == "auto" ? guess_process(model) : parse_process(options.process);
  problem.options.process = process_name(problem.process);
  problem.graph = Graph(model.nodes, model.edges);
  if (options.start) check_node(model, *options.start, "--start");
  if (problem.process == Process::kLpbf) {
    set_up_metal(model, problem);
    return problem;
  }
  if (model.edges.empty()) {
    throw InputError("the model has no edges, which " + problem.options.process +
                     " needs; is its edge file missing?");
  }
  if (options.start && problem.graph.degree(*options.start) == 0) {
    throw InputError(strprintf("--start is %d, but no edge meets that node", *options.start));
  }
  for (const Triangle& triangle : model.triangles) {
    for (const NodeId corner : triangle) check_node(model, corner, "a face");
  }
  problem.triangles = model.triangles;
  if (problem.process == Process::kWireframe) {
    set_up_wireframe(model, problem);
  } else {
    set_up_fibre(model, problem);
  }
  return problem;
}

}  // namespace pathloom
