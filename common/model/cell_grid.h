// The square grid that the cells of one metal layer lie on.
#pragma once

#include <vector>

#include "common/model/model.h"

namespace pathloom {

struct Cell {
  int column = 0, row = 0;
};

class CellGrid {
 public:
  CellGrid() = default;
  // Finds the pitch. Throws InputError unless the centres are distinct points of one level grid along x and
  // y.
  explicit CellGrid(const std::vector<Vec3>& centres);

  double pitch_mm() const { return pitch_mm_; }
  int columns() const { return columns_; }
  int rows() const { return rows_; }
  Cell cell(NodeId node) const { return cells_[node]; }
  // kNone where the layer has no cell, also beyond the grid.
  NodeId node_at(int column, int row) const {
    const bool inside = column >= 0 && column < columns_ && row >= 0 && row < rows_;
    return inside ? nodes_[row * columns_ + column] : kNone;
  }
  // Joins each cell to its four neighbours.
  std::vector<Edge> edges() const;

 private:
  double pitch_mm_ = 0;
  int columns_ = 0, rows_ = 0;
  std::vector<Cell> cells_;
  std::vector<NodeId> nodes_;
};

}  // namespace pathloom
