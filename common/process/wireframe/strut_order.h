// Orders in which a frame could grow from the bed, were there no head to collide.
#pragma once

#include "common/process/problem.h"

namespace pathloom {

// Always takes the strut of least key among those that touch the bed or a strut already taken.
// Throws NoPlanError, with the struts at fault, if some have no path to the bed.
std::vector<Move> grow_by_key(const Problem& problem, const std::vector<double>& strut_keys);

// Keys that visit nodes by rising level, and join each at once to all lower ones.
std::vector<double> keys_from_levels(const Graph& graph, const std::vector<double>& node_levels);

// By height; and by distance from the bed along struts, which usually sags less.
std::vector<Move> bottom_up_order(const Problem& problem);
std::vector<Move> nearest_first_order(const Problem& problem);

std::vector<NodeId> grounded_nodes(const Problem& problem);

}  // namespace pathloom
