#include "server/training/training.h"

#include <gtest/gtest.h>

#include "common/model/examples.h"
#include "common/search/learned_planner.h"
#include "common/search/network_file.h"
#include "server/training/critic.h"
#include "tests/learning/unseen_model.h"
#include "tests/support/small_models.h"

namespace pathloom::testing {
namespace {

TEST(PracticeFrames, ComeInEveryKindAndMostCanBePrinted) {
  std::map<std::string, int> printed_less_refused;
  for (int number = 0; number < 60; ++number) {
    const Model model = unseen_model(Process::kWireframe, number);
    const std::string refusal =
        message_of<NoPlanError>([&] { make_plan(model, options_for(Process::kWireframe, "peeling")); });
    printed_less_refused[model.name] += refusal.empty() ? 1 : -1;
  }
  EXPECT_EQ(printed_less_refused.size(), 8);
  for (const auto& [kind, surplus] : printed_less_refused) EXPECT_GT(surplus, 0) << kind;
}

TEST(CostInSight, EndsAsTheCostLessAConstant) {
  for (const Process kind : kProcesses) {
    const Problem problem = make_problem(unseen_model(kind, 1), options_for(kind));
    std::vector<double> costs, offsets;
    for (int seed = 1; seed <= 4; ++seed) {
      const auto print = start_process(problem, seed);
      plan_with_network(*print, untrained_network(process_name(kind), print->fact_names(), seed));
      const CostInSight seen = print->cost_in_sight();
      costs.push_back(print->cost_so_far().value_or(0));
      offsets.push_back(costs.back() - seen.summed - seen.peaks[0] - seen.peaks[1]);
    }
    const auto range = [](const std::vector<double>& all) {
      return std::ranges::max(all) - std::ranges::min(all);
    };
    EXPECT_LT(range(offsets), 0.05 * range(costs)) << process_name(kind);
  }
}

TEST(Training, ImprovesOnAnUntrainedNetworkByEveryMethod) {
  for (const char* method : {"policy-gradient", "evolution", "imitation", "q-learning"}) {
    const TrainedNetwork trained = train_network({}, {.process = "ccf", .effort = 0.02}, {.method = method});
    EXPECT_LT(trained.cost, 0.5 * trained.curve[0].cost) << method;
    EXPECT_TRUE(trained.network.training.starts_with(method));
  }
}

constexpr int kDraws = 10, kCostly = 4;

// The advantages in a plan whose cost rises by `extra` after one draw, where that of earlier plans did not.
std::vector<float> advantages_after(CostInSight extra, const Syllabus& syllabus, int edges) {
  const auto plan_that_pays = [&](CostInSight paid) {
    DrawnPlan plan{.cost = {1 + paid.summed, paid.peaks}};
    for (int i = 0; i < kDraws; ++i) {
      const double done = 1.0 * i / kDraws;
      const CostInSight so_far = i > kCostly ? paid : CostInSight{};
      plan.draws.push_back({.situation = {0}, .done = done, .cost = {done + so_far.summed, so_far.peaks}});
    }
    return plan;
  };
  ScoringNetwork critic = untrained_critic({{"a fact"}, {"a fact"}}, 1);
  std::ranges::fill(critic.moves.weights, 0.0F);
  LessonRecord record;
  EXPECT_TRUE(record.judge(plan_that_pays({}), critic, syllabus, edges).empty())
      << "there is nothing to compare with";
  record.judge(plan_that_pays({}), critic, syllabus, edges);
  std::vector<float> advantages;
  for (const JudgedDraw& judged : record.judge(plan_that_pays(extra), critic, syllabus, edges))
    advantages.push_back(judged.advantage);
  return advantages;
}

void expect_blame_that_fades_by(const std::vector<float>& advantages, double factor) {
  ASSERT_EQ(advantages.size(), kDraws);
  EXPECT_LT(advantages[kCostly], -1);
  EXPECT_NEAR(advantages[kCostly - 1] / advantages[kCostly], factor, 0.01);
  for (int i = kCostly + 1; i < kDraws; ++i) EXPECT_NEAR(advantages[i] / advantages[kCostly], 0, 0.01);
}

TEST(Critic, BlamesTheDrawsBeforeARiseInCostAndNotThoseAfter) {
  expect_blame_that_fades_by(advantages_after({50}, {.credit = 0.5}, kDraws), 0.5);
  expect_blame_that_fades_by(advantages_after({50}, {.credit = 0.5, .horizon_edges = 1}, kDraws),
                             0.5 / std::exp(1));
}

TEST(Critic, BlamesANewPeakOnTheDrawsOfTheLastEightyEdgesWhateverTheCredit) {
  expect_blame_that_fades_by(advantages_after({.peaks = {50, 0}}, {.credit = 0}, 80 * kDraws),
                             1 / std::exp(1));
}

TEST(Training, DependsOnTheSeedAndNotOnTheThreads) {
  for (const Process kind : kProcesses) {
    const auto weights = [&](int seed, int threads) {
      const PlanOptions options{
          .process = process_name(kind), .seed = seed, .effort = 0.01, .threads = threads};
      const TrainedNetwork trained = train_network({small_model(kind, 1)}, options, {.from = "scratch"});
      // The curve also shows the stages that did not improve on the best network.
      std::vector<float> all = trained.network.moves.weights;
      for (const TrainingPoint& point : trained.curve) all.push_back(static_cast<float>(point.cost));
      return all;
    };
    const std::vector<float> first = weights(1, 1);
    EXPECT_EQ(weights(1, 3), first);
    EXPECT_NE(weights(2, 3), first);
  }
}

TEST(Training, GivesALinearModelHiddenUnitsThatLearn) {
  PlanOptions options{.process = "ccf", .effort = 0.03};
  const TrainedNetwork linear = train_network({}, options, {.method = "none", .linear = true});
  EXPECT_EQ(linear.network.moves.weights.back(), 0);
  options.learning.network = write_network(linear.network);
  const TrainedNetwork whole = train_network({}, options, {.method = "policy-gradient"});
  EXPECT_NEAR(whole.curve[0].cost, linear.cost, 0.02 * linear.cost) << "at first they have no say";
  EXPECT_NE(whole.network.moves.weights.back(), 0);
}

TEST(Evolution, CanLeaveTheHiddenUnitsInputsAlone) {
  const PlanOptions options{.process = "ccf", .effort = 0.02};
  const PlanHooks hooks;
  School school({}, options, hooks, false);
  const ScoringNetwork start = untrained_network("ccf", school.lessons()[0].empty_print->fact_names(), 1);
  evolve(school, start, Evolving::kLastLayer);
  const std::vector<float>&before = start.moves.weights, &after = school.result().network.moves.weights;
  for (std::size_t i = 0; i < before.size(); ++i) {
    const bool is_in_last_layer =
        i < start.moves.facts_in_row || i + start.moves.layers.back() >= before.size();
    EXPECT_EQ(after[i] != before[i], is_in_last_layer) << "weight " << i;
  }
}

TEST(Training, GoesOnWithTheUsersModelsAndWeightsOfTheCost) {
  const Model wheel = make_example("wheel", 0.5);
  PlanOptions options{.planner = "learned", .effort = 0.1, .ccf = {.turn_weight = 0.02}};
  const double shipped_mm = figure(make_plan(wheel, options).metrics, "length_mm");
  const TrainedNetwork trained = train_network({wheel}, options);
  EXPECT_CONTAINS(trained.network.training, "; then evolution on 1 given model");
  options.learning.network = write_network(trained.network);
  EXPECT_LT(figure(make_plan(wheel, options).metrics, "length_mm"), shipped_mm);
}

TEST(Training, KeepsItsBestNetworkWhenStopped) {
  double fraction = 0;
  const PlanHooks hooks{.on_progress = [&](const Progress& progress) { fraction = progress.fraction; },
                        .should_stop = [&] { return fraction > 0.3; }};
  const TrainedNetwork trained =
      train_network({}, {.process = "ccf", .effort = 0.02}, {.method = "evolution"}, hooks);
  EXPECT_LT(trained.cost, trained.curve[0].cost);
  EXPECT_CONTAINS(trained.network.training, "stopped early");
}

}  // namespace
}  // namespace pathloom::testing
