// Round-ended tubes, each one quad that faces the viewer and is shaded as if it were round. That costs two
// triangles a strut, which even software rendering keeps up with. A tube of no length is a ball.
#pragma once

#include "wasm/scene/mesh_layer.h"

namespace pathloom {

struct Tube {
  Vec3 from, to;
  Rgb from_colour = 0, to_colour = 0;
  double thickness = 1;  // times the layer's radius, up to 4
  double opacity = 1;
};

inline Tube plain_tube(Vec3 from, Vec3 to, Rgb colour, double thickness = 1, double opacity = 1) {
  return {from, to, colour, colour, thickness, opacity};
}
inline Tube ball(Vec3 centre, Rgb colour, double thickness = 1) {
  return plain_tube(centre, centre, colour, thickness);
}

struct TubeStyle {
  double radius_mm = 0;
  double least_radius_px = 0.5;  // however far the view is zoomed out
  double shading = 1;            // 0 is flat
  double haze = 0;               // how far the far side fades into the background
  double lift = 0;               // toward the viewer, in radii, to win over what lies in the same place
};

class TubeLayer : public MeshLayer {
 public:
  TubeLayer(const Stage& stage, Depth depth);

  void set(const std::vector<Tube>& tubes, const TubeStyle& style);
  void show_first(std::size_t count) { draw_vertices(6 * std::min(count, count_)); }

 private:
  std::size_t count_ = 0;
};

}  // namespace pathloom
