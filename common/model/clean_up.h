// Repairs that make a shape fit for planning. Each says in `warnings` what it did.
#pragma once

#include "common/model/shape.h"

namespace pathloom {

// Each edge once, in the order and direction of its first mention.
std::vector<Edge> distinct_edges(const std::vector<Edge>& edges);

// The shape's lines and the sides of its faces, without repeated and zero-length ones. Points keep their ids.
Model to_model(Shape shape, Warnings& warnings);

// Reports lone nodes, nodes that share a place, and separate parts.
void report_connectivity(const Model& model, Warnings& warnings);

// The sides of a mesh's triangles that keep it from bounding a solid.
struct MeshFaults {
  int open = 0;          // with one triangle
  int non_manifold = 0;  // with more than two
  int misoriented = 0;   // with two that face opposite ways
};
MeshFaults find_mesh_faults(const std::vector<Triangle>& triangles);
void report_mesh_faults(const MeshFaults& faults, Warnings& warnings);

}  // namespace pathloom
