// Turns the rows of a table of waypoints into a problem's nodes.
#pragma once

#include "common/formats/table.h"
#include "common/process/problem.h"
#include "common/process/toolpath.h"

namespace pathloom {

// One node for each row, and an axis too if `axis_columns` is given.
// Throws InputError, with the line, for a row that lies at no node.
Stroke match_waypoints(const Table& table, std::array<int, 3> point_columns,
                       std::optional<std::array<int, 3>> axis_columns, const Problem& problem);

}  // namespace pathloom
