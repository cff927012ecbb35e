#include <nlohmann/json.hpp>

#include "common/formats/plan_json.h"
#include "common/formats/toolpath_reader.h"
#include "common/formats/waypoint_csv.h"
#include "common/model/examples.h"
#include "tests/formats/test_files.h"

namespace pathloom {
namespace {

// Random walks that use each edge, or each cell, once.
Plan random_plan(const std::string& example, const std::string& process, int seed) {
  Random random(seed);
  Plan plan{.model = make_example(example, 0.2),
            .options = {.process = process, .seed = seed},
            .planner = "greedy"};
  const Graph graph = make_problem(plan.model, plan.options).graph;
  const bool metal = process == "lpbf";
  std::vector<bool> used(metal ? graph.node_count() : graph.edge_count());
  for (NodeId start = 0; start < graph.node_count(); ++start) {
    if (metal && used[start]) continue;
    Stroke stroke;
    for (NodeId at = start; at != kNone;) {
      stroke.nodes.push_back(at);
      if (metal) used[at] = true;
      if (process == "wireframe")
        stroke.axes.push_back(normalized({random.uniform(-1, 1), random.uniform(-1, 1), 1}));
      std::vector<Move> open;
      for (const Move& move : graph.moves_from(at)) {
        if (!used[metal ? move.to : move.edge]) open.push_back(move);
      }
      const Move next =
          open.empty() || (!metal && random.below(4) == 0) ? Move{} : open[random.below(open.size())];
      if (!metal && next.edge != kNone) used[next.edge] = true;
      at = next.to;
    }
    if (metal || stroke.nodes.size() > 1) plan.strokes.push_back(stroke);
  }
  return plan;
}

std::vector<Plan> random_plans() {
  std::vector<Plan> plans;
  for (int seed = 0; seed < 5; ++seed) {
    plans.insert(plans.end(), {random_plan("vase", "wireframe", seed), random_plan("wheel", "ccf", seed),
                               random_plan("gear", "lpbf", seed)});
  }
  return plans;
}

void expect_same_strokes(const Toolpath& read, const Toolpath& written, bool with_axes) {
  ASSERT_EQ(read.size(), written.size());
  for (std::size_t i = 0; i < read.size(); ++i) {
    ASSERT_EQ(read[i].nodes, written[i].nodes);
    ASSERT_EQ(read[i].axes.size(), with_axes ? written[i].axes.size() : 0);
    for (std::size_t k = 0; k < read[i].axes.size(); ++k)
      ASSERT_LT(distance(read[i].axes[k], written[i].axes[k]), 2e-6);
  }
}

std::string sample_plan(const std::string& process) {
  return file_at("tests/formats/samples/" + process + "_plan_v1.json").bytes;
}

TEST(PlanJson, RandomPlansComeBackExactly) {
  for (Plan plan : random_plans()) {
    plan.model.material = StrutMaterial{1.0 / 3, 2, 3, 4};
    plan.model.grounded = {2, 0};
    plan.options.time_limit_s = 0.1;
    plan.metrics = {{"z_mm", 1e-7 / 3}, {"a", 12}};
    plan.notes = {"<b>\"Größe\"</b>\n"};
    const std::string text = write_plan_json(plan);
    const Plan read = read_plan_json(text);
    EXPECT_EQ(read.model, plan.model);
    EXPECT_EQ(read.strokes, plan.strokes);
    EXPECT_EQ(read.notes, plan.notes);
    EXPECT_EQ(read.options.time_limit_s, 0.1);
    EXPECT_EQ(read.metrics[0].value, 1e-7 / 3);
    EXPECT_EQ(write_plan_json(read), text);
    EXPECT_EQ(read_model_json(write_model_json(plan.model)), plan.model);
    EXPECT_EQ(model_in("plan.json", text), plan.model);
    for (const Option& option : bind_options(plan.options))
      EXPECT_TRUE(mentions({text}, '"' + option.name + "\":"));
  }
}

TEST(PlanJson, AMetalPlanGrowsWithItsStrokesNotItsCells) {
  Plan plan{.options = {.process = "lpbf"}};
  for (int row = 0; row < 300; ++row) {
    plan.strokes.emplace_back();
    for (int column = 0; column < 300; ++column) {
      plan.strokes.back().nodes.push_back(column * 300 + row);
      plan.model.nodes.push_back({column * 0.05, row * 0.05, 1});
    }
  }
  plan.strokes.push_back({{5, 700, 5}});  // breaks the rules, and must survive to be told so
  const std::string text = write_plan_json(plan);
  EXPECT_LT(text.size(), 25'000);
  EXPECT_EQ(read_plan_json(text).strokes, plan.strokes);
}

// These samples stand for users' saved plans. Never rewrite them.
TEST(PlanJson, OpensPlansOfVersion1) {
  const Plan frame = read_plan_json(sample_plan("wireframe"));
  EXPECT_EQ(frame.model, (Model{"Tent",
                                {{0, 0, 0}, {20, 0, 0}, {10, 0.5, 12.25}},
                                {{0, 2}, {1, 2}},
                                {{0, 1, 2}},
                                {0, 1},
                                {{1.5, 3500, 2400, 1250}}}));
  EXPECT_EQ(frame.strokes, (Toolpath{{{0, 2}, {kUp, kUp}}, {{1, 2}, {kUp, {0.6, 0, 0.8}}}}));
  EXPECT_EQ(frame.options.wireframe.max_tilt_deg, 45);
  EXPECT_EQ(figure(frame.metrics, "strokes"), 2);
  EXPECT_TRUE(frame.optimal);
  EXPECT_EQ(read_model_json(file_at("tests/formats/samples/model_v1.json").bytes), frame.model);

  const Plan metal = read_plan_json(sample_plan("lpbf"));
  EXPECT_EQ(metal.options.process, "lpbf");
  ASSERT_EQ(metal.model.nodes.size(), 8);
  EXPECT_EQ(metal.model.nodes[6], (Vec3{0.05, 0.1, 2}));
  EXPECT_EQ(metal.strokes, (Toolpath{{{0, 1, 2, 5, 7, 6}}, {{4, 3}}}));
}

TEST(PlanJson, FaultsNameTheField) {
  const auto refuses_edit = [](const char* process, const char* from, const char* to, const char* phrase) {
    return refuses([&] { read_plan_json(replaced(sample_plan(process), from, to)); }, phrase);
  };
  EXPECT_TRUE(refuses_edit("wireframe", "\"version\":1", "\"version\":2", "version 2"));
  EXPECT_TRUE(refuses_edit("wireframe", "\"nodes\":[1,2]", "\"nodes\":[1,3]", "'strokes[1].nodes[1]' is 3"));
  EXPECT_TRUE(refuses_edit("wireframe", ",12.25]", "]", "'model.nodes' must hold a multiple of 3"));
  EXPECT_TRUE(refuses_edit("wireframe", "\"max-tilt\":45", "\"max-tilt\":450", "--max-tilt"));
  EXPECT_TRUE(refuses_edit("wireframe", "]}]}", "", "line 2"));
  EXPECT_TRUE(
      refuses_edit("lpbf", "\"corners\":[0,2,", "\"corners\":[0,", "'strokes[0].corners' must be joined"));
  EXPECT_TRUE(refuses_edit("lpbf", "\"runs\":[0,0,3", "\"runs\":[0,0,4", "leaves the grid"));
  EXPECT_TRUE(refuses([] { read_plan_json(repeated("[", 100000)); }, "nesting"));
  EXPECT_TRUE(mentions(read_plan_json(replaced(sample_plan("lpbf"), "\"seed\"", "\"retired\"")).warnings,
                       "'retired'"));
}

TEST(FrameJson, BringsItsMaterialSupportsAndUnit) {
  const NamedBytes file = file_at("tests/formats/samples/frame.json");
  const Model model = read_model({file}).model;
  EXPECT_EQ(model.nodes[1], (Vec3{0, 500, 250}));
  EXPECT_EQ(model.grounded, std::vector{1});
  EXPECT_NEAR(model.material->diameter_mm, 3, 1e-6);
  EXPECT_EQ(model.material->young_mpa, 3500);
  EXPECT_NEAR(model.material->density_kg_m3, 1000, 1e-9);
  EXPECT_TRUE(refuses_file("f.json", replaced(file.bytes, "[0, 1]", "[0, 2]"),
                           "'element_list[0].end_node_ids[1]' is 2"));
  EXPECT_TRUE(refuses_file("f.json", replaced(file.bytes, "kN/m3", "stone"), "not a known unit"));
}

TEST(FrameJson, RandomFramesComeBackExactly) {
  for (int seed = 0; seed < 20; ++seed) {
    Random random(seed);
    Model model{.name = "f"};
    Json frame = {{"unit", "millimeter"}};
    for (NodeId node = 0, count = 4 + random.below(30); node < count; ++node) {
      const Vec3 at{random.uniform(-99, 99), random.uniform(-99, 99), random.uniform(0, 99)};
      const bool grounded = node == 0 || random.below(4) == 0;
      model.nodes.push_back(at);
      if (grounded) model.grounded.push_back(node);
      frame["node_list"].push_back(
          {{"point", {{"X", at.x}, {"Y", at.y}, {"Z", at.z}}}, {"is_grounded", grounded ? 1 : 0}});
      if (node == 0) continue;
      model.edges.push_back({random.below(node), node});
      frame["element_list"].push_back({{"end_node_ids", {model.edges.back().a, node}}});
    }
    const NamedBytes file{"f.json", frame.dump(seed % 3 - 1)};
    EXPECT_EQ(read_model({file}).model, model) << seed;
  }
}

TEST(Toolpaths, RandomOnesComeBackFromEachForm) {
  for (const Plan& plan : random_plans()) {
    SCOPED_TRACE(plan.options.process);
    const Problem problem = make_problem(plan.model, plan.options);
    expect_same_strokes(read_toolpath({"a.csv", write_waypoint_csv(plan)}, problem), plan.strokes, true);
    expect_same_strokes(read_toolpath({"a.txt", write_six_columns(plan)}, problem), plan.strokes, true);
    expect_same_strokes(read_toolpath({"a.txt", write_node_list(plan)}, problem), plan.strokes, false);
  }
}

TEST(Toolpaths, AWalkOverAPrintedStrutOrOverNoneIsTravel) {
  const Model model{.nodes = {{0, 0, 0}, {9, 0, 9}, {18, 0, 0}, {9, 9, 0}},
                    .edges = {{0, 1}, {1, 2}, {1, 3}}};
  const Problem problem = make_problem(model, {});
  EXPECT_EQ(read_toolpath({"a.txt", "Path: [3, 0, 1, 2,\n1, 3]"}, problem),
            (Toolpath{{{0, 1, 2}}, {{1, 3}}}));
  EXPECT_TRUE(refuses([&] { read_toolpath({"a.txt", "Path: [0,\n4]"}, problem); },
                      "a.txt: line 2: there is no node 4"));
  EXPECT_TRUE(refuses([&] { read_toolpath({"a.txt", "Path: [0, 1"}, problem); }, "cut off"));
  EXPECT_TRUE(refuses([&] { read_toolpath({"a.csv", "stroke,x,y,z\n0,0,0,0\n0,9,0,9.1"}, problem); },
                      "line 3: no node"));
}

TEST(Toolpaths, AJsonPlanIsRefusedAsSuch) {
  const std::string text = sample_plan("wireframe");
  const Plan plan = read_plan_json(text);
  const Problem problem = make_problem(plan.model, plan.options);
  for (const std::string& layout : {write_plan_json(plan), Json::parse(text).dump(2)}) {
    EXPECT_TRUE(refuses([&] { read_toolpath({"a.json", layout}, problem); }, "a.json: this is JSON"));
  }
}

TEST(Toolpaths, MetalListsCornersOnlyAndMustStayOnTheGrid) {
  const Plan plan = read_plan_json(sample_plan("lpbf"));
  const std::string csv = write_waypoint_csv(plan);
  EXPECT_TRUE(csv.starts_with(
      "stroke,x,y,z\n0,0.000000,0.000000,2.000000\n0,0.100000,0.000000,2.000000\n0,0.100000,0.100000,"));
  const Problem problem = make_problem(plan.model, plan.options);
  EXPECT_TRUE(refuses([&] { read_waypoint_csv("stroke,x,y,z\n0,0,0,2\n0,0.1,0.1,2", problem); },
                      "line 3: the beam runs aslant"));
}

}  // namespace
}  // namespace pathloom
