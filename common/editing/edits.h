// Changes to a draft. Each throws InputError if it cannot be made, and may then leave the draft half
// changed: Editor works on a copy.
#pragma once

#include <span>

#include "common/editing/draft.h"

namespace pathloom {

// Each of these two selects the node that it ends on, so that clicks draw a chain.
void add_node(Draft& draft, Vec3 position);  // joined to every selected node
void join_selection_to(Draft& draft, NodeId node);

// The selected nodes and the ends of the selected edges, each once.
std::vector<NodeId> selected_points(const Draft& draft);
void move_selection(Draft& draft, Vec3 offset_mm);
// Puts a node in the middle of each selected edge, and selects those.
void split_selection(Draft& draft);
// Also deletes the nodes that this leaves without an edge. The rest keep their order.
void delete_selection(Draft& draft);

// The model's own list, or else the nodes that its height puts on the bed.
std::vector<NodeId> grounded_nodes(const Model& model);
void set_grounded(Draft& draft, std::span<const NodeId> nodes, bool grounded);
// Requires exactly 1 or 2 passes of the fibre along the selected edges; 0 leaves it to the planner.
void set_passes(Draft& draft, int passes);
// The edges that require exactly 1, or exactly 2.
std::vector<EdgeId> edges_with_passes(const Draft& draft, int passes);

// Adds or erases the metal cells within `radius_cells` of the line.
void paint_cells(Draft& draft, Segment line, double radius_cells, bool erase);

// Both keep the height of the bed and the middle of the footprint. Tipping the model over forgets its own
// list of grounded nodes.
void scale_model(Draft& draft, double factor);
void rotate_model(Draft& draft, int axis, double angle_deg);
// Puts the lowest node at z = 0.
void drop_to_bed(Draft& draft);

}  // namespace pathloom
