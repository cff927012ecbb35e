#include "common/formats/cell_table.h"

#include "common/model/limits.h"

namespace pathloom {
namespace {

std::vector<double> distinct_coordinates(const std::vector<Vec3>& nodes, int axis) {
  std::vector<double> values;
  values.reserve(nodes.size());
  for (const Vec3& node : nodes) values.push_back(node[axis]);
  std::sort(values.begin(), values.end());
  return {values.begin(), std::unique(values.begin(), values.end())};
}

std::vector<int> runs_of(const std::vector<std::array<int, 2>>& cells, int axis) {
  std::vector<int> runs;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (i > 0 && cells[i][axis] == cells[i - 1][axis] + 1 && cells[i][1 - axis] == cells[i - 1][1 - axis]) {
      ++runs.back();
    } else {
      runs.insert(runs.end(), {cells[i][0], cells[i][1], 1});
    }
  }
  return runs;
}

}  // namespace

std::optional<CellTable> CellTable::of(const std::vector<Vec3>& nodes) {
  if (nodes.empty() || bounds(nodes).size().z != 0) return std::nullopt;
  std::vector<double> x = distinct_coordinates(nodes, 0), y = distinct_coordinates(nodes, 1);
  if (x.size() + y.size() > nodes.size() || 1.0 * x.size() * y.size() > kMostLayerPlaces) return std::nullopt;
  const auto place_in = [](const std::vector<double>& values, double value) {
    return static_cast<int>(std::lower_bound(values.begin(), values.end(), value) - values.begin());
  };
  std::vector<std::array<int, 2>> cells;
  std::vector<bool> taken(x.size() * y.size());
  for (const Vec3& node : nodes) {
    cells.push_back({place_in(x, node.x), place_in(y, node.y)});
    auto place = taken[cells.back()[1] * x.size() + cells.back()[0]];
    if (place) return std::nullopt;
    place = true;
  }
  const std::vector<int> rows = runs_of(cells, 0), columns = runs_of(cells, 1);
  const bool along_x = rows.size() <= columns.size();
  return CellTable(std::move(x), std::move(y), nodes[0].z, along_x, along_x ? rows : columns);
}

CellTable::CellTable(std::vector<double> x, std::vector<double> y, double z, bool along_x,
                     std::vector<int> runs)
    : x_(std::move(x)), y_(std::move(y)), z_(z), along_x_(along_x), runs_(std::move(runs)) {
  check_limit(1.0 * x_.size() * y_.size(), kMostLayerPlaces, "grid places in a layer");
  node_at_.assign(x_.size() * y_.size(), kNone);
  for (std::size_t i = 0; i + 2 < runs_.size(); i += 3) {
    check_limit(1.0 * place_of_.size() + runs_[i + 2], kMostPoints, "cells in a layer");
    for (int step = 0; step < runs_[i + 2]; ++step) {
      const std::size_t column = runs_[i] + (along_x ? step : 0), row = runs_[i + 1] + (along_x ? 0 : step);
      if (column >= x_.size() || row >= y_.size() || node_at_[row * x_.size() + column] != kNone) {
        throw InputError(strprintf("run %zu of the cells leaves the grid or covers another", i / 3));
      }
      node_at_[row * x_.size() + column] = static_cast<NodeId>(place_of_.size());
      place_of_.push_back(static_cast<int>(row * x_.size() + column));
    }
  }
}

std::vector<Vec3> CellTable::nodes() const {
  std::vector<Vec3> centres;
  centres.reserve(place_of_.size());
  for (const int place : place_of_) centres.push_back({x_[place % x_.size()], y_[place / x_.size()], z_});
  return centres;
}

std::vector<NodeId> CellTable::corners(const std::vector<NodeId>& path) const {
  std::vector<NodeId> found;
  const auto step_to = [&](std::size_t i) { return place_of_[path[i]] - place_of_[path[i - 1]]; };
  for (const NodeId node : path) {
    if (node < 0 || node >= place_of_.size()) return {};
  }
  for (std::size_t i = 0; i < path.size(); ++i) {
    if (i == 0 || i + 1 == path.size() || step_to(i) != step_to(i + 1)) found.push_back(path[i]);
  }
  return found;
}

std::vector<NodeId> CellTable::path(const std::vector<NodeId>& corners) const {
  if (corners.empty()) return {};
  const int columns = static_cast<int>(x_.size());
  std::vector<NodeId> cells{corners[0]};
  for (std::size_t i = 1; i < corners.size(); ++i) {
    const int from = place_of_[corners[i - 1]], to = place_of_[corners[i]];
    const bool same_row = from / columns == to / columns;
    if (from == to || (!same_row && from % columns != to % columns)) return {};
    const int step = (to > from ? 1 : -1) * (same_row ? 1 : columns);
    for (int place = from; place != to;) {
      place += step;
      if (node_at_[place] == kNone || cells.size() >= place_of_.size()) return {};
      cells.push_back(node_at_[place]);
    }
  }
  return cells;
}

}  // namespace pathloom
