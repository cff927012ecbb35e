#include "common/editing/picking.h"

namespace pathloom {
namespace {

// A pixel's miss weighs as much as this many pixels of depth.
constexpr double kDepthPxPerMissPx = 100;

// `closest` gives the point of an item that lies nearest the pointer on the screen.
template <typename Closest>
int pick(int count, const Projection& view, Pixel pixel, double reach_px, const Closest& closest) {
  const Vec3 toward_viewer = view.toward_viewer();
  int best = kNone;
  double best_score = HUGE_VAL;
  for (int id = 0; id < count; ++id) {
    const Vec3 point = closest(id);
    const Pixel at = view.to_screen(point);
    const double miss_px = norm({at.x - pixel.x, at.y - pixel.y, 0});
    const double score = miss_px - dot(point, toward_viewer) / view.mm_per_px / kDepthPxPerMissPx;
    if (miss_px > reach_px || score >= best_score) continue;
    best = id;
    best_score = score;
  }
  return best;
}

}  // namespace

std::optional<Vec3> Projection::onto_plane(Pixel pixel, Vec3 point, Vec3 normal) const {
  const double facing = dot(toward_viewer(), normal);
  if (std::abs(facing) < 0.05) return std::nullopt;
  const Vec3 on_ray = centre + (right * pixel.x + up * pixel.y) * mm_per_px;
  return on_ray + toward_viewer() * (dot(point - on_ray, normal) / facing);
}

NodeId pick_node(const Model& model, const Projection& view, Pixel pixel, double reach_px) {
  return pick(model.nodes.size(), view, pixel, reach_px, [&](NodeId node) { return model.nodes[node]; });
}

EdgeId pick_edge(const Model& model, const Projection& view, Pixel pixel, double reach_px) {
  return pick(model.edges.size(), view, pixel, reach_px, [&](EdgeId id) {
    const Vec3 a = model.nodes[model.edges[id].a], b = model.nodes[model.edges[id].b];
    const Pixel from = view.to_screen(a), to = view.to_screen(b);
    const Vec3 along{to.x - from.x, to.y - from.y, 0};
    const double share =
        dot({pixel.x - from.x, pixel.y - from.y, 0}, along) / std::max(dot(along, along), 1e-9);
    return a + (b - a) * std::clamp(share, 0.0, 1.0);
  });
}

std::vector<NodeId> nodes_in_rectangle(const Model& model, const Projection& view, Pixel corner,
                                       Pixel opposite) {
  std::vector<NodeId> inside;
  for (NodeId node = 0; node < model.nodes.size(); ++node) {
    const Pixel at = view.to_screen(model.nodes[node]);
    if ((at.x - corner.x) * (at.x - opposite.x) <= 0 && (at.y - corner.y) * (at.y - opposite.y) <= 0) {
      inside.push_back(node);
    }
  }
  return inside;
}

}  // namespace pathloom
