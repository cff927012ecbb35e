#include <gtest/gtest.h>

#include "common/model/examples.h"
#include "common/plan/assessment.h"
#include "common/process/wireframe/forecast.h"
#include "common/process/wireframe/strut_order.h"
#include "common/search/learned_planner.h"
#include "common/search/portable_planners.h"
#include "server/learning/perceptron_gradient.h"
#include "server/planning/registry.h"
#include "server/training/critic.h"
#include "server/training/training.h"
#include "tests/support/small_models.h"

namespace pathloom::testing {
namespace {

double cost_of_plan(const Model& model, const PlanOptions& options) {
  return assess(make_problem(model, options), make_plan(model, options).strokes).cost;
}

// From a seed that no training draws its models from.
Model unseen_model(Process process, int number) {
  Random random(777000 + number);
  return planning_of(process_name(process)).practice_model(random);
}

TEST(ScoringNetwork, ScoresAsLibTorchDoesWhoseGradientIsTheSlopeOfTheScores) {
  constexpr int kRows = 40, kFacts = 7;
  Perceptron perceptron = untrained_network("", {std::vector<std::string>(kFacts)}, 3).moves;
  Random random(5);
  std::vector<float> facts(kRows * kFacts), slopes(kRows), tuned, torch(kRows),
      gradient(perceptron.weights.size());
  for (float& fact : facts) fact = static_cast<float>(random.uniform(-2, 2));
  for (float& slope : slopes) slope = static_cast<float>(random.uniform(-1, 1));
  differentiate_with_torch({kRows, kFacts, Perceptron::kUnits, perceptron.weights.data(), facts.data(),
                            slopes.data(), torch.data(), gradient.data()});
  perceptron.score(facts, tuned);
  for (int row = 0; row < kRows; ++row) EXPECT_NEAR(tuned[row], torch[row], 1e-5);

  constexpr float kStep = 1e-3;
  std::vector<float> moved;
  for (std::size_t i = 0; i < gradient.size(); ++i) {
    Perceptron nudged = perceptron;
    nudged.weights[i] += kStep;
    nudged.score(facts, moved);
    double slope = 0;
    for (int row = 0; row < kRows; ++row) slope += slopes[row] * (moved[row] - tuned[row]) / kStep;
    EXPECT_NEAR(gradient[i], slope, 0.1) << "weight " << i;
  }
}

TEST(Learned, MakesAValidPlanWithAnyWeightsAndEstimatesItsCost) {
  for (const Process kind : kProcesses) {
    for (int seed = 1; seed <= 8; ++seed) {
      PlanOptions options = options_for(kind);
      options.ccf.closed_loop = seed % 2 == 0;
      if (seed % 3 == 0) options.start = 1;
      if (seed % 4 == 0) options.lpbf.max_stroke_mm = 0.2;
      const Problem problem = make_problem(small_model(kind, seed), options);
      const auto print = start_process(problem, seed);
      const Assessment assessment = assess(
          problem, plan_with_network(*print, untrained_network(options.process, print->fact_names(), seed)));
      ASSERT_TRUE(assessment.valid()) << options.process << ": " << assessment.faults[0];
    }
    const Problem problem = make_problem(unseen_model(kind, 1), options_for(kind));
    const auto print = start_process(problem, 1);
    const double cost = assess(problem, plan_with_network(*print, require_network(problem))).cost;
    EXPECT_NEAR(*print->cost_so_far(), cost, kind == Process::kLpbf ? 0.2 * cost : 0.03)
        << process_name(kind);
  }
}

TEST(Learned, BeatsBruteForceAndOwesNothingToShaping) {
  for (const Process kind : kProcesses) {
    int wins = 0;
    for (int number = 0; number < 6; ++number) {
      const Model model = unseen_model(kind, number);
      PlanOptions options = options_for(kind, "learned");
      const double cost = cost_of_plan(model, options);
      wins += cost < cost_of_plan(model, options_for(kind, "exhaustive")) ? 1 : 0;
      options.learning.shaping = false;
      EXPECT_EQ(cost_of_plan(model, options), cost);
    }
    EXPECT_GE(wins, 5) << process_name(kind);
  }
}

TEST(Learned, SpendsStrokesOnSagAsTheirWeightAsks) {
  std::array<double, 2> strokes{}, log_sags{};
  for (int number = 0; number < 20; ++number) {
    for (const int dear : {0, 1}) {
      PlanOptions options = options_for(Process::kWireframe, "learned");
      options.wireframe.stroke_weight = dear == 1 ? 3 : 0.1;
      const Plan plan = make_plan(unseen_model(Process::kWireframe, number), options);
      strokes[dear] += figure(plan.metrics, "strokes");
      log_sags[dear] += std::log(figure(plan.metrics, "peak_sag_mm"));
    }
  }
  EXPECT_LT(strokes[1], strokes[0]);
  EXPECT_GT(log_sags[1], log_sags[0]);
}

TEST(Forecast, HasTheWorstThatIsStillToCome) {
  const Problem problem = make_problem(make_example("arch", 0.3), options_for(Process::kWireframe));
  const std::vector<Move> order = nearest_first_order(problem);
  const std::vector<Forecast> forecasts = forecast_deflection(problem, order);
  const DeflectionHistory history = follow_deflection(problem, order);
  ASSERT_EQ(forecasts.size(), order.size() + 1);
  Deflection worst;
  for (std::size_t printed = order.size(); printed-- > 0;) {
    worst.include({history.sags[printed].mm, history.gives_mm[printed]});
    EXPECT_NEAR(forecasts[printed].worst.sag_mm, worst.sag_mm, 1e-3 * worst.sag_mm);
    EXPECT_NEAR(forecasts[printed].worst.give_mm, worst.give_mm, 1e-3 * worst.give_mm);
  }
  EXPECT_LT(forecasts[0].lasting_sag_mm, forecasts[0].worst.sag_mm);
  EXPECT_GT(forecasts[0].lasting_sag_mm, history.sags.back().mm)
      << "an open arch sags more than a closed one";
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

TEST(Learned, ReportsEveryStepOfItsPath) {
  for (const Process kind : kProcesses) {
    std::vector<NodeId> reported, printed;
    const Toolpath toolpath = run_portable_planner(make_problem(small_model(kind, 2), options_for(kind)),
                                                   "learned", [&](const StepReport& report) {
                                                     EXPECT_EQ(report.step, reported.size());
                                                     reported.push_back(report.move.to);
                                                   });
    for (const Stroke& stroke : toolpath)
      printed.insert(printed.end(), stroke.nodes.begin() + (kind == Process::kLpbf ? 0 : 1),
                     stroke.nodes.end());
    EXPECT_EQ(reported, printed);
  }
}

TEST(Dqn, PlansBetterFromTheTrainedNetworkThanWithoutLearning) {
  for (const char* id : {"vase", "wheel", "gear"}) {
    const Model model =
        make_example(id, id == std::string("wheel") ? 2 : 0.5);  // larger than any in training
    EXPECT_LT(cost_of_plan(model, {.planner = "dqn"}),
              cost_of_plan(model, {.planner = "dqn", .learning = {.learning = false}}))
        << id;
  }
}

TEST(NetworkFile, SurvivesItsTextAndRefusesAnUnsuitableOne) {
  const Model wheel = make_example("wheel", 0.2);
  ScoringNetwork network = require_network(make_problem(wheel, {}));
  const std::string text = write_network(network);
  EXPECT_EQ(read_network(text).moves.weights, network.moves.weights);
  EXPECT_EQ(read_network(text).jumps.weights, network.jumps.weights);

  const auto refusal = [](const Model& model, const std::string& given) {
    return message_of<InputError>(
        [&] { make_plan(model, {.planner = "learned", .learning = {.network = given}}); });
  };
  const auto changed = [&](const std::string& from, const std::string& to) {
    return std::string(text).replace(text.find(from), from.size(), to);
  };
  EXPECT_EQ(refusal(wheel, text), "");
  EXPECT_CONTAINS(refusal(plate(5, 5), text), "trained for ccf, but the process is lpbf");
  EXPECT_CONTAINS(refusal(wheel, "README.md"), "is not the text of a trained network");
  EXPECT_CONTAINS(refusal(wheel, "[1]"), "not one that pathloom train wrote");
  EXPECT_CONTAINS(refusal(wheel, changed("\"version\": 1", "\"version\": 2")), "has version 2");
  EXPECT_CONTAINS(refusal(wheel, changed("\"weights\": [", "\"weights\": [1,")), "its facts need");
  EXPECT_CONTAINS(refusal(wheel, changed("share done", "share left")), "other facts");
  network.moves.weights[0] = 1e30;
  EXPECT_CONTAINS(refusal(wheel, write_network(network)), "beyond a million");
}

TEST(Training, ImprovesOnAnUntrainedNetworkByEveryMethod) {
  for (const char* method : {"policy-gradient", "evolution", "imitation", "q-learning"}) {
    const TrainedNetwork trained = train_network({}, {.process = "ccf", .effort = 0.02}, {.method = method});
    EXPECT_LT(trained.cost, 0.5 * trained.curve[0].cost) << method;
    EXPECT_TRUE(trained.network.training.starts_with(method));
  }
}

TEST(Critic, BlamesTheDrawsBeforeARiseInCostAndNotThoseAfter) {
  constexpr int kDraws = 10, kCostly = 4;
  const auto plan_that_pays = [&](double extra) {
    DrawnPlan plan{.cost = {1 + extra}};
    for (int i = 0; i < kDraws; ++i) {
      const double done = 1.0 * i / kDraws;
      plan.draws.push_back({.situation = {0}, .done = done, .cost = {done + (i > kCostly ? extra : 0)}});
    }
    return plan;
  };
  ScoringNetwork critic = untrained_critic({{"a fact"}, {"a fact"}}, 1);
  std::ranges::fill(critic.moves.weights, 0.0F);
  LessonRecord record;
  EXPECT_TRUE(record.judge(plan_that_pays(0), critic, 0.5, kDraws).empty())
      << "there is nothing to compare with";
  record.judge(plan_that_pays(0), critic, 0.5, kDraws);
  const std::vector<JudgedDraw> judged = record.judge(plan_that_pays(50), critic, 0.5, kDraws);
  ASSERT_EQ(judged.size(), kDraws);
  EXPECT_LT(judged[kCostly].advantage, -1);
  EXPECT_NEAR(judged[kCostly - 1].advantage / judged[kCostly].advantage, 0.5, 0.01);
  for (int i = kCostly + 1; i < kDraws; ++i)
    EXPECT_NEAR(judged[i].advantage / judged[kCostly].advantage, 0, 0.01);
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
