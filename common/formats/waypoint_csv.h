// The waypoint list: `stroke,x,y,z`, and `ax,ay,az` for wire frames, in the model's millimetres.
#pragma once

#include <string>
#include <string_view>

#include "common/plan/plan.h"

namespace pathloom {

// One row a node; for metal, only the corners.
std::string write_waypoint_csv(const Plan& plan);

// Matches each row to a node of the problem, and fills in the cells between a metal stroke's corners.
// Throws InputError with the line and the cause.
Toolpath read_waypoint_csv(std::string_view text, const Problem& problem);

}  // namespace pathloom
