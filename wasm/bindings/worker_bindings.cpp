// What workers call: reading, checking, previews, planning and assessment.
#include <emscripten/bind.h>

#include <nlohmann/json.hpp>

#include "common/base/errors.h"
#include "common/editing/floors.h"
#include "common/editing/opened_files.h"
#include "common/editing/path_steps.h"
#include "common/editing/preview_session.h"
#include "common/formats/model_reader.h"
#include "common/formats/plan_json.h"
#include "common/formats/waypoint_csv.h"
#include "common/model/examples.h"
#include "common/plan/assessment.h"
#include "common/search/portable_planners.h"
#include "wasm/bindings/js_files.h"
#include "wasm/bindings/outcome.h"

namespace pathloom {
namespace {

Json solid_json(const Solid& solid) {
  return {{"process", solid.process},
          {"layers", solid.layer_count},
          {"height_mm", solid.height_mm},
          {"layer", solid.layer ? Json(*solid.layer) : Json()}};
}

// `turn` is for a graph. A solid is turned before it is read, by makePlate.
val read_files(const val& files, const std::string& options_json, const val& turn) {
  std::vector<NamedBytes> named;
  for (const val& file : emscripten::vecFromJSArray<val>(files)) named.push_back(file_of(file));
  const PageImportOptions options = read_import_options(options_json);
  OpenedFiles opened = open_files(named, options.import, options.thickness_mm);
  Model& model = opened.loaded.model;
  if (!opened.solid && !turn.isNull()) turn_graph(model, turn_of(turn));
  const bool is_closed_mesh = encloses_volume(model);
  const std::optional<double> strut_mm = is_closed_mesh ? strut_length_to_rebuild(model) : std::nullopt;
  val result = js_of({{"warnings", opened.loaded.warnings},
                      {"solid", opened.solid ? solid_json(*opened.solid) : Json()},
                      {"is_closed_mesh", is_closed_mesh},
                      {"strut_length_mm", strut_mm ? Json(*strut_mm) : Json()}});
  result.set("model", write_model_json(model));
  return result;
}

std::string example_json(const std::string& id, double size) {
  return write_model_json(make_example(id, size));
}

val check_printable(const std::string& model_json, const std::string& options_json) {
  Problem problem = make_problem(read_model_json(model_json), read_plan_options(options_json));
  // Whether it can be printed does not depend on the planner, and a network's would rehearse the whole print.
  problem.options.planner = planner_name(Planner::kGreedy);
  start_process(problem, problem.options.seed);
  return js_of(figures_json(metric_floors(problem)));
}

val step_value(const StepReport& report) {
  val step = val::object(), candidates = val::array();
  for (const StepReport::Candidate& candidate : report.candidates) {
    val entry = val::object();
    entry.set("node", candidate.node);
    entry.set("value", candidate.value);
    candidates.call<void>("push", entry);
  }
  step.set("step", report.step);
  step.set("from", report.move.from);
  step.set("to", report.move.to);
  step.set("axis", array_of(report.axis));
  step.set("fraction", report.fraction_done);
  step.set("candidates", candidates);
  return step;
}

std::string plan_here(const std::string& model_json, const std::string& options_json, const val& on_step) {
  Plan plan{read_model_json(model_json)};
  const Problem problem = make_problem(plan.model, read_plan_options(options_json));
  plan.options = problem.options;
  plan.planner = plan.options.planner;
  plan.strokes = run_portable_planner(problem, plan.planner, [&](const StepReport& report) {
    on_step.call<void>("call", val::null(), step_value(report));
  });
  Assessment assessment = assess(problem, plan.strokes);
  if (!assessment.valid())
    throw NoPlanError(plan.planner + " found no valid plan: " + assessment.faults.front());
  plan.metrics = std::move(assessment.metrics);
  plan.statistics = {{"cost", assessment.cost}};
  plan.warnings = std::move(assessment.warnings);
  return write_plan_json(plan);
}

class Previewer {
 public:
  void open(const std::string& model_json, const std::string& options_json) {
    if (session_ && model_json == model_json_ && session_->adjust(options_json)) return;
    session_.reset();
    session_.emplace(model_json, options_json);
    model_json_ = model_json;
  }
  val pattern(NodeId node, NodeId reference) {
    return js_from_json(session_.value().pattern(node, reference));
  }
  val walk(const std::string& action, int argument) {
    return js_from_json(session_.value().walk(action, argument));
  }

