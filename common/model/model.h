// What a file describes, in millimetres with z up.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "common/model/vec3.h"

namespace pathloom {

using NodeId = std::int32_t;
using EdgeId = std::int32_t;
inline constexpr std::int32_t kNone = -1;

struct Edge {
  NodeId a = kNone, b = kNone;

  NodeId other(NodeId end) const { return end == a ? b : a; }
  friend bool operator==(const Edge&, const Edge&) = default;
};

using Triangle = std::array<NodeId, 3>;

// Solid round struts. The defaults are a 1 mm ABS-like filament with a Poisson ratio of 0.35.
struct StrutMaterial {
  double diameter_mm = 1;
  double young_mpa = 2640;
  double shear_mpa = 2640 / 2.7;
  double density_kg_m3 = 1250;

  friend bool operator==(const StrutMaterial&, const StrutMaterial&) = default;
};

struct Model {
  std::string name;
  std::vector<Vec3> nodes;          // for metal, the centres of one layer's cells
  std::vector<Edge> edges;          // each once; none for metal, whose grid implies them
  std::vector<Triangle> triangles;  // the faces of a mesh, where there was one
  std::vector<NodeId> grounded;     // fixed to the bed; if empty, those within 1 mm of the lowest node
  std::optional<StrutMaterial> material;

  friend bool operator==(const Model&, const Model&) = default;
};

inline Box bounds(const std::vector<Vec3>& points) {
  Box box;
  for (const Vec3& point : points) box.add(point);
  return box;
}

}  // namespace pathloom
