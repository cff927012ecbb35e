// Small plans, and what the tests of programs and of gateways both ask about them.
#pragma once

#include <gtest/gtest.h>

#include <sstream>

#include "common/model/examples.h"
#include "server/machines/programs/program.h"
#include "server/planning/planner.h"

namespace pathloom::machines {

using Line = std::array<Vec3, 2>;

inline Plan quick_plan(const Model& model) { return make_plan(model, {.planner = "greedy", .threads = 1}); }

inline const Plan& frame_plan() {
  static const Plan plan = quick_plan(make_example("dome", 0.2));
  return plan;
}

// Two triangles that share an edge, with corners both sharp and gentle.
inline const Plan& fibre_plan() {
  static const Plan plan = quick_plan({"Kite",
                                       {{20, 20, 0}, {60, 20, 0}, {60, 50, 0}, {20, 45, 0}},
                                       {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 2}}});
  return plan;
}

// A hook with a corner, a straight stroke and a lone cell.
inline Plan metal_plan() {
  return {.model = {"Patch",
                    {{0, 0, 0}, {.1, 0, 0}, {.2, 0, 0}, {.2, .1, 0}, {.1, .1, 0}, {0, .1, 0}, {0, .3, 0}}},
          .strokes = {{{0, 1, 2, 3}}, {{4, 5}}, {{6}}}};
}

// The plan's steps, on the machine.
inline std::vector<Line> planned_lines(const Plan& plan, const Transform& placement) {
  std::vector<Line> lines;
  for (const Stroke& stroke : plan.strokes) {
    for (std::size_t i = 1; i < stroke.nodes.size(); ++i) {
      lines.push_back(
          {placement(plan.model.nodes[stroke.nodes[i - 1]]), placement(plan.model.nodes[stroke.nodes[i]])});
    }
  }
  return lines;
}

inline void expect_same_lines(const std::vector<Line>& found, const std::vector<Line>& wanted,
                              double within_mm = 0.01) {
  ASSERT_EQ(found.size(), wanted.size());
  for (std::size_t i = 0; i < found.size(); ++i) {
    for (int end = 0; end < 2; ++end)
      ASSERT_LE(distance(found[i][end], wanted[i][end]), within_mm) << "line " << i;
  }
}

inline std::vector<std::string> lines_of(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

// The message of the Error that `work` throws.
template <typename Error, typename Work>
std::string failure_of(const Work& work) {
  try {
    work();
  } catch (const Error& error) {
    return error.what();
  }
  return "(nothing was thrown)";
}

#define EXPECT_HAS(text, part) EXPECT_PRED_FORMAT2(testing::IsSubstring, part, text)

}  // namespace pathloom::machines
