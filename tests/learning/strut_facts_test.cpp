// What the wire frame's network is told: the rehearsal, what is worked out from it, and the facts themselves.
#include "common/process/wireframe/strut_facts.h"

#include <gtest/gtest.h>

#include "common/model/examples.h"
#include "common/plan/assessment.h"
#include "common/process/wireframe/guide.h"
#include "common/search/decisions.h"
#include "common/search/network_file.h"
#include "tests/learning/unseen_model.h"
#include "tests/support/small_models.h"

namespace pathloom::testing {
namespace {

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
    EXPECT_NEAR(forecasts[printed].next.sag_mm, history.sags[printed].mm, 1e-3 * worst.sag_mm);
    EXPECT_GE(forecasts[printed].soon_sag_mm, forecasts[printed].next.sag_mm);
    EXPECT_LE(forecasts[printed].soon_sag_mm, forecasts[printed].worst.sag_mm);
  }
  EXPECT_GT(forecasts[0].soon_sag_mm, forecasts[0].next.sag_mm);
  EXPECT_LT(forecasts[0].soon_sag_mm, forecasts[0].worst.sag_mm);
  EXPECT_LT(forecasts[0].lasting_sag_mm, forecasts[0].worst.sag_mm);
  EXPECT_GT(forecasts[0].lasting_sag_mm, history.sags.back().mm)
      << "an open arch sags more than a closed one";
}

TEST(Guide, IsRehearsedToALowerPeakOnlyForPlannersThatPlayANetwork) {
  double log_of_ratios = 0;
  for (int number = 0; number < 10; ++number) {
    const Model model = unseen_model(Process::kWireframe, number);
    const auto guide_for = [&](const PlanOptions& options) {
      return find_guide(make_problem(model, options));
    };
    const Problem problem = make_problem(model, options_for(Process::kWireframe));
    const Witness plain = find_witness(problem, nearest_first_order(problem));
    const Witness rehearsed = guide_for(options_for(Process::kWireframe, "learned"));
    const Assessment before = assess(problem, toolpath_of(problem, plain)),
                     after = assess(problem, toolpath_of(problem, rehearsed));
    ASSERT_TRUE(after.valid()) << after.faults[0];
    EXPECT_LE(rehearsed.excused_struts(), plain.excused_struts());
    log_of_ratios += std::log(figure(after.metrics, "peak_sag_mm") / figure(before.metrics, "peak_sag_mm"));

    EXPECT_EQ(guide_for(options_for(Process::kWireframe, "exhaustive")).order, plain.order);
    PlanOptions dqn = options_for(Process::kWireframe, "dqn");
    EXPECT_EQ(guide_for(dqn).order, rehearsed.order);
    dqn.wireframe.rehearsal = false;
    EXPECT_EQ(guide_for(dqn).order, plain.order);
    dqn.wireframe.rehearsal = true;
    dqn.learning.shaping = false;
    EXPECT_EQ(guide_for(dqn).order, plain.order);
  }
  EXPECT_LT(std::exp(log_of_ratios / 10), 0.9);
}

TEST(Guide, KeepsTheStartNodeAndCanBeStopped) {
  const Model arch = make_example("arch", 0.3);
  PlanOptions options = options_for(Process::kWireframe, "learned");
  for (const NodeId start : grounded_nodes(make_problem(arch, options))) {
    options.start = start;
    EXPECT_EQ(make_plan(arch, options).strokes[0].nodes[0], start);
  }
  EXPECT_THROW(find_guide(make_problem(arch, options), [] { throw Cancelled(); }), Cancelled);
}

TEST(Forecast, HasHowFarAStrutsStartSaggedBeforeItsTurn) {
  const Problem problem = make_problem(make_example("arch", 0.3), options_for(Process::kWireframe));
  const std::vector<Move> order = nearest_first_order(problem);
  const std::vector<Forecast> forecasts = forecast_deflection(problem, order);
  FrontFea fea(problem.frame(), problem.graph.node_count());
  std::vector<std::vector<double>> sags_mm(problem.graph.node_count());
  int compared = 0;
  for (std::size_t rank = 0; rank < order.size(); ++rank) {
    const std::vector<double>& past_mm = sags_mm[order[rank].from];
    EXPECT_EQ(forecasts[rank].sag_at_start_within_mm(0), 0);
    for (const int steps : {2, 8}) {
      if (past_mm.size() < steps || past_mm.end()[-steps] == 0) continue;  // it was not yet reached
      const double most_mm = *std::max_element(past_mm.end() - steps, past_mm.end());
      EXPECT_NEAR(forecasts[rank].sag_at_start_within_mm(steps), most_mm, 1e-4 * most_mm);
      ++compared;
    }
    fea.add(order[rank]);
    for (NodeId node = 0; node < sags_mm.size(); ++node) sags_mm[node].push_back(fea.displacement_mm(node));
  }
  EXPECT_GT(compared, order.size());
}

TEST(Guide, RehearsesAnOrderFromBelowWhereTheNearestFirstMustOverhang) {
  Random random(Random(500025).next());
  const Model model = planning_of("wireframe").practice_model(random);
  ASSERT_EQ(model.edges.size(), 184) << "the generator has changed, so find another frame with an overhang";
  const Problem problem = make_problem(model, options_for(Process::kWireframe, "learned"));
  EXPECT_LT(
      figure(assess(problem, toolpath_of(problem, find_guide(problem))).metrics, "peak_sag_mm"),
      0.25 * figure(make_plan(model, options_for(Process::kWireframe, "greedy")).metrics, "peak_sag_mm"));
}

