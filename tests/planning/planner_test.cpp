#include "server/planning/planner.h"

#include <gtest/gtest.h>

#include "common/base/errors.h"
#include "common/plan/assessment.h"
#include "common/search/portable_planners.h"
#include "tests/support/small_models.h"

namespace pathloom::testing {
namespace {

PlanOptions quick(Process process, const std::string& planner) {
  PlanOptions options = options_for(process, planner);
  options.learning.rings = 3;
  options.effort = 0.4;
  return options;
}

Assessment reassess(const Plan& plan) { return assess(make_problem(plan.model, plan.options), plan.strokes); }

class EveryProcess : public ::testing::TestWithParam<Process> {
 protected:
  static std::vector<std::string> planners() {
    std::vector<std::string> names = baseline_names(GetParam());
    names.insert(names.end(), {"greedy", "exhaustive", "learned", "dqn", "global", "auto"});
    return names;
  }
};

TEST_P(EveryProcess, EveryPlannerGivesAValidPlanOnRandomGraphs) {
  for (int seed = 0; seed < 12; ++seed) {
    const bool irregular = GetParam() == Process::kWireframe && seed % 2 == 1;
    const Model model = irregular ? random_frame(10, 6, seed) : small_model(GetParam(), seed);
    for (const std::string& planner : planners()) {
      PlanOptions options = quick(GetParam(), planner);
      options.seed = seed;
      options.wireframe.regions = seed % 3 == 0;
      options.learning.shaping = seed % 4 != 2;
      if (seed % 5 == 0) options.start = 1;
      const Plan plan = make_plan(model, options);
      EXPECT_EQ(reassess(plan).faults, std::vector<std::string>{}) << planner << seed;
      EXPECT_TRUE(plan.planner == planner || planner == "auto");
    }
  }
}

TEST_P(EveryProcess, EveryPlannerTakesTheSmallestModel) {
  const Model strut{.nodes = {{0, 0, 0}, {9, 0, GetParam() == Process::kCcf ? 0.0 : 9.0}}, .edges = {{0, 1}}};
  for (const std::string& planner : planners()) {
    EXPECT_EQ(make_plan(GetParam() == Process::kLpbf ? plate(1, 1) : strut, quick(GetParam(), planner))
                  .strokes.size(),
              1);
  }
}

TEST_P(EveryProcess, TheSeedAloneDecidesThePlan) {
  const Model model = small_model(GetParam(), 1);
  for (const char* planner : {"dqn", "auto"}) {
    PlanOptions options = quick(GetParam(), planner);
    options.learning.preset = "paper";  // which leaves the most to chance
    options.starts = 3;
    options.threads = 1;
    const Toolpath alone = make_plan(model, options).strokes;
    options.threads = 3;
    EXPECT_EQ(make_plan(model, options).strokes, alone);
    options.seed = 2;
    EXPECT_TRUE(options.planner == "auto" || make_plan(model, options).strokes != alone);
  }
}

TEST_P(EveryProcess, ManyStartsKeepTheBest) {
  // A layer needs more hatches than the network is offered at once, or every start may find the same order.
  const Model model = GetParam() == Process::kLpbf ? plate(72, 70) : small_model(GetParam(), 2);
  PlanOptions options = quick(GetParam(), "dqn");
  double gain = 0;  // over two seeds, since one seed's first start can be its best
  for (options.seed = 1; options.seed <= 2; ++options.seed) {
    options.starts = 1;
    const double one = reassess(make_plan(model, options)).cost;
    options.starts = 8;
    const double many = reassess(make_plan(model, options)).cost;
    EXPECT_LE(many, one);
    gain += one - many;
  }
  EXPECT_GT(gain, 0);
}

TEST_P(EveryProcess, RefiningImprovesABaselineAndNeverMakesAPlanWorse) {
  const Model model = small_model(GetParam(), 3);
  for (const std::string& planner : planners()) {
    const Plan plan = make_plan(model, quick(GetParam(), planner)), refined = refine_plan(plan);
    EXPECT_LE(reassess(refined).cost, reassess(plan).cost) << planner;
    if (GetParam() == Process::kWireframe) {
      EXPECT_LE(figure(refined.metrics, "peak_sag_mm"), figure(plan.metrics, "peak_sag_mm") * (1 + 1e-6));
    }
    if (planner != planners().front()) continue;
    EXPECT_LT(reassess(refined).cost, reassess(plan).cost);
    EXPECT_EQ(refined.planner, planner + "+refine");
  }
}

TEST_P(EveryProcess, StoppingKeepsTheBestSoFar) {
  const Model model = small_model(GetParam(), 4);
  std::vector<Toolpath> shown;
  const PlanHooks hooks{.on_better_plan = [&](const Plan& plan) { shown.push_back(plan.strokes); },
                        .should_stop = [&] { return !shown.empty(); }};
  PlanOptions options = quick(GetParam(), "greedy");
  options.refine = true;
  const Plan plan = make_plan(model, options, hooks);
  EXPECT_EQ(plan.strokes, shown.at(0));
  EXPECT_CONTAINS(plan.notes.at(0), "was stopped");
  EXPECT_THROW(make_plan(model, quick(GetParam(), "dqn"), hooks), Cancelled);
}

TEST_P(EveryProcess, ReportsStepsAndCarriesPriorsToAnotherModel) {
  std::string priors;
  std::vector<double> similarities;
  double fraction = 0;
  const PlanHooks hooks{.on_progress = [&](const Progress& progress) { fraction = progress.fraction; },
                        .on_step =
                            [&](const StepReport& step) {
                              if (!step.returns.empty()) similarities.push_back(step.prior_similarity);
                            },
                        .priors = &priors};
  make_plan(small_model(GetParam(), 1), quick(GetParam(), "dqn"), hooks);
  EXPECT_NEAR(fraction, 1, 1e-9);
  EXPECT_EQ(similarities.at(0), 0);
  similarities.clear();
  make_plan(small_model(GetParam(), 2), quick(GetParam(), "dqn"), hooks);
  EXPECT_GT(similarities.at(0), 0);
}

INSTANTIATE_TEST_SUITE_P(All, EveryProcess, ::testing::ValuesIn(kProcesses),
                         [](const auto& info) { return process_name(info.param); });

TEST(Auto, GivesThePlanOfTheOptimiser) {
  for (const Process kind : kProcesses) {
    const Model model = small_model(kind, 1);
    EXPECT_EQ(make_plan(model, {}).strokes, make_plan(model, {.planner = "global"}).strokes);
  }
}

TEST(Auto, StoppedAtOnceStillGivesAValidWireframe) {
  int polls = 0;
  const Plan plan = make_plan(tube(8, 6), {}, {.should_stop = [&] { return ++polls > 1; }});
  EXPECT_TRUE(reassess(plan).valid());
  EXPECT_CONTAINS(plan.notes.at(0), "was stopped");
}

TEST(Baselines, AreRefusedForAnotherProcess) {
  EXPECT_EQ(message_of<InputError>([] { make_plan(tube(5, 3), {.planner = "zigzag"}); }),
            "--planner zigzag is for lpbf, but the process is wireframe");
}

}  // namespace
}  // namespace pathloom::testing
