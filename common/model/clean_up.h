// Repairs that make a shape fit for planning. Each says in `warnings` what it did.
#pragma once

#include "common/model/shape.h"

namespace pathloom {

// Each edge once, in the order and direction of its first mention.
std::vector<Edge> distinct_edges(const std::vector<Edge>& edges);

// Removes edges with a loose end until none is left. The edges must be distinct and have a length.
std::vector<Edge> without_loose_ends(const std::vector<Vec3>& points, std::vector<Edge> edges);

// The shape's lines and the sides of its faces, without repeated and zero-length ones. Points keep their ids.
Model to_model(Shape shape, Warnings& warnings);

// Reports lone nodes, nodes that share a place, and separate parts.
void report_connectivity(const Model& model, Warnings& warnings);

// The sides that only one triangle has.
std::vector<Edge> open_sides(const std::vector<Triangle>& triangles);

// Reports where a mesh is open, and where more than two faces meet.
void report_mesh_faults(const std::vector<Triangle>& triangles, Warnings& warnings);

}  // namespace pathloom
