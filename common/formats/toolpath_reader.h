// Toolpaths that come without their model: waypoint lists, and the forms that the paper publishes.
#pragma once

#include "common/formats/model_reader.h"
#include "common/plan/plan.h"

namespace pathloom {

// Reads a waypoint list (`stroke,x,y,z[,ax,ay,az]`), a node list (`Path: [3, 378, ...]`) or six columns
// (x y z ax ay az), whichever the file holds. The last two are one walk, which is cut into strokes where it
// leaves the model's edges or, in a wire frame, runs along a strut that is already there. A node list has no
// axes, so its wire-frame strokes have none.
// Throws InputError with the file's name, the line and the cause.
Toolpath read_toolpath(const NamedBytes& file, const Problem& problem);

// Neither form marks where a stroke ends. So travel along an edge still to be printed goes by way of another
// node, and metal strokes that end and begin in neighbouring cells read back as one.
std::string write_node_list(const Plan& plan);
std::string write_six_columns(const Plan& plan);

}  // namespace pathloom