TEST(Precedences, ForetellMostRefusalsAndNoneThatDoesNotHappen) {
  constexpr std::size_t kStrutsAsked = 30;
  int refused = 0, foretold = 0;
  for (int number = 0; number < 4; ++number) {
    const Problem problem =
        make_problem(unseen_model(Process::kWireframe, number), options_for(Process::kWireframe));
    const Witness witness = find_guide(problem);
    const std::vector<Precedence> precedences = find_precedences(problem, witness);
    for (GrowingFrame frame(problem, witness); !frame.finished(); frame.commit(frame.queue().front())) {
      const Move next = frame.queue().front();
      EXPECT_EQ(precedences[next.edge].only_from,
                frame.nearest_free_axis(next.reversed(), kUpright) == kNone ? next.from : kNone);
      for (const Move& move : frame.queue().first(std::min(frame.queue().size(), kStrutsAsked))) {
        const bool waits = std::ranges::any_of(precedences[move.edge].waits_for, [&](EdgeId earlier) {
          return earlier != kNone && frame.is_open(earlier);
        });
        const bool is_refused = !frame.may_print(move);
        ASSERT_TRUE(is_refused || !waits);
        refused += is_refused ? 1 : 0;
        foretold += waits ? 1 : 0;
      }
    }
  }
  EXPECT_GT(foretold, 0.9 * refused);
}

TEST(OpenStruts, NeedAnEndForEachOneWayStrutThatNoOtherCanPairWith) {
  EXPECT_EQ((OpenStruts{.leaving = 2, .arriving = 2}.ends_needed()), 0);
  EXPECT_EQ((OpenStruts{.leaving = 3, .either_way = 1}.ends_needed()), 2);
  EXPECT_EQ((OpenStruts{.arriving = 1, .either_way = 2}.ends_needed()), 1);
}

TEST(WaysOn, FollowAStrokeRoundALoopAndStopAtAStrutThatMustWait) {
  // A square on the bed, whose sides are due in turn.
  const Model square{.nodes = {{0, 0, 0}, {20, 0, 0}, {20, 20, 0}, {0, 20, 0}},
                     .edges = {{0, 1}, {1, 2}, {2, 3}, {3, 0}}};
  const Problem problem = make_problem(square, options_for(Process::kWireframe));
  const std::vector<Move> order{{0, 1, 0}, {1, 2, 1}, {2, 3, 2}, {3, 0, 3}};
  GrowingFrame frame(problem, witness_of_order(problem, order, {}));
  frame.push(order[0]);
  std::vector<Precedence> precedences(order.size());
  const auto found_within = [&](double most_lead) {
    return WaysOn(problem.graph, frame, precedences, most_lead).after_tried();
  };
  ASSERT_EQ(found_within(10).count, 1);
  const WayOn way = found_within(10).ways[0];
  EXPECT_EQ(way.first, order[1]);
  EXPECT_FALSE(way.ends_well);
  EXPECT_EQ(way.lead_to_end_well, 3);
  EXPECT_EQ(way.lead_to_go_on, kNever);
  EXPECT_EQ(found_within(3).ways[0].lead_to_end_well, kNever);

  WaysOn ways(problem.graph, frame, precedences, 10);
  const PlainRun run = ways.run_after_tried(false, 10), cut_short = ways.run_after_tried(false, 2);
  EXPECT_EQ(run.struts, 3);
  EXPECT_EQ(run.last_good_end, 3);
  EXPECT_EQ(cut_short.struts, 2);
  EXPECT_EQ(cut_short.good_ends, 0);

  precedences[3].waits_for[0] = 2;
  EXPECT_EQ(found_within(10).ways[0].lead_to_end_well, 3)
      << "the way itself prints what the last side waits for";
  precedences[2].waits_for[0] = 3;
  EXPECT_EQ(found_within(10).ways[0].lead_to_end_well, kNever);
  precedences[1].only_from = 2;
  EXPECT_EQ(found_within(10).count, 0);
}

TEST(StrutFacts, HaveOneModestValueForEachName) {
  for (int number = 0; number < 10; ++number) {
    const Problem problem =
        make_problem(unseen_model(Process::kWireframe, number), options_for(Process::kWireframe, "learned"));
    const ScoringNetwork network = require_network(problem);
    const auto print = start_process(problem, 1);
    std::vector<float> scores;
    for (Decisions decisions(*print); decisions.next(); decisions.take_best(scores)) {
      const std::vector<std::string>& names =
          decisions.is_jump() ? network.facts.of_jump : network.facts.of_move;
      const std::vector<float>& facts = decisions.table().facts;
      ASSERT_EQ(facts.size(), names.size() * decisions.table().choices.size());
      for (std::size_t i = 0; i < facts.size(); ++i)
        ASSERT_LT(std::abs(facts[i]), 25) << names[i % names.size()];
      (decisions.is_jump() ? network.jumps : network.moves).score(facts, scores);
    }
  }
}

}  // namespace
}  // namespace pathloom::testing
