// However a run is cut up, by checkpoints or among workers, it gives the same plan.
#include <gtest/gtest.h>

#include "server/planning/archive.h"
#include "tests/support/small_models.h"

namespace pathloom::testing {
namespace {

struct RunResult {
  std::string plan, priors;
  friend bool operator==(const RunResult&, const RunResult&) = default;
};

class CutUpRun : public ::testing::TestWithParam<std::tuple<Process, std::string>> {
 protected:
  CutUpRun() {
    options.learning.rings = 3;
    options.learning.prior_count = 3;
    options.effort = 0.3;
    options.starts = 2;
    options.refine = options.planner == "exhaustive";
    options.wireframe.regions = options.planner == "exhaustive";
  }

  RunResult run(PlanHooks hooks) const {
    RunResult result;
    hooks.priors = &result.priors;
    const Plan plan = make_plan(model, options, hooks);
    result.plan = pack(plan.strokes, plan.planner, plan.metrics, plan.statistics, plan.notes, plan.optimal);
    return result;
  }

  Model model = small_model(std::get<0>(GetParam()), 5);
  PlanOptions options = options_for(std::get<0>(GetParam()), std::get<1>(GetParam()));
};

TEST_P(CutUpRun, ResumesFromAnyCheckpoint) {
  const RunResult unbroken = run({});
  std::vector<std::string> checkpoints;
  EXPECT_TRUE(unbroken ==
              run({.on_checkpoint = [&](const std::string& bytes) { checkpoints.push_back(bytes); },
                   .checkpoint_period_s = 0}));
  ASSERT_FALSE(checkpoints.empty());
  options.threads = 1;
  for (int sixth = 0; sixth <= 6; ++sixth)
    EXPECT_TRUE(unbroken == run({.resume_from = checkpoints[(checkpoints.size() - 1) * sixth / 6]})) << sixth;
}

TEST_P(CutUpRun, CountsATaskOnceThoughItsFirstWorkerDied) {
  const auto dispatch = [](const Tasks& tasks) {
    for (int task = tasks.count - 1; task >= 0; --task) {
      std::vector<std::string> messages;
      const auto keep = [&](const std::string& message) { messages.push_back(message); };
      run_task(tasks.input(task), keep);
      for (std::size_t i = 0; i <= messages.size() / 2; ++i) tasks.on_message(task, messages[i]);
      run_task(tasks.input(task), [&](const std::string& message) { tasks.on_message(task, message); });
      tasks.on_done(task);
    }
  };
  EXPECT_TRUE(
      run({}) ==
      run({.on_checkpoint = [](const std::string&) {}, .checkpoint_period_s = 0, .dispatch = dispatch}));
}

INSTANTIATE_TEST_SUITE_P(All, CutUpRun,
                         ::testing::Combine(::testing::ValuesIn(kProcesses),
                                            ::testing::Values("auto", "dqn", "exhaustive")),
                         [](const auto& info) {
                           return process_name(std::get<0>(info.param)) + std::get<1>(info.param);
                         });

class StoppedHalfWay : public ::testing::Test {
 protected:
  StoppedHalfWay() {
    options.learning.rings = 2;
    const PlanHooks hooks{.on_step = [this](const StepReport&) { ++steps; },
                          .should_stop = [this] { return steps == 50; },
                          .on_checkpoint = [this](const std::string& bytes) { checkpoint = bytes; },
                          .checkpoint_period_s = 0};
    EXPECT_THROW(make_plan(model, options, hooks), Cancelled);
  }

  std::string refusal(const std::string& bytes) const {
    return message_of<UnusableCheckpoint>([&] { make_plan(model, options, {.resume_from = bytes}); });
  }

  Model model = plate(10, 10);
  PlanOptions options = options_for(Process::kLpbf, "dqn");
  int steps = 0;
  std::string checkpoint;
};

TEST_F(StoppedHalfWay, ShowsTheWholePathButLearnsOnlyTheRest) {
  std::vector<int> shown, learned;
  const auto on_step = [&](const StepReport& step) {
    shown.push_back(step.step);
    if (!step.returns.empty()) learned.push_back(step.step);
  };
  make_plan(model, options, {.on_step = on_step, .resume_from = checkpoint});
  EXPECT_EQ(shown.size(), 100);
  EXPECT_GE(learned.at(0), 50);
}

TEST_F(StoppedHalfWay, RefusesADamagedOrForeignCheckpoint) {
  EXPECT_EQ(refusal("{}"), "it is not a checkpoint");
  for (const std::size_t size : {std::size_t{22}, checkpoint.size() - 1})
    EXPECT_CONTAINS(refusal(checkpoint.substr(0, size)), "damaged or cut off");
  options.seed = 2;
  EXPECT_CONTAINS(refusal(checkpoint), "other options");
  options.seed = 1;
  model.nodes.pop_back();
  EXPECT_CONTAINS(refusal(checkpoint), "another model");
}

TEST(Tasks, OfAnotherVersionAreRefused) {
  EXPECT_CONTAINS(message_of<InputError>([] { run_task(pack(kPlanningRevision + 1), {}); }),
                  "one version everywhere");
}

}  // namespace
}  // namespace pathloom::testing
