#include "common/model/slicing.h"

#include <unordered_map>

#include "common/model/limits.h"

namespace pathloom {
namespace {

// Whether the loops' own directions describe a solid: no hole stands outside everything else.
bool directions_make_sense(const Outline& loops) {
  const auto is_hole = [](const Loop& loop) { return signed_area(loop) < 0; };
  if (std::none_of(loops.begin(), loops.end(), is_hole)) return true;
  const std::vector<int> depths = nesting_depths(loops);
  for (std::size_t i = 0; i < loops.size(); ++i) {
    if (depths[i] == 0 && is_hole(loops[i])) return false;
  }
  return true;
}

}  // namespace

Outline slice_mesh(const std::vector<Vec3>& points, const std::vector<Triangle>& triangles, double z_mm) {
  // A vertex on the plane counts as above it. Each cut is known by its edge, so loops close exactly.
  std::vector<Vec3> cuts;
  std::unordered_map<std::uint64_t, NodeId> cut_of_edge;
  const auto cut_between = [&](NodeId below, NodeId above) {
    const auto [entry, fresh] =
        cut_of_edge.try_emplace(static_cast<std::uint64_t>(below) << 32 | above, cuts.size());
    if (fresh) {
      const Vec3 low = points[below], rise = points[above] - low;
      const Vec3 cut = low + rise * ((z_mm - low.z) / rise.z);
      cuts.push_back({cut.x, cut.y, 0});
    }
    return entry->second;
  };
  std::vector<Edge> lines;
  for (const Triangle& triangle : triangles) {
    Edge line;
    for (int i = 0; i < 3; ++i) {
      const NodeId from = triangle[i], to = triangle[(i + 1) % 3];
      const bool from_below = points[from].z < z_mm, to_below = points[to].z < z_mm;
      if (to_below && !from_below) line.a = cut_between(to, from);
      if (from_below && !to_below) line.b = cut_between(from, to);
    }
    if (line.a != line.b) lines.push_back(line);
  }

  Tracing tracing = trace_loops(cuts, lines, true);
  if (tracing.left_over.empty() && directions_make_sense(tracing.loops)) return std::move(tracing.loops);
  tracing = trace_loops(cuts, lines, false);
  if (!tracing.left_over.empty()) {
    const Vec3 gap = cuts[tracing.left_over[0].b];
    throw InputError(
        strprintf("the mesh does not enclose a solid: its section at z = %g mm is open near x = %g, "
                  "y = %g; repair it, or close small gaps with --weld",
                  z_mm, gap.x, gap.y));
  }
  orient_by_nesting(tracing.loops);
  return std::move(tracing.loops);
}

LayerStack stack_layers(std::vector<Vec3> points, std::vector<Triangle> triangles, double layer_height_mm) {
  Box box;
  for (const Triangle& triangle : triangles) {
    for (const NodeId corner : triangle) box.add(points[corner]);
  }
  const double count = std::round(box.size().z / layer_height_mm);
  if (!(count >= 1)) {
    throw InputError(
        strprintf("the mesh is %g mm high, less than half a layer of %g mm; check --units, --up and "
                  "--layer-height",
                  box.size().z, layer_height_mm));
  }
  check_limit(count, kMostLayers, "layers");
  LayerStack stack{box.low.z};
  for (int layer = 1; layer <= count; ++layer) stack.tops_mm.push_back(box.low.z + layer * layer_height_mm);
  stack.outline = [points = std::move(points), triangles = std::move(triangles), box,
                   layer_height_mm](int layer) {
    return slice_mesh(points, triangles, std::min(box.low.z + (layer + 0.5) * layer_height_mm, box.high.z));
  };
  return stack;
}

}  // namespace pathloom
