#include <malloc.h>

#include <fstream>
#include <numeric>

#include "common/model/examples.h"
#include "common/plan/assessment.h"
#include "common/process/registry.h"
#include "common/process/wireframe/solid_lattice.h"
#include "server/bench/benchmarks.h"
#include "server/planning/part/part_planner.h"
#include "server/system/parallel.h"

namespace pathloom {
namespace {

void reset_peak_memory() {
  malloc_trim(0);
  std::ofstream("/proc/self/clear_refs") << "5";
}

double peak_memory_mb() {
  std::ifstream status("/proc/self/status");
  for (std::string line; std::getline(status, line);) {
    if (line.starts_with("VmHWM:")) return std::stod(line.substr(6)) / 1024;
  }
  return NAN;
}

BenchRow time_plan(const BenchContext& context, const Model& model, const PlanOptions& options) {
  reset_peak_memory();
  Stopwatch watch;
  Plan plan;
  const std::clock_t began = std::clock();
  watch.time([&] { plan = make_plan(model, options, context.hooks); });
  poll_bench(context);
  BenchRow row{model.name,
               plan.planner,
               {{"size", static_cast<double>(model.edges.empty() ? model.nodes.size() : model.edges.size())},
                {"time_s", watch.seconds()},
                {"cpu_time_s", static_cast<double>(std::clock() - began) / CLOCKS_PER_SEC},
                {"memory_mb", peak_memory_mb()}}};
  const std::vector<std::string> headlines{"strokes",        "travel_mm",      "peak_sag_mm", "peak_give_mm",
                                           "final_sag_mm",   "sharp_turns",    "length_mm",   "scan_time_s",
                                           "mean_preheat_k", "mean_molten_mm2"};
  std::copy_if(
      plan.metrics.begin(), plan.metrics.end(), std::back_inserter(row.figures),
      [&](const Figure& metric) { return std::count(headlines.begin(), headlines.end(), metric.name) > 0; });
  return row;
}

}  // namespace

void bench_planner(const BenchContext& context) {
  for (const Model& model : models_or_examples(context, {"vase", "wheel", "gear"}, 1)) {
    context.on_row(time_plan(context, model, context.options));
  }
}

Figures cost_with_spread(const std::vector<double>& costs) {
  const auto count = static_cast<double>(costs.size());
  const double mean = std::accumulate(costs.begin(), costs.end(), 0.0) / count;
  double squares = 0;
  for (const double cost : costs) squares += (cost - mean) * (cost - mean);
  return {{"cost", mean}, {"cost_spread", std::sqrt(squares / (count - 1))}};
}

void bench_costs(const BenchContext& context) {
  for (const Model& model : models_or_examples(context, {"vase", "wheel", "gear"}, 1)) {
    std::vector<double> costs(context.seeds), times_s(context.seeds);
    parallel_for(context.seeds, context.options.threads, [&](int i) {
      PlanOptions options = context.options;
      options.seed += i;
      options.threads = 1;
      Stopwatch watch(CLOCK_THREAD_CPUTIME_ID);
      Plan plan;
      watch.time([&] { plan = make_plan(model, options, {.should_stop = context.hooks.should_stop}); });
      costs[i] = assess(make_problem(plan.model, options), plan.strokes).cost;
      times_s[i] = watch.seconds();
    });
    poll_bench(context);
    Figures figures = cost_with_spread(costs);
    figures.push_back({"cpu_time_s", std::accumulate(times_s.begin(), times_s.end(), 0.0) / context.seeds});
    context.on_row({model.name, context.options.planner, figures});
  }
}

void bench_scaling(const BenchContext& context) {
  PlanOptions options = context.options;
  if (planner_named(options.planner) == Planner::kAuto) options.planner = planner_name(Planner::kGlobal);
  for (const LargeExample& each : kLargeExamples) {
    if (!context.only.empty() && context.only != each.process()) continue;
    BenchRow small = time_plan(context, make_example(each.id, each.size / 10), options);
    const double small_s = figure(small.figures, "time_s");
    small.figures.push_back({"times_as_long", 1});
    context.on_row(small);
    BenchRow large = time_plan(context, make_example(each.id, each.size), options);
    large.figures.push_back({"times_as_long", figure(large.figures, "time_s") / small_s});
    context.on_row(large);
  }
}

void bench_lattices(const BenchContext& context) {
  double first_s = 0;
  for (const int cells : {8, 16, 22}) {
    BenchRow row = time_plan(context, solid_lattice(cells), context.options);
    if (first_s == 0) first_s = figure(row.figures, "cpu_time_s");
    row.figures.push_back({"times_as_long", figure(row.figures, "cpu_time_s") / first_s});
    context.on_row(row);
  }
}

void bench_part(const BenchContext& context) {
  // A frustum, so that no two layers are alike.
  const std::vector<Vec3> corners{{-3, -2, 0}, {3, -2, 0}, {0, 3, 0}, {-2, -1, 10}, {2, -1, 10}, {0, 2, 10}};
  const std::vector<Triangle> faces{{0, 2, 1}, {3, 4, 5}, {0, 1, 4}, {0, 4, 3},
                                    {1, 2, 5}, {1, 5, 4}, {2, 0, 3}, {2, 3, 5}};
  PlanOptions hatching = context.options;
  hatching.process = part_process().name;
  if (planner_named(hatching.planner) == Planner::kAuto) hatching.planner = part_process().layer_planner;
  for (const int layers : {50, 500}) {
    reset_peak_memory();
    Stopwatch watch;
    watch.time([&] {
      plan_part(
          stack_layers(corners, faces, 10.0 / layers), {.plan = hatching}, [](int, const ScannedLayer&) {},
          context.hooks);
    });
    context.on_row(
        {"Frustum",
         hatching.planner,
         {{"layers", 1.0 * layers}, {"time_s", watch.seconds()}, {"memory_mb", peak_memory_mb()}}});
  }
  // Ten times the area. The laser's time is that of the hatches alone.
  for (const double scale : {2.0, 2 * std::sqrt(10.0)}) {
    std::vector<Vec3> scaled = corners;
    for (Vec3& corner : scaled) corner = {scale * corner.x, scale * corner.y, corner.z};
    for (const std::string& planner : {std::string("interleaved"), hatching.planner}) {
      PlanOptions options = hatching;
      options.planner = planner;
      Stopwatch watch;
      Figures figures;
      watch.time([&] {
        figures = plan_part(
                      stack_layers(scaled, faces, 0.05), {.plan = options}, [](int, const ScannedLayer&) {},
                      context.hooks)
                      .figures;
      });
      const double scan_s = figure(figures, "hatch_time_s");
      context.on_row({scale == 2 ? "Frustum" : "Frustum × 10",
                      planner,
                      {{"time_s", watch.seconds()},
                       {"hatch_time_s", scan_s},
                       {"share_of_scan_time", watch.seconds() / scan_s},
                       {"mean_preheat_k", figure(figures, "mean_preheat_k")}}});
    }
  }
  Model square{.name = "Square"};
  for (int row = 0; row < 1000; ++row) {
    for (int column = 0; column < 1000; ++column) square.nodes.push_back({0.05 * column, 0.05 * row, 0});
  }
  context.on_row(time_plan(context, square, context.options));
}

}  // namespace pathloom
