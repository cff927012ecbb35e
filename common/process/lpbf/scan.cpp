#include "common/process/lpbf/scan.h"

#include <numeric>

namespace pathloom {

double dwell_s(const Problem& problem) {
  return problem.grid.pitch_mm() / problem.options.lpbf.scan_speed_mm_s;
}

Conduction conduction_of(const Problem& problem) {
  const MetalOptions& metal = problem.options.lpbf;
  const double heat_capacity = metal.density_kg_m3 * 1e-9 * metal.specific_heat_j_kgk;
  return {metal.laser_power_w * metal.absorptivity * dwell_s(problem), metal.spot_mm / 4, heat_capacity,
          metal.conductivity_w_mk * 1e-3 / heat_capacity};
}

double jump_s(const Problem& problem, NodeId from, NodeId to) {
  const MetalOptions& metal = problem.options.lpbf;
  return metal.jump_delay_ms * 1e-3 +
         distance(problem.graph.position(from), problem.graph.position(to)) / metal.jump_speed_mm_s;
}

std::vector<Exposure> exposures_of(const Problem& problem, const Toolpath& toolpath) {
  std::vector<Exposure> exposures;
  double time_s = 0;
  for (std::size_t i = 0; i < toolpath.size(); ++i) {
    if (i > 0) time_s += jump_s(problem, toolpath[i - 1].nodes.back(), toolpath[i].nodes.front());
    for (const NodeId node : toolpath[i].nodes) {
      const Vec3& centre = problem.graph.position(node);
      exposures.push_back(
          {centre.x, centre.y, time_s += dwell_s(problem), node == toolpath[i].nodes.front()});
    }
  }
  return exposures;
}

double scan_time_s(const Problem& problem, const Toolpath& toolpath) {
  return exposures_of(problem, toolpath).back().time_s;
}

int most_cells_in_stroke(const Problem& problem) {
  const double cells =
      problem.options.lpbf.max_stroke_mm.value_or(HUGE_VAL) / problem.grid.pitch_mm() + 1 + 1e-6;
  return static_cast<int>(std::min<double>(cells, problem.graph.node_count()));
}

Toolpath hatches(const Problem& problem, HatchDirection direction) {
  const CellGrid& grid = problem.grid;
  const bool along_x = direction == HatchDirection::kAlongX;
  const std::size_t most_cells = most_cells_in_stroke(problem);
  Toolpath strokes;
  std::vector<NodeId> run;
  for (int line = 0; line < (along_x ? grid.rows() : grid.columns()); ++line) {
    for (int step = 0; step <= (along_x ? grid.columns() : grid.rows()); ++step) {
      if (const NodeId node = along_x ? grid.node_at(step, line) : grid.node_at(line, step); node != kNone) {
        run.push_back(node);
        continue;
      }
      const std::size_t pieces = (run.size() + most_cells - 1) / most_cells;
      for (std::size_t i = 0; i < pieces; ++i) {
        strokes.push_back(
            {{run.begin() + run.size() * i / pieces, run.begin() + run.size() * (i + 1) / pieces}});
      }
      run.clear();
    }
  }
  return strokes;
}

Toolpath fewest_hatches(const Problem& problem) {
  Toolpath rows = hatches(problem, HatchDirection::kAlongX),
           columns = hatches(problem, HatchDirection::kAlongY);
  return columns.size() < rows.size() ? columns : rows;
}

Toolpath interleave(const Toolpath& strokes) {
  std::vector<int> order(strokes.size());
  std::iota(order.begin(), order.end(), 0);
  const auto phase = [](int i) { return std::fmod(i * std::numbers::phi, 1); };
  std::sort(order.begin(), order.end(), [&](int a, int b) { return phase(a) < phase(b); });
  Toolpath interleaved;
  for (const int i : order) interleaved.push_back(strokes[i]);
  return interleaved;
}

ScanBudget scan_budget(const Problem& problem) {
  const Toolpath baseline = interleave(fewest_hatches(problem));
  const MetalOptions& metal = problem.options.lpbf;
  return {metal.max_jumps.value_or(static_cast<int>(baseline.size()) - 1),
          metal.max_scan_time_s.value_or(scan_time_s(problem, baseline))};
}

}  // namespace pathloom
