// The boundary of a level region. Only x and y count.
#pragma once

#include "common/model/model.h"

namespace pathloom {

using Loop = std::vector<Vec3>;  // the last point joins the first
// Material lies to the left of each loop: wherever the winding number is positive, so overlaps unite.
using Outline = std::vector<Loop>;

// Positive if the loop runs anticlockwise.
double signed_area(const Loop& loop);

struct Tracing {
  Outline loops;
  std::vector<Edge> left_over;  // lines that belong to no loop
};
// Follows lines into loops, without needless points on straight runs. Unless `directed`, a line may be
// followed either way.
Tracing trace_loops(const std::vector<Vec3>& points, const std::vector<Edge>& lines, bool directed);

// How many other loops enclose each one wholly.
std::vector<int> nesting_depths(const Outline& loops);
// Turns loops so that one within another is a hole, and one within a hole an island.
void orient_by_nesting(Outline& loops);

// Cells of a row, where cell (column, row) has its centre at (column + 0.5, row + 0.5) × pitch.
struct CellRun {
  int row = 0, first_column = 0, count = 0;

  friend bool operator==(const CellRun&, const CellRun&) = default;
};
// The cells whose centres lie inside, by row and then column. Throws InputError past the limits on a layer.
std::vector<CellRun> rasterise(const Outline& outline, double pitch_mm);
// That of the run's cell number `place`.
Vec3 cell_centre(const CellRun& run, int place, double pitch_mm, double z_mm = 0);
std::vector<Vec3> cell_centres(const std::vector<CellRun>& runs, double pitch_mm, double z_mm);
// Whether a planner would find this pitch from the centres alone, as it cannot for a few scattered cells.
bool shows_pitch(const std::vector<Vec3>& centres, double pitch_mm);

}  // namespace pathloom
