// A toolpath up to some step: its deposit, its travel moves and the head.
#pragma once

#include "common/editing/path_steps.h"
#include "wasm/scene/subject.h"
#include "wasm/scene/surface_layer.h"
#include "wasm/scene/tube_layer.h"

namespace pathloom {

struct PathColours {
  std::span<const Rgb> stops = colour_stops("viridis");
  std::vector<float> values;  // one a step; without them, its place in the order
  double low = 0, high = 0;
  bool at_joints = false;  // a value belongs to where its step begins, as a turn does
};

// Struts are drawn where they have sagged to, and coloured by how far.
struct Deformation {
  std::vector<float> displacements_mm;  // three a node, or none
  double exaggeration = 1;
};

class PathView {
 public:
  explicit PathView(const Stage& stage);

  void draw(const Subject& subject, const Palette& palette, const std::vector<PathStep>& steps,
            const PathColours& colours, const Deformation& deformation);
  // Cheap: it only changes how much of what was drawn is shown, and moves the head.
  void show_first(std::size_t count, const Subject& subject, const Palette& palette, bool with_head);
  void show_travel(bool visible) { travel_.set_visible(visible); }
  // Scan lines over metal cells would only blur them from afar.
  void show_scan_lines(bool visible) { scan_lines_.set_visible(visible); }

 private:
  struct Tip {
    Vec3 position, axis;
    int travels = 0;  // up to here
  };

  TileLayer cells_;
  TubeLayer scan_lines_, deposit_, travel_;
  HeadLayer head_;
  TubeLayer tip_;
  std::vector<Tip> tips_;  // after each step
};

}  // namespace pathloom
