#include "server/planning/lpbf/part_powers.h"

#include "common/base/text.h"
#include "common/process/lpbf/fusion.h"
#include "server/planning/lpbf/hatch_ends.h"

namespace pathloom {
namespace {

constexpr double kDefaultDepthOverHeight = 1.1;
constexpr int kMeasuredLayers = 40, kSamplesInLayer = 100;
constexpr double kLargeOverhangShare = 0.1;
// A place is overheated when its preheat is over this share of what melts it. A layer is worth a warning once
// some share of it is, since a mean would hide one hot piece among cool ones.
constexpr double kOverheatedShare = 0.75, kLargeOverheatedArea = 0.05;

// Evenly spread, away from the border; and the length of hatch that each stands for.
std::pair<std::vector<Vec3>, double> places_between_hatches(const ScannedLayer& layer, double pitch_mm) {
  double hatched_mm = 0;
  for (const Path& hatch : layer.hatches) hatched_mm += path_length_mm(hatch);
  const RegionMap inner(grown_region(region_union(layer.outline), -pitch_mm));
  const double step_mm = hatched_mm / kSamplesInLayer;
  std::vector<Vec3> points;
  double next_mm = step_mm / 2;
  for (const Path& hatch : layer.hatches) {
    for (std::size_t i = 1; i < hatch.size(); ++i) {
      const double length_mm = distance(hatch[i - 1], hatch[i]);
      for (; next_mm < length_mm; next_mm += step_mm) {
        const Vec3 along = (hatch[i] - hatch[i - 1]) / length_mm,
                   point = hatch[i - 1] + along * next_mm + left_of(along) * (pitch_mm / 2);
        if (inner.contains(point)) points.push_back(point);
      }
      next_mm -= length_mm;
    }
  }
  return {points, step_mm};
}

}  // namespace

PartPowers::PartPowers(const PartSettings& settings, int layer_count, std::function<Outline(int)> outline_of)
    : metal_(settings.plan.lpbf),
      melt_(melt_options(settings.plan)),
      options_(metal_part_options(settings)),
      pitch_mm_(settings.import.hatch_pitch_mm),
      layer_count_(layer_count),
      outline_of_(std::move(outline_of)) {}

std::optional<double> PartPowers::melt_depth_mm(double height_mm) const {
  const double depth_mm = melt_.depth_mm.value_or(kDefaultDepthOverHeight * height_mm);
  return depth_mm > 0 ? std::optional(depth_mm) : std::nullopt;
}

const Outline& PartPowers::outline_at(int index) {
  const auto [known, is_new] = outlines_.try_emplace(index);
  if (is_new && index < layer_count_) known->second = region_union(outline_of_(index));
  return known->second;
}

void PartPowers::keep_outlines_near(int index) {
  std::erase_if(outlines_, [&](const auto& one) {
    return one.first < index - Substrate::kDeepestLayer || one.first > index + 1;
  });
}

Substrate PartPowers::substrate_of(int index, double height_mm) {
  keep_outlines_near(index);
  return {index, height_mm, melt_.solid_mm(),
          [this](int other) -> const Outline& { return outline_at(other); }};
}

bool PartPowers::hangs_over(int index, double height_mm) {
  keep_outlines_near(index);
  if (index == 0 || outline_at(index) == outline_at(index - 1)) return false;
  const Outline hanging =
      region_difference(outline_at(index), grown_region(outline_at(index - 1), height_mm));
  return region_area_mm2(hanging) > kLargeOverhangShare * region_area_mm2(outline_at(index));
}

ScanRule PartPowers::rule_of(ScanKind kind, double solid_mm) const {
  const MetalPartOptions::Track& own = options_.tracks.at(static_cast<std::size_t>(kind));
  // A support need not fuse through, and is easier to break off if it has not.
  const std::optional<double> power_w =
      kind == ScanKind::kSupport ? own.power_w.value_or(metal_.laser_power_w) : own.power_w;
  return {kind, solid_mm, own.speed_mm_s.value_or(metal_.scan_speed_mm_s), power_w};
}

VectorHeat PartPowers::scan(const ScannedLayer& layer, double height_mm, const Substrate& beneath) const {
  const Beam beam = this->beam();
  PowerPlanner powers(beam, melt_depth_mm(height_mm), melt_.most_power_w,
                      [&](Vec3 point) { return beneath.wall_at(point); });
  for (const Track& support : layer.tracks)
    powers.scan(support.points, rule_of(ScanKind::kSupport, beneath.full_depth_mm()));
  for (const Path& hatch : hatches_to_scan(layer, pitch_mm_)) {
    if (beneath.is_even()) {
      powers.scan(hatch, rule_of(ScanKind::kCore, beneath.full_depth_mm()));
    } else {
      powers.scan(hatch,
                  [&](Vec3 point) { return rule_of(beneath.kind_of_hatch(point), beneath.solid_mm(point)); });
    }
  }
  for (const Loop& contour : layer.contours)
    powers.scan(closed_path(contour),
                [&](Vec3 point) { return rule_of(ScanKind::kContour, beneath.solid_mm(point)); });
  return powers.heat();
}

void FusionTally::add(PartPowers& powers, int index, int layer_count, const ScannedLayer& layer,
                      double height_mm) {
  const int stride = (layer_count + kMeasuredLayers - 1) / kMeasuredLayers;
  const bool hangs_over = powers.hangs_over(index, height_mm);
  if (!hangs_over && index % stride != stride / 2) return;
  const Beam beam = powers.beam();
  const auto [points, spacing_mm] = places_between_hatches(layer, beam.pitch_mm);
  if (points.empty()) return;
  const Substrate beneath = powers.substrate_of(index, height_mm);
  const VectorHeat heat = powers.scan(layer, height_mm, beneath);
  const double weight = spacing_mm * (hangs_over ? 1 : stride);
  double mean_preheat_k = 0, overheated = 0;
  for (const Vec3& point : points) {
    const Wall wall = beneath.wall_at(point);
    const double depth_mm = melt_depth_mm(heat, beam.metal, point, beam.pitch_mm, wall);
    weights_by_micron_[static_cast<int>(std::lround(1e3 * depth_mm))] += weight;
    unfused_ += depth_mm < height_mm * (1 - 1e-6) ? weight : 0;
    const double own_k = preheat_k(heat, point, beam.pitch_mm, wall).value_or(0);
    mean_preheat_k += own_k / static_cast<double>(points.size());
    overheated += own_k > kOverheatedShare * (beam.metal.melting_k - beam.metal.ambient_k) ? 1 : 0;
  }
  hottest_k_ = std::max(hottest_k_, mean_preheat_k);
  if (first_overheated_ < 0 && overheated > kLargeOverheatedArea * points.size()) first_overheated_ = index;
  height_mm_ = height_mm;
  follows_depth_ = powers.melt_depth_mm(height_mm).has_value();
}

void FusionTally::report(PartSummary& summary) const {
  double total = 0, passed = 0, median_mm = 0;
  for (const auto& [microns, weight] : weights_by_micron_) total += weight;
  if (total == 0) return;
  for (const auto& [microns, weight] : weights_by_micron_) {
    if (passed < total / 2) median_mm = microns / 1e3;
    passed += weight;
  }
  for (Figure& figure : summary.figures) {
    if (figure.name == "worst_layer_preheat_k") figure.value = std::max(figure.value, hottest_k_);
  }
  if (first_overheated_ >= 0) {
    summary.warnings.push_back(
        strprintf("first in layer %d, heat has too little solid to flow into, and the metal stays near its "
                  "melting point; expect a rough surface there, or turn the part",
                  first_overheated_));
  }
  summary.figures.insert(summary.figures.end(),
                         {{"melt_depth_mm", median_mm}, {"unfused_percent", 100 * unfused_ / total}});
  if (std::string warning = fusion_warning(unfused_ / total, median_mm, height_mm_, follows_depth_);
      !warning.empty())
    summary.warnings.push_back(std::move(warning));
}

}  // namespace pathloom
