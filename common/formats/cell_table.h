// A metal layer in little space and without loss: its distinct coordinates, and its cells as runs.
// Saved plans depend on this coding, so it does not lean on how CellGrid finds a pitch.
#pragma once

#include "common/model/model.h"

namespace pathloom {

class CellTable {
 public:
  // Empty unless the nodes are level, distinct, and line up well enough to save space.
  static std::optional<CellTable> of(const std::vector<Vec3>& nodes);
  // `runs` holds column, row and count for each run of consecutive nodes, which goes along x or along y.
  // Throws InputError if a run leaves the table or covers another.
  CellTable(std::vector<double> x, std::vector<double> y, double z, bool along_x, std::vector<int> runs);

  const std::vector<double>& x() const { return x_; }
  const std::vector<double>& y() const { return y_; }
  double z() const { return z_; }
  bool along_x() const { return along_x_; }
  const std::vector<int>& runs() const { return runs_; }
  std::vector<Vec3> nodes() const;

  // The nodes where a path starts, turns and ends.
  std::vector<NodeId> corners(const std::vector<NodeId>& path) const;
  // The path through `corners`; empty unless each lies on a full row or column of cells from the last.
  std::vector<NodeId> path(const std::vector<NodeId>& corners) const;

 private:
  std::vector<double> x_, y_;
  double z_;
  bool along_x_;
  std::vector<int> runs_;
  std::vector<int> place_of_;  // row × columns + column, by node
  std::vector<NodeId> node_at_;
};

}  // namespace pathloom
