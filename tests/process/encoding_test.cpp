#include <gtest/gtest.h>

#include <numeric>

#include "common/search/episode_tree.h"
#include "tests/support/small_models.h"

namespace pathloom::testing {
namespace {

constexpr double kSameState = 1 / 0.76;

State state_at(const Model& model, NodeId centre, NodeId previous, bool encoded = true) {
  PlanOptions options = options_for(model.edges.empty() ? Process::kLpbf : Process::kCcf);
  options.learning.rings = 3;
  options.learning.pattern_encoding = encoded;
  const Problem problem = make_problem(model, options);
  return encode_unprinted_state(LocalGraphBuilder(problem).build(centre, previous));
}

// The model renumbered, turned about a skew axis, scaled and moved; node n becomes numbers[n].
Model disguised(const Model& model, std::vector<NodeId>& numbers, Random& random) {
  numbers.resize(model.nodes.size());
  std::iota(numbers.begin(), numbers.end(), 0);
  random.shuffle(numbers);
  const Vec3 axis = normalized({1, random.uniform(), 2});
  const double angle = random.uniform(0, 6), scale = random.uniform(0.1, 30);
  Model other{.nodes = model.nodes};
  for (NodeId node = 0; node < numbers.size(); ++node) {
    const Vec3 p = model.nodes[node], along = axis * dot(axis, p);
    other.nodes[numbers[node]] =
        (along + (p - along) * std::cos(angle) + cross(axis, p) * std::sin(angle)) * scale + Vec3{5, -70, 9};
  }
  for (const Edge& edge : model.edges) other.edges.push_back({numbers[edge.b], numbers[edge.a]});
  for (const Triangle& t : model.triangles)
    other.triangles.push_back({numbers[t[0]], numbers[t[1]], numbers[t[2]]});
  random.shuffle(other.edges);
  return other;
}

Model grid_with_ties() {
  Model grid = plate(9, 8);
  grid.edges = CellGrid(grid.nodes).edges();
  return grid;
}

Model tube_with_faces() {
  Model model = tube(14, 9);
  for (NodeId node = 14; node < model.nodes.size(); ++node) {
    const NodeId next = node / 14 * 14 + (node + 1) % 14;
    model.triangles.insert(model.triangles.end(), {{node, node - 14, next - 14}, {node, next - 14, next}});
  }
  return model;
}

TEST(Encoding, IsUnchangedByRenumberingRotatingAndScaling) {
  Random random(7);
  int kind = 0;
  // A curved surface by its 3-cycles and by its faces, a flat graph, a regular grid, and a solid lattice.
  for (const Model& model : {tube(14, 9), tube_with_faces(), random_flat_graph(40, 30, 1), grid_with_ties(),
                             random_frame(40, 60, 1)}) {
    for (int trial = 0; trial < 20; ++trial) {
      const Edge step = model.edges[random.below(model.edges.size())];
      std::vector<NodeId> numbers;
      const Model other = disguised(model, numbers, random);
      EXPECT_NEAR(
          similarity(state_at(model, step.a, step.b), state_at(other, numbers[step.a], numbers[step.b])),
          kSameState, 1e-4)
          << kind;
      if (trial == 0) {
        EXPECT_LT(similarity(state_at(model, step.a, step.b, false),
                             state_at(other, numbers[step.a], numbers[step.b], false)),
                  0.3);
      }
    }
    ++kind;
  }
}

TEST(Encoding, UnrollsACylinderWithoutDistortion) {
  std::vector<Vec3> points;
  std::vector<Triangle> triangles;
  const double chord = 2 * std::sin(0.25);
  for (int i = 0; i < 24; ++i) {
    const int around = i % 8, up = i / 8;
    points.push_back({std::cos(0.5 * around), std::sin(0.5 * around), chord * up});
    if (around > 0 && up > 0) triangles.insert(triangles.end(), {{i, i - 1, i - 9}, {i, i - 8, i - 9}});
  }
  const std::vector<Point2> flat = flatten(points, triangles, 1);
  for (int i = 0; i < 24; ++i) {
    const int up = i / 8;
    EXPECT_NEAR(flat[i].x, -(i % 8), 1e-9);
    EXPECT_NEAR(flat[i].y, up, 1e-9);
  }
}

TEST(Encoding, TakesNRingsAndAtMostFiftyNodesARing) {
  PlanOptions options;
  const Problem layer = make_problem(plate(21, 21), options);
  const LocalGraph diamond = LocalGraphBuilder(layer).build(220, 221);
  EXPECT_EQ(diamond.nodes.size(), 85);
  EXPECT_EQ(diamond.nodes.front(), 226) << "the far end behind the tool comes first";
  EXPECT_EQ(diamond.nodes[diamond.centre], 220);

  Model star{.nodes = {{}}};
  for (NodeId i = 1; i <= 80; ++i) {
    star.nodes.push_back({i * std::cos(i), i * std::sin(i), 0});
    star.edges.push_back({0, i});
  }
  options.learning.rings = 1;
  const Problem hub = make_problem(star, options);
  const LocalGraph nearest = LocalGraphBuilder(hub).build(0, 80);
  EXPECT_EQ(nearest.nodes.size(), 50);
  EXPECT_NE(nearest.place_of(49), kNone);
  EXPECT_EQ(nearest.place_of(50), kNone);
}

TEST(Encoding, TheThreeMatricesAreNowAndTheTwoStepsBefore) {
  Model ring;
  for (NodeId i = 0; i < 8; ++i) {
    ring.nodes.push_back({std::cos(i * kPi / 4), std::sin(i * kPi / 4), 0});
    ring.edges.push_back({i, (i + 1) % 8});
  }
  const Problem problem = make_problem(ring, {});
  const auto process = start_process(problem, 1);
  process->jump_to(0);
  for (const EdgeId edge : {0, 1, 2}) process->commit(problem.graph.forward(edge));
  const LocalGraph local = LocalGraphBuilder(problem).build(3, previous_node(*process));
  const StateTracker tracker(*process, local);
  State state = tracker.first();
  const auto entry = [&](NodeId from) {
    const int a = local.place_of(from), b = local.place_of(from + 1);
    return std::find_if(state.begin(), state.end(),
                        [&](StateEntry e) { return e.row == std::min(a, b) && e.column == std::max(a, b); })
        ->values;
  };
  using Values = std::array<float, 3>;
  EXPECT_EQ((std::array{entry(0), entry(1), entry(2), entry(3)}),
            (std::array<Values, 4>{{{-1, -1, -1}, {-1, -1, 1}, {-1, 1, 1}, {1, 1, 1}}}));
  process->try_move(problem.graph.forward(3));
  for (const StateChange& change : tracker.after({}, problem.graph.forward(3)))
    state[change.entry].values = change.values;
  EXPECT_EQ((std::array{entry(1), entry(2), entry(3), entry(4)}),
            (std::array<Values, 4>{{{-1, -1, -1}, {-1, -1, 1}, {-1, 1, 1}, {1, 1, 1}}}));
}

TEST(Encoding, SimilarityUsesTheFrobeniusNormOfTheWholeMatrices) {
  const State s{{0, 0, {1, 0, 0}}, {0, 1, {2, 0, 0}}}, t{{0, 0, {0, 0, 0}}, {1, 2, {0, 2, 2}}};
  EXPECT_DOUBLE_EQ(similarity(s, t), 1 / (0.76 * (1 + 5)));
}

}  // namespace
}  // namespace pathloom::testing
