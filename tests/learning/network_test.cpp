#include <gtest/gtest.h>

#include <set>

#include "common/encoding/state.h"
#include "server/learning/q_network.h"
#include "tests/support/small_models.h"

namespace pathloom::testing {
namespace {

void expect_close(const std::vector<float>& tuned, const std::vector<float>& torch, double share,
                  const char* what) {
  ASSERT_EQ(tuned.size(), torch.size());
  double largest = 0, worst = 0;
  for (std::size_t i = 0; i < tuned.size(); ++i) {
    largest = std::max<double>(largest, std::abs(torch[i]));
    worst = std::max<double>(worst, std::abs(tuned[i] - torch[i]));
  }
  EXPECT_GT(largest, 0) << what;
  EXPECT_LE(worst, share * largest) << what;
}

// A local graph of a tube, with later states that differ from it in a few entries.
struct Lesson {
  State first;
  std::vector<StateChanges> later{{}};
  std::vector<QNetwork::Query> queries;
  std::vector<QNetwork::Sample> batch;

  explicit Lesson(Random& random) {
    const Problem problem = make_problem(tube(16, 14), {});
    const LocalGraph local = LocalGraphBuilder(problem).build(100 + random.below(20), kNone);
    first = encode_unprinted_state(local);
    const auto any = [&] { return static_cast<float>(random.uniform(-1, 1)); };
    for (StateEntry& entry : first) entry.values = {any(), any(), any()};
    for (int depth = 0; depth < 5; ++depth) {
      later.push_back(later.back());
      later.back().push_back({depth * 60 + random.below(60), {any(), any(), any()}});
    }
    for (const int state : {0, 0, 1, 2, 3, 3, 5, 4}) {
      queries.push_back({&later[state], random.below(local.nodes.size())});
      batch.push_back({queries.back().state, queries.back().action, any()});
    }
  }
};

TEST(TunedNetwork, MatchesLibTorchInOutputsGradientsAndUpdates) {
  Random random(1);
  const std::array networks{make_network("tuned"), make_network("torch")};
  Weights start = random_weights(300, 1);
  for (float& weight : start) weight += static_cast<float>(random.uniform(-0.01, 0.01));  // the biases too
  for (int step = 0; step < 2; ++step) {
    const Lesson lesson(random);
    for (const auto& network : networks) network->begin(lesson.first, start, 5e-4);
    for (int update = 0; update < 6; ++update) {
      std::array<std::vector<float>, 2> online, target, loss, gradient, change;
      for (int i = 0; i < 2; ++i) {
        if (update == 3) networks[i]->sync_target();
        networks[i]->evaluate(QNetwork::Copy::kOnline, lesson.queries, online[i]);
        networks[i]->evaluate(QNetwork::Copy::kTarget, lesson.queries, target[i]);
        loss[i] = {networks[i]->train(lesson.batch)};
        networks[i]->store_last_gradient(gradient[i] = Weights(start.size()));
        networks[i]->store_weights(change[i] = start);
        for (std::size_t w = 0; w < start.size(); ++w) change[i][w] -= start[w];
      }
      expect_close(online[0], online[1], 1e-4, "Q-values");
      expect_close(target[0], target[1], 1e-4, "target values");
      expect_close(loss[0], loss[1], 1e-4, "loss");
      expect_close(gradient[0], gradient[1], 1e-4, "gradient");
      // Adam scales every gradient to about one step, and so also the rounding of those near zero.
      expect_close(change[0], change[1], 0.02, "updates");
      EXPECT_EQ(online[0] == target[0], update == 0 || update == 3);
    }
  }
}

TEST(TunedNetwork, LearnsToTellStatesApart) {
  Random random(2);
  Lesson lesson(random);
  lesson.batch = {{&lesson.later[0], 7, -1}, {&lesson.later[5], 7, 1}};
  const auto network = make_network("tuned");
  network->begin(lesson.first, random_weights(300, 2), 2e-3);
  EXPECT_GT(network->train(lesson.batch), 0.9);
  for (int update = 0; update < 400; ++update) network->train(lesson.batch);
  EXPECT_LT(network->train(lesson.batch), 0.01);
}

TEST(StudiedShapes, EachLearnsAndHandsOnAllItsWeights) {
  Random random(2);
  Lesson lesson(random);
  lesson.batch = {{&lesson.later[0], 7, -1}, {&lesson.later[5], 7, 1}};
  std::set<float> first_losses;
  for (const NetworkShape shape :
       {NetworkShape{1, 1}, {2, 1}, {3, 1}, {2, 2}, {2, 3}, {.graph_convolution = true}}) {
    const auto network = make_network("torch", shape);
    Weights weights = random_weights(300, 2);
    if (const Weights more = random_weights(300, 3); network->layouts() == 2)
      weights.insert(weights.end(), more.begin(), more.end());
    network->begin(lesson.first, weights, 5e-3);
    first_losses.insert(network->train(lesson.batch));
    for (int update = 0; update < 600 && network->train(lesson.batch) > 0.1;) ++update;
    network->store_weights(weights);
    network->begin(lesson.first, weights, 5e-3);
    EXPECT_LT(network->train(lesson.batch), 0.2) << shape.edge_layers << shape.node_layers;
  }
  EXPECT_EQ(first_losses.size(), 6);
}

}  // namespace
}  // namespace pathloom::testing
