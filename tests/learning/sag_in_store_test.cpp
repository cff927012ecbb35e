#include "common/process/wireframe/sag_in_store.h"

#include <gtest/gtest.h>

#include "common/model/examples.h"
#include "common/model/random.h"
#include "common/process/wireframe/guide.h"
#include "tests/support/small_models.h"

namespace pathloom::testing {
namespace {

// By a fresh pass over the printed and tried struts, and then the rest of the witness up to that rank.
double sag_after_rank_mm(const Problem& problem, const GrowingFrame& frame, int last_rank) {
  FrontFea fea(problem.frame(), problem.graph.node_count());
  for (const Move& strut : frame.printed()) fea.add(strut);
  for (const Move& strut : frame.tried()) fea.add(strut);
  for (const Move& strut : std::span(frame.witness().order).first(last_rank + 1)) {
    if (frame.is_open(strut.edge)) fea.add(strut);
  }
  return fea.sag().mm;
}

// One of the next few struts of the witness, by lot.
Move strut_near_its_turn(GrowingFrame& frame, Random& random) {
  const Move drawn = frame.queue()[random.below(std::min<std::size_t>(frame.queue().size(), 25))];
  const bool is_possible =
      frame.is_open(drawn.edge) && frame.is_reached(drawn.from) && frame.may_print(drawn);
  return is_possible ? drawn : frame.queue().front();
}

class SagInStoreTest : public ::testing::Test {
 protected:
  Problem problem = make_problem(make_example("arch", 0.4), options_for(Process::kWireframe, "learned"));
  GrowingFrame frame{problem, find_guide(problem)};
  std::vector<Forecast> forecasts = forecast_deflection(problem, frame.witness().order);
  double tolerance_mm = 1e-3 * forecasts[0].worst.sag_mm;
  SagInStore store;
};

TEST_F(SagInStoreTest, IsTheForecastWhileThePrintKeepsToTheWitness) {
  double most_mm = 0;
  for (; !frame.finished(); frame.commit(frame.queue().front())) {
    store.catch_up(frame, forecasts);
    const SagInStore::HardStep step = store.hardest_step();
    if (step.rank == kNone) continue;
    EXPECT_GE(step.rank, frame.printed().size());
    EXPECT_NEAR(step.sag_mm, forecasts[step.rank].next.sag_mm, tolerance_mm);
    most_mm = std::max(most_mm, step.sag_mm);
  }
  EXPECT_NEAR(most_mm, forecasts[0].worst.sag_mm, tolerance_mm);
}

TEST_F(SagInStoreTest, CountsTheStrutsThatCameEarlyAndTheOneThatIsTried) {
  Random random(1);
  int unlike_forecast = 0, burdens = 0;
  while (!frame.finished()) {
    store.catch_up(frame, forecasts);
    const SagInStore::HardStep step = store.hardest_step();
    if (step.rank != kNone) {
      EXPECT_NEAR(step.sag_mm, sag_after_rank_mm(problem, frame, step.rank), tolerance_mm);
      if (std::abs(step.sag_mm - forecasts[step.rank].next.sag_mm) > 10 * tolerance_mm) ++unlike_forecast;
    }
    const auto overtaking = std::ranges::find_if(frame.queue(), [&](Move strut) {
      return frame.rank(strut.edge) > step.rank && frame.is_open(strut.edge) && frame.is_reached(strut.from);
    });
    if (step.rank != kNone && overtaking != frame.queue().end()) {
      frame.push(*overtaking);
      const SagInStore::Burden burden = store.burden_of_tried(frame);
      EXPECT_EQ(burden.before_mm, step.sag_mm);
      EXPECT_NEAR(burden.after_mm, sag_after_rank_mm(problem, frame, step.rank), tolerance_mm);
      frame.pop();
      if (std::abs(burden.after_mm - burden.before_mm) > 2 * tolerance_mm) ++burdens;
    }
    frame.commit(strut_near_its_turn(frame, random));
  }
  EXPECT_GT(unlike_forecast, 3);
  EXPECT_GT(burdens, 3);
}

TEST_F(SagInStoreTest, IsEmptyWithoutARehearsal) {
  problem.options.wireframe.rehearsal = false;
  forecasts = forecast_deflection(problem, frame.witness().order);
  for (; !frame.finished(); frame.commit(frame.queue().front())) {
    store.catch_up(frame, forecasts);
    ASSERT_EQ(store.hardest_step().rank, kNone);
  }
}

}  // namespace
}  // namespace pathloom::testing
