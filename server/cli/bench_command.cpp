#include <iostream>
#include <map>
#include <nlohmann/json.hpp>

#include "common/base/errors.h"
#include "common/formats/plan_json.h"
#include "common/process/registry.h"
#include "server/bench/benchmarks.h"
#include "server/cli/model_input.h"
#include "server/cli/summary.h"
#include "server/system/files.h"

namespace pathloom {
namespace {

struct BenchArguments {
  ModelInput input;  // its first path is the suite
  BenchContext context;
  std::string priors, plots;
  bool json = false;
};

// A new heading starts wherever the study or the figures change.
void print_rows(const std::vector<BenchRow>& rows) {
  std::vector<std::vector<std::string>> table;
  for (const BenchRow& row : rows) {
    std::vector<std::string> heading{row.study}, cells{row.model + ", " + row.variant};
    for (const Figure& each : row.figures) {
      heading.push_back(figure_label(each.name));
      cells.push_back(figure_text(each.value));
    }
    if (!table.empty() && table[0] != heading) print_table(std::exchange(table, {}));
    if (table.empty()) table.push_back(heading);
    table.push_back(cells);
  }
  print_table(table);
}

int run_bench(BenchArguments& arguments) {
  const std::map<std::string, void (*)(const BenchContext&)> suites{
      {"network", bench_network}, {"steps", bench_steps},         {"fea", bench_fea},
      {"planner", bench_planner}, {"scaling", bench_scaling},     {"lattices", bench_lattices},
      {"part", bench_part},       {"composite", bench_composite}, {"reading", bench_reading},
      {"studies", bench_studies}, {"costs", bench_costs},         {"unseen", bench_unseen}};
  std::vector<std::string>& words = arguments.input.paths;
  const auto suite = suites.find(words[0]);
  if (suite == suites.end())
    throw InputError(
        "the suite is '" + words[0] +
        "', but must be network, steps, fea, planner, costs, unseen, scaling, lattices, part, composite, "
        "reading or studies");
  words.erase(words.begin());
  BenchContext& context = arguments.context;
  context.models = arguments.input.load_each();
  context.options = arguments.input.options;
  context.hooks.should_stop = interrupted;
  std::string priors = arguments.priors.empty() ? "" : read_file(arguments.priors);
  if (suite->first == "studies") context.hooks.priors = &priors;
  if (!arguments.plots.empty()) {
    if (suite->first != "studies") throw InputError("--plots is for the suite studies");
    const std::filesystem::path folder = arguments.plots;
    std::error_code ignored;
    create_directories(folder, ignored);
    check_writable(folder / "learning.svg");
    context.on_plot = [folder](const std::string& study, const std::string& svg) {
      write_file_atomically(folder / (study + ".svg"), svg);
    };
  }
  std::vector<BenchRow> rows;
  context.on_row = [&](BenchRow row) {
    std::cerr << "measured " << row.model << ", " << row.variant << '\n';
    rows.push_back(std::move(row));
  };
  suite->second(context);
  if (rows.empty()) throw InputError("--only " + context.only + " is not part of the suite " + suite->first);
  if (!arguments.json) {
    print_rows(rows);
    return kExitDone;
  }
  Json all = Json::array();
  for (const BenchRow& row : rows) {
    all.push_back({{"model", row.model}, {"variant", row.variant}, {"figures", figures_json(row.figures)}});
    if (!row.study.empty()) all.back()["study"] = row.study;
  }
  std::cout << all.dump(2, ' ', false, Json::error_handler_t::replace) << '\n';
  return kExitDone;
}

}  // namespace

Command bench_command() {
  const auto arguments = std::make_shared<BenchArguments>();
  Command command{
      "bench",
      "Measure speed, memory and quality",
      {{"suite",
        "network, steps, fea, planner, costs, unseen, scaling, lattices, part, composite, reading or "
        "studies; then models, "
        "if not generated ones",
        &arguments->input.paths, 1, 1000}},
      arguments->input.bind()};
  Option only{"only", &arguments->context.only, "Run one study, or scale one process"};
  only.choices = study_names();
  only.choices.insert(only.choices.end(), {"time", "memory", "stiffness"});  // of the suite composite
  for (const std::string& name : process_names()) only.choices.push_back(name);
  command.options.insert(command.options.begin(),
                         {only,
                          {"seeds", &arguments->context.seeds,
                           "Runs of each study, or for costs and unseen of each model", "", 2, 1000},
                          {"priors", &arguments->priors, "Start each study from the priors in this file"},
                          {"plots", &arguments->plots, "A folder for an SVG plot of each study"},
                          {"json", &arguments->json, "Print the rows as JSON"}});
  command.run = [arguments] { return run_bench(*arguments); };
  return command;
}

}  // namespace pathloom
