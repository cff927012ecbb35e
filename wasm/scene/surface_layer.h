// Unlit coloured surfaces: the bed, metal cells and the head.
#pragma once

#include "common/editing/head_mesh.h"
#include "wasm/scene/mesh_layer.h"

namespace pathloom {

// A level square.
struct Tile {
  Vec3 centre;
  Rgb colour = 0;
};

class TileLayer : public MeshLayer {
 public:
  TileLayer(const Stage& stage, Depth depth);

  void set(const std::vector<Tile>& tiles, double side_mm);
  void show_first(std::size_t count) { draw_vertices(6 * std::min(count, count_)); }

 private:
  std::size_t count_ = 0;
};

// The head, or the volume that it sweeps, as glass that fades away from the tip.
class HeadLayer : public MeshLayer {
 public:
  explicit HeadLayer(const Stage& stage);

  void set(const HeadShape& shape, Segment path, Vec3 axis, Rgb colour, double fade_mm);
  void clear() { draw_vertices(0); }
};

}  // namespace pathloom
