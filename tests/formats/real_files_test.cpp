// Files that other programs wrote. They are kept outside the project, so these tests may skip.
#include "common/formats/toolpath_reader.h"
#include "tests/formats/test_files.h"

namespace pathloom {
namespace {

class RealFiles : public testing::Test {
 protected:
  void SetUp() override {
    if (shared("README.md").bytes.empty()) GTEST_SKIP() << "../shared is absent";
  }
  static NamedBytes shared(const std::string& path) { return file_at("../shared/" + path); }
};

TEST_F(RealFiles, HaveTheRightSizeAndEdges) {
  struct Expected {
    const char* name;
    Vec3 size_mm;
    int edges_less_nodes;  // which does not depend on how finely curves are cut
  };
  for (const Expected& file : {Expected{"LM2.dxf", {410, 409, 0}, 0},
                               {"bulges.dxf", {340.462, 314.713, 0}, 0},
                               {"mirrored-block.dxf", {284, 208, 0}, 0},
                               {"voronoi.svg", {377.9375, 297, 0}, 1219 - 907},
                               {"k5.obj", {1.902, 0.25, 1.809}, 10 - 5},
                               {"line-prim.obj", {2, 2, 2}, -2},
                               {"pyramid.3mf", {144.721, 152.169, 100}, 391 - 123},
                               {"angle_block.STL", {1.339, 1, 1.352}, 704}}) {
    const Model model = read_model({shared(std::string("inputs/") + file.name)}).model;
    EXPECT_LT(distance(bounds(model.nodes).size(), file.size_mm), 0.002) << file.name;
    EXPECT_EQ(static_cast<int>(model.edges.size() - model.nodes.size()), file.edges_less_nodes) << file.name;
  }
}

TEST_F(RealFiles, ThePublishedFibrePathHasThePapersLength) {
  const Model gear =
      read_model({shared("models/ccf/EdgeGear_CCF.txt"), shared("models/ccf/NodeGear_CCF.txt")}).model;
  EXPECT_EQ(gear.edges.size(), 1550);
  const Toolpath path = read_toolpath(shared("published/Gear_CCF.txt"), make_problem(gear, {}));
  ASSERT_EQ(path.size(), 1);
  double length_mm = 0;
  for (std::size_t i = 1; i < path[0].nodes.size(); ++i)
    length_mm += distance(gear.nodes[path[0].nodes[i - 1]], gear.nodes[path[0].nodes[i]]);
  EXPECT_NEAR(length_mm, 21100, 10);
}

}  // namespace
}  // namespace pathloom
