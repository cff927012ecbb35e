#include <gtest/gtest.h>

#include "common/model/examples.h"
#include "common/plan/assessment.h"
#include "common/process/wireframe/guide.h"
#include "common/search/learned_planner.h"
#include "common/search/network_file.h"
#include "common/search/portable_planners.h"
#include "server/learning/perceptron_gradient.h"
#include "tests/learning/unseen_model.h"
#include "tests/support/small_models.h"

namespace pathloom::testing {
namespace {

double cost_of_plan(const Model& model, const PlanOptions& options) {
  return assess(make_problem(model, options), make_plan(model, options).strokes).cost;
}

void expect_scores_and_slopes_of_torch(const Layers& layers) {
  constexpr int kRows = 40, kFacts = 7;
  Perceptron perceptron = untrained_network("", {std::vector<std::string>(kFacts)}, 3, layers).moves;
  Random random(5);
  std::vector<float> facts(kRows * kFacts), slopes(kRows), tuned, torch(kRows),
      gradient(perceptron.weights.size());
  for (float& fact : facts) fact = static_cast<float>(random.uniform(-2, 2));
  for (float& slope : slopes) slope = static_cast<float>(random.uniform(-1, 1));
  differentiate_with_torch({kRows, kFacts, std::ssize(gradient), std::ssize(layers), layers.data(),
                            perceptron.weights.data(), facts.data(), slopes.data(), torch.data(),
                            gradient.data()});
  perceptron.score(facts, tuned);
  for (int row = 0; row < kRows; ++row) EXPECT_NEAR(tuned[row], torch[row], 1e-5);

  std::vector<float> moved;
  for (std::size_t i = 0; i < gradient.size(); ++i) {
    const auto error_for = [&](float step) {
      Perceptron nudged = perceptron;
      nudged.weights[i] += step;
      nudged.score(facts, moved);
      double slope = 0;
      for (int row = 0; row < kRows; ++row) slope += slopes[row] * (moved[row] - tuned[row]) / step;
      return std::abs(slope - gradient[i]);
    };
    // A step to one side may pass the kink of a rectifier.
    EXPECT_LT(std::min(error_for(1e-3), error_for(-1e-3)), 0.05) << "weight " << i;
  }
}

TEST(ScoringNetwork, ScoresAsLibTorchDoesWhoseGradientIsTheSlopeOfTheScores) {
  expect_scores_and_slopes_of_torch({32});
  expect_scores_and_slopes_of_torch({64, 32, 32});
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

TEST(Learned, SavesStrokesWhenTheyAreDearAndKeepsToTheRehearsedSag) {
  constexpr int kFrames = 20;
  std::array<double, 2> strokes{}, logs_over_rehearsed{};
  for (int number = 0; number < kFrames; ++number) {
    const Model model = unseen_model(Process::kWireframe, number);
    PlanOptions options = options_for(Process::kWireframe, "learned");
    const Problem problem = make_problem(model, options);
    const double rehearsed_mm =
        figure(assess(problem, toolpath_of(problem, find_guide(problem))).metrics, "peak_sag_mm");
    for (const int dear : {0, 1}) {
      options.wireframe.stroke_weight = dear == 1 ? 3 : 0.1;
      const Plan plan = make_plan(model, options);
      strokes[dear] += figure(plan.metrics, "strokes");
      logs_over_rehearsed[dear] += std::log(figure(plan.metrics, "peak_sag_mm") / rehearsed_mm);
    }
  }
  EXPECT_LT(strokes[1], 0.97 * strokes[0]);
  for (const double logs : logs_over_rehearsed) EXPECT_LT(std::exp(logs / kFrames), 1.05);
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
  EXPECT_CONTAINS(refusal(wheel, changed("\"weights\": [", "\"weights\": [1,")), "its facts and layers need");
  EXPECT_CONTAINS(refusal(wheel, changed("[32]", "[32, 32]")), "its facts and layers need");
  EXPECT_CONTAINS(refusal(wheel, changed("[32]", "[]")), "layers' is empty");
  for (const std::string units : {"0", "33", "32.5", "-32", "160"})
    EXPECT_CONTAINS(refusal(wheel, changed("[32]", "[" + units + "]")), "has " + units + " units");
  EXPECT_EQ(refusal(wheel, changed("\"layers\": [32],", "")), "") << "one layer need not be stated";
  EXPECT_CONTAINS(refusal(wheel, changed("share done", "share left")), "other facts");
  network.moves.weights[0] = 1e30;
  EXPECT_CONTAINS(refusal(wheel, write_network(network)), "beyond a million");
}

}  // namespace
}  // namespace pathloom::testing