 private:
  std::string model_json_;
  std::optional<PreviewSession> session_;
};

class Inspector {
 public:
  val open(const std::string& plan_json) {
    Plan plan = read_plan_json(plan_json);
    problem_ = make_problem(plan.model, plan.options);
    plan_ = std::move(plan);
    steps_ = path_steps(plan_.strokes, problem_.process);
    const Box box = bounds(plan_.model.nodes);
    const Vec3 size = box.size();
    return js_of({{"name", plan_.model.name},
                  {"summary", plan_summary_json(plan_)},
                  {"options", option_values_json(bind_options(plan_.options))},
                  {"nodes", plan_.model.nodes.size()},
                  {"edges", plan_.model.edges.size()},
                  {"low_mm", {box.low.x, box.low.y, box.low.z}},
                  {"size_mm", {size.x, size.y, size.z}},
                  {"steps", steps_.size()},
                  {"layers_mm", layer_heights_mm(steps_, plan_.model.nodes)}});
  }

  val assessment() {
    const Assessment measured = assess(problem_, plan_.strokes);
    val result = js_of({{"faults", measured.faults},
                        {"warnings", measured.warnings},
                        {"cost", measured.cost},
                        {"metrics", figures_json(measured.metrics)},
                        {"floors", figures_json(measured.valid() ? metric_floors(problem_) : Figures{})}});
    val series = val::object();
    for (const Series& one : measured.series) {
      series.set(one.name, typed_array(std::vector<float>(one.values.begin(), one.values.end())));
    }
    result.set("series", series);
    return result;
  }

  // Three numbers a node, in mm, after that many steps of a valid plan of a frame.
  val displacements(int steps) {
    std::vector<EdgeId> struts;
    for (int i = 0; i < steps && i < steps_.size(); ++i) {
      struts.push_back(problem_.graph.find_edge(steps_[i].from, steps_[i].to));
    }
    std::vector<float> flat;
    for (const Vec3& moved : solve_displacements(problem_.frame(), struts)) {
      for (const int axis : {0, 1, 2}) flat.push_back(moved[axis]);
    }
    return typed_array(flat);
  }

  std::string model_json() { return write_model_json(plan_.model); }
  std::string waypoint_csv() { return write_waypoint_csv(plan_); }

 private:
  Plan plan_;
  Problem problem_;
  std::vector<PathStep> steps_;
};

}  // namespace

EMSCRIPTEN_BINDINGS(worker) {
  emscripten::function("readFiles", guarded<&read_files>);
  emscripten::function("makeExample", guarded<&example_json>);
  emscripten::function("checkPrintable", guarded<&check_printable>);
  emscripten::function("plan", guarded<&plan_here>);

  emscripten::class_<Previewer>("Previewer")
      .constructor<>()
      .function("open", guarded<&Previewer::open>)
      .function("pattern", guarded<&Previewer::pattern>)
      .function("walk", guarded<&Previewer::walk>);

  emscripten::class_<Inspector>("Inspector")
      .constructor<>()
      .function("open", guarded<&Inspector::open>)
      .function("assessment", guarded<&Inspector::assessment>)
      .function("displacements", guarded<&Inspector::displacements>)
      .function("modelJson", guarded<&Inspector::model_json>)
      .function("waypointCsv", guarded<&Inspector::waypoint_csv>);
}

}  // namespace pathloom
