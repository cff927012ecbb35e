#include "common/physics/conduction.h"

namespace pathloom {
namespace {

constexpr double kReachWidths = 12;       // exp(-12) of a peak is nothing
constexpr double kLumpTimeShare = 0.1;    // a lump lasts at most this share of its age
constexpr double kLumpWidthShare = 0.35;  // and its squared radius is at most this share of its width

}  // namespace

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
    if (lump.end <= begin || gap * gap > kReachWidths * conduction_.width_mm2(oldest_s)) {
      at = lump.next;
      continue;
    }
    const double age_s = probe.time_s - lump.time_s, width = conduction_.width_mm2(age_s);
    const double duration_s = exposures_[lump.end - 1].time_s - exposures_[lump.begin].time_s;
    if (lump.begin < begin || lump.end > end || duration_s > kLumpTimeShare * age_s ||
        lump.radius_mm * lump.radius_mm > kLumpWidthShare * width) {
      at = lump.end - lump.begin > 1 ? at + 1 : lump.next;
      continue;
    }
    const double width_x = width + 2 * lump.variance_x, width_y = width + 2 * lump.variance_y;
    rise += (lump.end - lump.begin) * conduction_.peak_k(age_s) * width / std::sqrt(width_x * width_y) *
            std::exp(static_cast<float>(-dx * dx / width_x - dy * dy / width_y));
    at = lump.next;
  }
  return rise;
}

}  // namespace pathloom
