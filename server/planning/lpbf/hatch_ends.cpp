#include "server/planning/lpbf/hatch_ends.h"

#include "server/planning/geometry/region.h"

namespace pathloom {

std::vector<Path> hatches_to_scan(const ScannedLayer& layer, double pitch_mm) {
  std::optional<RegionMap> bare_solid;
  if (layer.contours.empty()) bare_solid.emplace(region_union(layer.outline));
  const auto reach = [&](Vec3 end, Vec3 before) {
    const Vec3 to_next_cell = normalized(end - before) * pitch_mm;
    return bare_solid && !bare_solid->contains(end + to_next_cell) ? end : end + to_next_cell / 2;
  };
  std::vector<Path> hatches = layer.hatches;
  for (Path& hatch : hatches) {
    if (hatch.size() < 2) continue;
    hatch.front() = reach(hatch.front(), hatch[1]);
    hatch.back() = reach(hatch.back(), hatch[hatch.size() - 2]);
  }
  return hatches;
}

}  // namespace pathloom
