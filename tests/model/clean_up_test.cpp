#include "common/model/clean_up.h"

#include "common/model/examples.h"
#include "common/model/graph.h"
#include "common/model/placement.h"
#include "common/model/random.h"
#include "common/model/remesh.h"
#include "common/model/weld.h"
#include "tests/model/test_shapes.h"

namespace pathloom {
namespace {

Shape segments(const std::vector<std::array<Vec3, 2>>& ends) {
  Shape shape;
  for (const auto& segment : ends) shape.add_polyline(segment);
  return shape;
}

TEST(CleanUp, ReportsEachRepairAndKeepsIds) {
  const Shape shape{.points = {{0, 0, 0}, {1, 0, 0}, {1, 0, 0}, {5, 5, 5}, {2, 0, 0}},
                    .lines = {{1, 0}, {0, 1}, {1, 2}, {4, 4}, {2, 4}}};
  Warnings warnings;
  const Model model = to_model(shape, warnings);
  report_connectivity(model, warnings);
  EXPECT_EQ(model.nodes, shape.points);
  EXPECT_EQ(model.edges, (std::vector<Edge>{{1, 0}, {2, 4}}));
  for (const char* phrase :
       {"1 repeated edge", "2 edges of zero length", "the first is node 3", "--weld 0", "2 separate parts"}) {
    EXPECT_TRUE(mentions(warnings, phrase));
  }
}

TEST(CleanUp, ReportsOpenAndNonManifoldMeshes) {
  Shape shape;
  add_cuboid(shape, {}, {1, 1, 1});
  Warnings warnings;
  report_mesh_faults(shape.triangles, warnings);
  EXPECT_TRUE(warnings.empty());
  shape.add_face(Triangle{0, 1, shape.add_point({0, -1, -1})});
  report_mesh_faults(shape.triangles, warnings);
  EXPECT_TRUE(mentions(warnings, "open along 2 edges"));
  EXPECT_TRUE(mentions(warnings, "more than two faces meet at 1 edge"));
}

TEST(Weld, JoinsExactlyThePointsWithinTheTolerance) {
  Random random(1);
  Shape shape;
  for (int i = 0; i < 500; ++i) {
    const Vec3 point{i + random.uniform(0, 0.5), random.uniform(-9, 9), random.uniform(-9, 9)};
    const Vec3 away = normalized({random.uniform(-1, 1), random.uniform(-1, 1), random.uniform(-1, 1)});
    shape.add_polyline(std::array{point, point + away * (i % 2 ? 0.099 : 0.101)});
  }
  EXPECT_EQ(weld(shape, 0.1), 250);
  for (int i = 0; i < 500; ++i) EXPECT_EQ(shape.lines[i].a == shape.lines[i].b, i % 2 == 1);
}

TEST(Crossings, SplitAtCrossingsJunctionsAndOverlapsButNotWhereLinesPassOver) {
  Shape shape = segments({{{{0, 0, 0}, {10, 0, 0}}},
                          {{{2, -1, 0}, {2, 1, 0}}},     // crosses
                          {{{4, 0.005, 0}, {4, 3, 0}}},  // nearly touches
                          {{{8, 0, 0}, {12, 0, 0}}},     // overlaps
                          {{{6, -1, 1}, {6, 1, 1}}}});   // passes over
  split_at_crossings(shape, 0.01);
  shape.lines = distinct_edges(shape.lines);
  EXPECT_EQ(shape.lines.size(), 5 + 2 + 1 + 1);
  EXPECT_NEAR(total_length(shape.points, shape.lines), 12 + 2 + 3 + 2, 0.01);
  EXPECT_EQ(connected_parts(Graph(shape.points, shape.lines)).count, 2);
}

TEST(Crossings, AgreeWithTestingEveryPair) {
  Random random(2);
  std::vector<std::array<Vec3, 2>> ends(120);
  for (auto& segment : ends) {
    for (Vec3& end : segment) end = {random.uniform(0, 100), random.uniform(0, 100), 0};
  }
  const auto parts = [](const auto& p, const auto& q) {
    return cross(p[1] - p[0], q[0] - p[0]).z * cross(p[1] - p[0], q[1] - p[0]).z < 0;
  };
  int cuts = 0;
  for (const auto& p : ends) {
    for (const auto& q : ends) cuts += parts(p, q) && parts(q, p);
  }
  Shape shape = segments(ends);
  EXPECT_EQ(split_at_crossings(shape, 1e-7), cuts);
  EXPECT_GT(cuts, 1000);
}

TEST(Placement, LaysAnyPlaneFlatWithoutStretchingIt) {
  const Model wheel = make_example("wheel");
  Random random(3);
  for (int trial = 0; trial < 20; ++trial) {
    const Transform tilt = Transform::turn_about_z(random.uniform(0, 6)) * turn_up("y") *
                           Transform::turn_about_z(trial * 0.3) * turn_up("x") * Transform::shift({5, 6, 7});
    std::vector<Vec3> points = wheel.nodes;
    for (Vec3& point : points) point = tilt(point);
    lay_flat(points);
    EXPECT_NEAR(bounds(points).size().z, 0, 1e-9);
    EXPECT_NEAR(total_length(points, wheel.edges), total_length(wheel.nodes, wheel.edges), 1e-6);
  }
  std::vector<Vec3> dome = make_example("dome").nodes;
  EXPECT_FALSE(lay_flat(dome));
}

TEST(Placement, TurnsEachAxisUpWithoutMirroring) {
  for (const auto& [name, axis] : {std::pair{"x", Vec3{1, 0, 0}}, {"y", {0, 1, 0}}, {"z", kUp}}) {
    const Transform up = turn_up(name), down = turn_up(std::string("-") + name);
    EXPECT_EQ(up(axis), kUp);
    EXPECT_EQ(down(-axis), kUp);
    EXPECT_FALSE(up.mirrors() || down.mirrors());
  }
}

TEST(Remesh, ReducesADenseMeshToTheTargetAndKeepsItsRim) {
  const Model dome = make_example("dome", 16);
  Shape shape{.points = dome.nodes, .triangles = dome.triangles};
  remesh(shape, 40);
  const Graph graph(shape.points, distinct_edges(shape.sides));
  EXPECT_NEAR(graph.mean_length_mm(), 40, 6);
  EXPECT_LT(graph.max_length_mm(), 2 * 40);
  EXPECT_EQ(graph.node_count() - graph.edge_count() + static_cast<int>(shape.triangles.size()), 1);  // a disc
  for (const Vec3& point : shape.points) EXPECT_TRUE(has_point(dome.nodes, point));
  for (const Edge& rim : open_sides(shape.triangles)) EXPECT_EQ(shape.points[rim.a].z, 0);
}

TEST(Remesh, RefinesACoarseSolidAndKeepsItsCornersAndVolume) {
  Shape shape;
  add_cuboid(shape, {}, {100, 60, 40});
  const std::vector<Vec3> corners = shape.points;
  remesh(shape, 10);
  EXPECT_NEAR(Graph(shape.points, distinct_edges(shape.sides)).mean_length_mm(), 10, 1.5);
  EXPECT_TRUE(open_sides(shape.triangles).empty());
  for (const Vec3& corner : corners) EXPECT_TRUE(has_point(shape.points, corner));
  double volume = 0;
  for (const Triangle& t : shape.triangles)
    volume += dot(shape.points[t[0]], cross(shape.points[t[1]], shape.points[t[2]])) / 6;
  EXPECT_NEAR(volume, 100 * 60 * 40, 240);
}

TEST(Remesh, NeverCollapsesASolidToNothing) {
  Shape shape;
  add_cuboid(shape, {}, {1, 1, 1});
  remesh(shape, 100);
  EXPECT_GE(shape.triangles.size(), 4);
  EXPECT_TRUE(open_sides(shape.triangles).empty());
}

}  // namespace
}  // namespace pathloom
