// One record of a DXF file, and the curves that records stand for.
#pragma once

#include "common/formats/pen.h"

namespace pathloom {

struct DxfGroup {
  int code = 0;
  std::string_view value;
};

struct DxfEntity {
  std::string_view type;
  int line = 0;
  std::vector<DxfGroup> groups;
  std::vector<DxfEntity> vertices;  // of a POLYLINE

  // Each takes the first group with the code.
  std::string_view text(int code) const;
  double number(int code, double otherwise = 0) const;
  int integer(int code, int otherwise = 0) const;
  // x has the code, y the code plus 10, and z plus 20.
  Vec3 point(int code, Vec3 otherwise = {}) const;
  // From the coordinates of a flat entity to the world's, by AutoCAD's arbitrary-axis rule.
  Transform object_to_world() const;
};

// Returns false if the entity is no line, curve or face.
bool draw_dxf_entity(const DxfEntity& entity, const Transform& transform, const ImportOptions& options,
                     Shape& shape);

}  // namespace pathloom
