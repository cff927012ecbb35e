#include "common/model/clean_up.h"

#include <tuple>

#include "common/model/graph.h"
#include "common/model/text.h"

namespace pathloom {
namespace {

std::uint64_t undirected_key(NodeId a, NodeId b) {
  return static_cast<std::uint64_t>(std::min(a, b)) << 32 | static_cast<std::uint32_t>(std::max(a, b));
}

int count_coincident(std::vector<Vec3> points) {
  std::sort(points.begin(), points.end(),
            [](Vec3 a, Vec3 b) { return std::tie(a.x, a.y, a.z) < std::tie(b.x, b.y, b.z); });
  return static_cast<int>(points.end() - std::unique(points.begin(), points.end()));
}

}  // namespace

std::vector<Edge> distinct_edges(const std::vector<Edge>& edges) {
  std::vector<std::pair<std::uint64_t, std::size_t>> sorted;
  sorted.reserve(edges.size());
  for (const Edge& edge : edges) sorted.emplace_back(undirected_key(edge.a, edge.b), sorted.size());
  std::sort(sorted.begin(), sorted.end());
  std::vector<bool> repeated(edges.size());
  for (std::size_t i = 1; i < sorted.size(); ++i) {
    repeated[sorted[i].second] = sorted[i].first == sorted[i - 1].first;
  }
  std::vector<Edge> distinct;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    if (!repeated[i]) distinct.push_back(edges[i]);
  }
  return distinct;
}

Model to_model(Shape shape, Warnings& warnings) {
  Model model{.nodes = std::move(shape.points),
              .edges = distinct_edges(shape.lines),
              .triangles = std::move(shape.triangles),
              .grounded = std::move(shape.grounded),
              .material = shape.material};
  if (const std::size_t repeats = shape.lines.size() - model.edges.size()) {
    warnings.push_back("removed " + counted(repeats, "repeated edge"));
  }
  if (!shape.sides.empty()) {
    model.edges.insert(model.edges.end(), shape.sides.begin(), shape.sides.end());
    model.edges = distinct_edges(model.edges);
  }
  const auto no_length = [&](const Edge& e) { return distance(model.nodes[e.a], model.nodes[e.b]) == 0; };
  if (const std::size_t removed = std::erase_if(model.edges, no_length)) {
    warnings.push_back("removed " + counted(removed, "edge") + " of zero length");
  }
  const auto no_area = [&](const Triangle& t) {
    return no_length({t[0], t[1]}) || no_length({t[1], t[2]}) || no_length({t[2], t[0]});
  };
  if (const std::size_t removed = std::erase_if(model.triangles, no_area)) {
    warnings.push_back("removed " + counted(removed, "triangle") + " with two corners at one place");
  }
  return model;
}

void report_connectivity(const Model& model, Warnings& warnings) {
  const Parts parts = connected_parts(Graph(model.nodes, model.edges));
  const auto first_lone = std::find(parts.of_node.begin(), parts.of_node.end(), kNone);
  if (first_lone != parts.of_node.end()) {
    warnings.push_back(
        strprintf("found %s that no edge meets, which will not be printed; the first is node %td",
                  counted(std::count(first_lone, parts.of_node.end(), kNone), "node").c_str(),
                  first_lone - parts.of_node.begin()));
  }
  if (const int coincident = count_coincident(model.nodes)) {
    warnings.push_back("found " + counted(coincident, "node") +
                       " at the place of another, and kept them apart; --weld 0 joins them");
  }
  if (parts.count > 1) warnings.push_back(strprintf("the model is in %d separate parts", parts.count));
}

MeshFaults find_mesh_faults(const std::vector<Triangle>& triangles) {
  std::vector<std::uint64_t> sides;  // the lowest bit is the direction
  sides.reserve(3 * triangles.size());
  for (const Triangle& t : triangles) {
    if (t[0] == t[1] || t[1] == t[2] || t[2] == t[0]) continue;
    for (int i = 0; i < 3; ++i) {
      sides.push_back(undirected_key(t[i], t[(i + 1) % 3]) << 1 | (t[i] < t[(i + 1) % 3] ? 1 : 0));
    }
  }
  std::sort(sides.begin(), sides.end());
  MeshFaults faults;
  for (std::size_t first = 0, end = 0; first < sides.size(); first = end) {
    while (end < sides.size() && sides[end] >> 1 == sides[first] >> 1) ++end;
    faults.open += end - first == 1;
    faults.non_manifold += end - first > 2;
    faults.misoriented += end - first == 2 && sides[first] == sides[first + 1];
  }
  return faults;
}

void report_mesh_faults(const MeshFaults& faults, Warnings& warnings) {
  if (faults.open) warnings.push_back("the mesh is open along " + counted(faults.open, "edge"));
  if (faults.non_manifold) {
    warnings.push_back("the mesh is not manifold: more than two faces meet at " +
                       counted(faults.non_manifold, "edge"));
  }
}

}  // namespace pathloom
