#include "common/physics/conduction.h"

namespace pathloom {
namespace {

constexpr double kReachWidths = 12;       // exp(-12) of a peak is nothing
constexpr double kLumpTimeShare = 0.1;    // a lump lasts at most this share of its age
constexpr double kLumpWidthShare = 0.35;  // and its squared radius is at most this share of its width

bool is_out_of_reach(const Conduction& conduction, double gap_squared_mm2, double oldest_s) {
  return gap_squared_mm2 > kReachWidths * conduction.width_mm2(oldest_s);
}

bool may_lump(const Conduction& conduction, double age_s, double duration_s, double radius_mm) {
  return duration_s <= kLumpTimeShare * age_s &&
         radius_mm * radius_mm <= kLumpWidthShare * conduction.width_mm2(age_s);
}

// For each exposure of the lump.
double lumped_rise_k(const Conduction& conduction, double age_s, double dx, double dy, double variance_x,
                     double variance_y) {
  const double width = conduction.width_mm2(age_s);
  const double width_x = width + 2 * variance_x, width_y = width + 2 * variance_y;
  return conduction.peak_k(age_s) * width / std::sqrt(width_x * width_y) *
         std::exp(static_cast<float>(-dx * dx / width_x - dy * dy / width_y));
}

}  // namespace

double ExposedRow::rise_k(const Conduction& conduction, const Exposure& probe, int begin, int end) const {
  const double cells = end - begin, radius_mm = (cells - 1) / 2 * step_mm;
  const Exposure middle = at(begin + (cells - 1) / 2);
  const double dx = probe.x - middle.x, dy = probe.y - middle.y, age_s = probe.time_s - middle.time_s;
  const double beyond_mm = std::max(std::abs(dx) - radius_mm, 0.0);
  if (is_out_of_reach(conduction, beyond_mm * beyond_mm + dy * dy, probe.time_s - at(begin).time_s)) return 0;
  if (may_lump(conduction, age_s, (cells - 1) * step_s, radius_mm))
    return cells * lumped_rise_k(conduction, age_s, dx, dy, (cells * cells - 1) / 12 * step_mm * step_mm, 0);
  const int split = (begin + end) / 2;
  return rise_k(conduction, probe, begin, split) + rise_k(conduction, probe, split, end);
}

HeatHistory::HeatHistory(const Conduction& conduction, std::vector<Exposure> exposures)
    : conduction_(conduction), exposures_(std::move(exposures)) {
  lumps_.reserve(2 * exposures_.size());
  if (!exposures_.empty()) add_lump(0, static_cast<int>(exposures_.size()));
}

void HeatHistory::add_lump(int begin, int end) {
  Lump lump{begin, end};
  const int count = end - begin;
  for (int i = begin; i < end; ++i) {
    lump.x += exposures_[i].x / count;
    lump.y += exposures_[i].y / count;
    lump.time_s += exposures_[i].time_s / count;
  }
  // Splitting between strokes keeps lumps compact.
  const int middle = (begin + end) / 2;
  int split = begin;
  for (int i = begin; i < end; ++i) {
    const double dx = exposures_[i].x - lump.x, dy = exposures_[i].y - lump.y;
    lump.variance_x += dx * dx / count;
    lump.variance_y += dy * dy / count;
    lump.radius_mm = std::max(lump.radius_mm, std::sqrt(dx * dx + dy * dy));
    if (exposures_[i].starts_stroke && std::abs(i - middle) < std::abs(split - middle)) split = i;
  }
  const std::size_t index = lumps_.size();
  lumps_.push_back(lump);
  if (count > 1) {
    if (split == begin) split = middle;
    add_lump(begin, split);
    add_lump(split, end);
  }
  lumps_[index].next = static_cast<int>(lumps_.size());
}

double HeatHistory::rise_k(const Exposure& probe, int begin, int end) const {
  double rise = 0;
  for (int at = 0; at < lumps_.size() && lumps_[at].begin < end;) {
    const Lump& lump = lumps_[at];
    const double dx = probe.x - lump.x, dy = probe.y - lump.y;
    const double oldest_s = probe.time_s - exposures_[lump.begin].time_s;
    const double gap = std::max(std::sqrt(dx * dx + dy * dy) - lump.radius_mm, 0.0);
    if (lump.end <= begin || is_out_of_reach(conduction_, gap * gap, oldest_s)) {
      at = lump.next;
      continue;
    }
    const double age_s = probe.time_s - lump.time_s;
    const double duration_s = exposures_[lump.end - 1].time_s - exposures_[lump.begin].time_s;
    if (lump.begin < begin || lump.end > end || !may_lump(conduction_, age_s, duration_s, lump.radius_mm)) {
      at = lump.end - lump.begin > 1 ? at + 1 : lump.next;
      continue;
    }
    rise +=
        (lump.end - lump.begin) * lumped_rise_k(conduction_, age_s, dx, dy, lump.variance_x, lump.variance_y);
    at = lump.next;
  }
  return rise;
}

}  // namespace pathloom
