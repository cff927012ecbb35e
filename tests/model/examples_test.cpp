#include "common/model/examples.h"

#include "common/model/cell_grid.h"
#include "common/model/graph.h"
#include "tests/model/test_shapes.h"

namespace pathloom {
namespace {

double work_in(const Model& model) { return model.edges.empty() ? model.nodes.size() : model.edges.size(); }

TEST(Examples, SuitTheirProcessAtEverySize) {
  ASSERT_EQ(list_examples().size(), 9);
  for (const Example& example : list_examples()) {
    for (const double size : {0.1, 0.4, 1.0, 2.7, 13.0}) {
      SCOPED_TRACE(example.id + " at " + std::to_string(size));
      const Model model = make_example(example.id, size);
      if (example.process == "lpbf") {
        EXPECT_NEAR(CellGrid(model.nodes).pitch_mm(), 0.05, 1e-12);
        EXPECT_TRUE(model.edges.empty());
        continue;
      }
      const Graph graph(model.nodes, model.edges);
      EXPECT_EQ(connected_parts(graph).count, 1);
      EXPECT_NEAR(graph.mean_length_mm(), 10, 3);
      EXPECT_EQ(bounds(model.nodes).low.z, 0);
      EXPECT_EQ(bounds(model.nodes).high.z == 0, example.process == "ccf");
      for (NodeId node = 0; node < graph.node_count(); ++node) ASSERT_GE(graph.degree(node), 2);
    }
  }
}

TEST(Examples, AreSmallAndGrowWithSize) {
  for (const Example& example : list_examples()) {
    SCOPED_TRACE(example.id);
    const double work = work_in(make_example(example.id));
    EXPECT_GE(work, example.process == "lpbf" ? 2000 : 150);
    EXPECT_LE(work, example.process == "lpbf" ? 8000 : 600);
    EXPECT_NEAR(work_in(make_example(example.id, 200)) / work, 200, 60);
  }
}

TEST(Examples, RefuseAnUnknownIdOrSize) {
  EXPECT_TRUE(refuses([] { make_example("teapot"); }, "dome, vase"));
  EXPECT_TRUE(refuses([] { make_example("dome", NAN); }, "size"));
}

}  // namespace
}  // namespace pathloom
