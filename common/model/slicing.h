// A solid as a stack of layers.
#pragma once

#include <functional>

#include "common/model/outline.h"

namespace pathloom {

// The section of a mesh whose triangles share their vertices. Bodies that overlap unite, and faces may
// point the wrong way. Throws InputError if the section passes through a hole in the mesh.
Outline slice_mesh(const std::vector<Vec3>& points, const std::vector<Triangle>& triangles, double z_mm);

// Layers are cut when asked for, so that a tall part takes no more memory than a short one.
struct LayerStack {
  double bottom_mm = 0;
  std::vector<double> tops_mm;          // ascending
  std::function<Outline(int)> outline;  // may be called from several threads at once
};

// Each layer has the section through its middle.
LayerStack stack_layers(std::vector<Vec3> points, std::vector<Triangle> triangles, double layer_height_mm);

}  // namespace pathloom
