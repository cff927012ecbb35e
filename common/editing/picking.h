// From the pointer's place on the screen to the model, under a parallel projection.
#pragma once

#include <optional>
#include <vector>

#include "common/model/model.h"

namespace pathloom {

// From the middle of the view, with y upwards.
struct Pixel {
  double x = 0, y = 0;
};

struct Projection {
  Vec3 centre, right{1, 0, 0}, up{0, 1, 0};
  double mm_per_px = 1;

  Vec3 toward_viewer() const { return cross(right, up); }
  Pixel to_screen(Vec3 point) const {
    return {dot(point - centre, right) / mm_per_px, dot(point - centre, up) / mm_per_px};
  }
  // Empty if the plane is seen nearly edge-on.
  std::optional<Vec3> onto_plane(Pixel pixel, Vec3 point, Vec3 normal) const;
};

// The closest on the screen, and of those about as close, the nearest to the viewer. kNone beyond reach.
NodeId pick_node(const Model& model, const Projection& view, Pixel pixel, double reach_px);
EdgeId pick_edge(const Model& model, const Projection& view, Pixel pixel, double reach_px);

std::vector<NodeId> nodes_in_rectangle(const Model& model, const Projection& view, Pixel corner,
                                       Pixel opposite);

}  // namespace pathloom
