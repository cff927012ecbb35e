#include <sstream>

#include "common/plan/assessment.h"
#include "common/search/exhaustive.h"
#include "server/bench/benchmarks.h"
#include "server/learning/dqn.h"
#include "server/system/parallel.h"

namespace pathloom {
namespace {

constexpr int kStepsBetweenAudits = 8;

// Each variant is a list of options with their values.
struct Study {
  std::string name;
  std::vector<std::string> variants;
};

std::vector<Study> all_studies() {
  Study rings{"rings", {"planner=greedy"}};
  for (int n = 2; n <= 6; ++n) {
    for (const char* planner : {"dqn", "exhaustive"})
      rings.variants.push_back("planner=" + std::string(planner) + " rings=" + std::to_string(n));
  }
  return {{"default", {""}},
          // No step stops sooner than 61 episodes, so both get the same.
          {"learning",
           {"max-episodes=61", "max-episodes=61 learning=false", "max-episodes=61 epsilon=1 learning=false"}},
          {"priors", {"prior-count=0", "prior-count=1", "prior-count=100"}},
          {"encoding", {"pattern-encoding=false", "history=false"}},
          {"discount", {"discount=exponential"}},
          {"paper", {"choice=max-q", "shaping=false", "fresh-episodes=false", "preset=paper"}},
          rings};
}

PlanOptions with_variant(PlanOptions options, const std::string& variant) {
  options.planner = "dqn";
  const std::vector<Option> bound = bind_options(options);
  std::istringstream settings(variant);
  for (std::string setting; settings >> setting;) {
    find_option(bound, setting.substr(0, setting.find('='))).set(setting.substr(setting.find('=') + 1));
  }
  return options;
}

// What the chosen move gives away against brute force's, in return.
double regret_of(ProcessState& process, const std::vector<Move>& legal, Move chosen,
                 const MoveChooser& brute_force) {
  StepReport exact;
  brute_force(process, legal, exact);
  double regret = 0;
  for (const StepReport::Candidate& candidate : exact.candidates) {
    if (candidate.node == exact.move.to) regret += candidate.value;
    if (candidate.node == chosen.to) regret -= candidate.value;
  }
  return regret;
}

Figures run_once(const BenchContext& context, const Problem& problem, std::uint64_t seed) {
  const LearningOptions& learning = problem.options.learning;
  const auto network = make_network(learning.backend);
  PriorLibrary priors = read_priors(context.hooks.priors ? *context.hooks.priors : "", problem);
  DqnChooser dqn(problem, *network, priors, seed);
  const MoveChooser brute_force = exhaustive_chooser(learning, learning.rings);
  const MoveChooser own = problem.options.planner == "dqn"      ? MoveChooser(std::ref(dqn))
                          : problem.options.planner == "greedy" ? exhaustive_chooser(learning, 1)
                                                                : brute_force;
  Stopwatch watch;
  int choices = 0, audits = 0;
  double regret = 0;
  const auto choose = [&](ProcessState& process, const std::vector<Move>& legal, StepReport& report) {
    poll_bench(context);
    watch.time([&] { own(process, legal, report); });
    if (choices++ % kStepsBetweenAudits != 0) return;
    regret += regret_of(process, legal, report.move, brute_force);
    ++audits;
  };
  const Toolpath toolpath = plan_step_by_step(*start_process(problem, seed), choose);
  const Figures learned = dqn.statistics();
  return {{"cost", assess(problem, toolpath).cost},
          {"regret", regret / std::max(audits, 1)},
          {"choice_ms", 1e3 * watch.seconds() / std::max(choices, 1)},
          {"episodes", figure(learned, "episodes_per_step")},
          {"choices_agree", figure(learned, "choices_agree")},
          {"prior_similarity", figure(learned, "mean_prior_similarity")}};
}

// Means over the seeds, with the standard deviation of cost and regret.
Figures summarise(const std::vector<Figures>& runs) {
  Figures summary;
  for (std::size_t i = 0; i < runs[0].size(); ++i) {
    double mean = 0, squares = 0;
    for (const Figures& run : runs) mean += run[i].value / runs.size();
    for (const Figures& run : runs) squares += (run[i].value - mean) * (run[i].value - mean);
    summary.push_back({runs[0][i].name, mean});
    if (i < 2) summary.push_back({runs[0][i].name + "_spread", std::sqrt(squares / (runs.size() - 1.0))});
  }
  return summary;
}

}  // namespace

std::vector<std::string> study_names() {
  std::vector<std::string> names;
  for (const Study& study : all_studies()) names.push_back(study.name);
  return names;
}

void bench_studies(const BenchContext& context) {
  for (const Model& model : models_or_examples(context, {"arch", "wheel", "gear"}, 0.5)) {
    for (const Study& study : all_studies()) {
      if (!context.only.empty() && context.only != study.name) continue;
      for (const std::string& variant : study.variants) {
        const Problem problem = make_problem(model, with_variant(context.options, variant));
        std::vector<Figures> runs(context.seeds);
        parallel_for(context.seeds, problem.options.threads,
                     [&](int i) { runs[i] = run_once(context, problem, problem.options.seed + i); });
        context.on_row({model.name, variant.empty() ? "default" : variant, summarise(runs)});
      }
    }
  }
}

}  // namespace pathloom
