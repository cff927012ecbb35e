#include "server/planning/part/contours.h"

#include <polyclipping/clipper.hpp>

namespace pathloom {
namespace {

constexpr double kClipperUnitsPerMm = 1e5;

ClipperLib::Paths offset_paths(const ClipperLib::Paths& paths, double outwards_mm) {
  constexpr double kMitreLimit = 3;
  ClipperLib::ClipperOffset offsetter(kMitreLimit);
  offsetter.AddPaths(paths, ClipperLib::jtMiter, ClipperLib::etClosedPolygon);
  ClipperLib::Paths moved;
  offsetter.Execute(moved, outwards_mm * kClipperUnitsPerMm);
  return moved;
}

double paths_area_mm2(const ClipperLib::Paths& paths) {
  double area = 0;
  for (const ClipperLib::Path& path : paths) area += ClipperLib::Area(path);
  return area / (kClipperUnitsPerMm * kClipperUnitsPerMm);
}

void append_loops(const ClipperLib::Paths& paths, Outline& loops) {
  for (const ClipperLib::Path& path : paths) {
    if (path.size() < 3) continue;
    Loop& loop = loops.emplace_back();
    for (const ClipperLib::IntPoint& point : path)
      loop.push_back(Vec3{1.0 * point.X, 1.0 * point.Y, 0} / kClipperUnitsPerMm);
  }
}

}  // namespace

Contouring lay_contours(const Outline& outline, int count, double pitch_mm) {
  if (count == 0) return {.core = outline};
  ClipperLib::Paths region;
  for (const Loop& loop : outline) {
    ClipperLib::Path& path = region.emplace_back();
    for (const Vec3& point : loop) {
      path.emplace_back(std::llround(point.x * kClipperUnitsPerMm),
                        std::llround(point.y * kClipperUnitsPerMm));
    }
  }
  ClipperLib::SimplifyPolygons(region, ClipperLib::pftPositive);  // unites bodies that overlap
  ClipperLib::CleanPolygons(region);

  Contouring layer;
  for (int track = count - 1; track >= 0; --track) {
    const ClipperLib::Paths centre_lines = offset_paths(region, -(track + 0.5) * pitch_mm);
    append_loops(centre_lines, layer.contours);
    if (track == 0)
      layer.unreached_mm2 = paths_area_mm2(region) - paths_area_mm2(offset_paths(centre_lines, pitch_mm / 2));
  }
  append_loops(offset_paths(region, -count * pitch_mm), layer.core);
  return layer;
}

}  // namespace pathloom
