// Seeded models, small enough to plan many times.
#pragma once

#include "common/model/random.h"
#include "common/process/problem.h"
#include "tests/support/expectations.h"

namespace pathloom::testing {

inline void join(Model& model, NodeId a, NodeId b) {
  const auto same = [&](Edge e) { return e == Edge{a, b} || e == Edge{b, a}; };
  if (a != b && std::none_of(model.edges.begin(), model.edges.end(), same)) model.edges.push_back({a, b});
}

// A triangulated tube that bulges and leans, so that it sags and gets in the head's way.
inline Model tube(int around, int levels, std::uint64_t seed = 1) {
  Random random(seed);
  Model model{.name = "tube"};
  for (int level = 0; level < levels; ++level) {
    for (int i = 0; i < around; ++i) {
      const double angle = 2 * kPi * (i + 0.5 * level) / around;
      const double radius = 1.6 * around * (1 + 0.25 * std::sin(level)) + random.uniform(-1, 1);
      const double height = level == 0 ? 0 : 8 * level + random.uniform(-1, 1);
      model.nodes.push_back({radius * std::cos(angle) + 2.5 * level, radius * std::sin(angle), height});
      const NodeId own = level * around + i, next = level * around + (i + 1) % around;
      join(model, own, next);
      if (level == 0) continue;
      join(model, own, own - around);
      join(model, own, next - around);
    }
  }
  return model;
}

// A connected flat graph: a random tree, and up to `extra` further edges.
inline Model random_flat_graph(int nodes, int extra, std::uint64_t seed) {
  Random random(seed);
  Model model{.name = "flat"};
  for (NodeId node = 0; node < nodes; ++node) {
    model.nodes.push_back({random.uniform(0, 100), random.uniform(0, 100), 0});
    if (node > 0) join(model, node, random.below(node));
  }
  for (int i = 0; i < extra; ++i) {
    const NodeId a = random.below(nodes), b = random.below(nodes);
    join(model, a, b);
  }
  return model;
}

// A space frame: a random tree up from the bed, with braces. Not every one can be printed.
inline Model random_frame(int nodes, int braces, std::uint64_t seed) {
  Model model = random_flat_graph(nodes, braces, seed);
  for (NodeId node = 2; node < nodes; ++node) model.nodes[node].z = 9.0 * node;
  return model;
}

// A rectangle of 0.05 mm cells, with a share of them missing.
inline Model plate(int columns, int rows, double missing = 0, std::uint64_t seed = 1) {
  Random random(seed);
  Model model{.name = "plate"};
  for (int i = 0; i < columns * rows; ++i) {
    const int column = i % columns, row = i / columns;
    if (random.uniform() >= missing) model.nodes.push_back({0.05 * column, 0.05 * row, 0});
  }
  return model;
}

inline Model small_model(Process process, std::uint64_t seed) {
  if (process == Process::kWireframe) return tube(6, 4, seed);
  return process == Process::kCcf ? random_flat_graph(14, 22, seed) : plate(12, 9, 0.1, seed);
}

inline PlanOptions options_for(Process process, const std::string& planner = "auto") {
  PlanOptions options;
  options.process = process_name(process);
  options.planner = planner;
  return options;
}

inline constexpr std::array kProcesses{Process::kWireframe, Process::kCcf, Process::kLpbf};

// The message of the `Error` that `action` throws, or "".
template <typename Error, typename Action>
std::string message_of(Action action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}

}  // namespace pathloom::testing
