// One lucky strut can decide a frame's cost, so it takes hundreds of models to tell two networks apart.
#include "common/plan/assessment.h"
#include "common/search/learned_planner.h"
#include "common/search/network_file.h"
#include "server/bench/benchmarks.h"
#include "server/planning/registry.h"
#include "server/system/parallel.h"

namespace pathloom {
namespace {

constexpr int kUnseenModels = 300, kMostDrawsForModel = 10, kModelsBetweenPolls = 8;
constexpr std::uint64_t kFirstUnseenSeed = 900000;  // the examination's seeds begin at 0

// For each seed; none if the model cannot be printed.
std::vector<double> costs_by_seed(const Model& model, const PlanOptions& options, int seeds) {
  try {
    const Problem problem = make_problem(model, options);
    const ScoringNetwork network = require_network(problem);
    const auto empty_print = start_process(problem, options.seed);
    std::vector<double> costs(seeds);
    for (int i = 0; i < seeds; ++i)
      costs[i] =
          assess(problem, plan_with_network(*empty_print->copy_with_seed(options.seed + i), network)).cost;
    return costs;
  } catch (const NoPlanError&) {
    return {};
  }
}

}  // namespace

void bench_unseen(const BenchContext& context) {
  if (!context.models.empty()) throw InputError("the suite unseen generates its models; costs takes yours");
  PlanOptions options = context.options;
  options.planner = planner_name(Planner::kLearned);
  const auto practice_model =
      options.process == "auto" ? nullptr : planning_of(options.process).practice_model;
  if (practice_model == nullptr) throw InputError("the suite unseen needs a --process that generates models");
  const int wanted = static_cast<int>(std::ceil(kUnseenModels * options.effort));
  std::vector<double> means(context.seeds);
  int planned = 0;
  for (int drawn = 0; planned < wanted && drawn < kMostDrawsForModel * wanted;) {
    poll_bench(context);
    const int count = std::min(wanted - planned, kModelsBetweenPolls);
    std::vector<std::vector<double>> of_models(count);
    parallel_for(count, options.threads, [&](int i) {
      Random random(Random(kFirstUnseenSeed + drawn + i).next());
      of_models[i] = costs_by_seed(practice_model(random), options, context.seeds);
    });
    drawn += count;
    for (const std::vector<double>& costs : of_models) {
      for (std::size_t i = 0; i < costs.size(); ++i) means[i] += costs[i];
      planned += costs.empty() ? 0 : 1;
    }
  }
  if (planned == 0) throw InputError("no generated model can be printed with these options");
  for (double& mean : means) mean /= planned;
  Figures figures = cost_with_spread(means);
  figures.push_back({"models", static_cast<double>(planned)});
  context.on_row({options.process, options.planner, figures});
}

}  // namespace pathloom
