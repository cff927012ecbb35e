#include "common/process/wireframe/sag_in_store.h"

namespace pathloom {
namespace {

constexpr int kStretchInFronts = 2, kStretchesScouted = 2;
constexpr double kHardShareOfWorst = 0.5;
constexpr std::size_t kMostScouts = 6;  // each costs as much to follow as the print itself

}  // namespace

void SagInStore::catch_up(const GrowingFrame& frame, std::span<const Forecast> forecasts) {
  const int count = static_cast<int>(frame.witness().order.size());
  const int first_open = count - static_cast<int>(frame.queue().size());
  while (!scouts_.empty() && scouts_.front().step.rank < first_open) scouts_.pop_front();
  for (; printed_seen_ < frame.printed().size(); ++printed_seen_) {
    const Move strut = frame.printed()[printed_seen_];
    for (Scout& scout : scouts_) {
      if (scout.step.rank >= frame.rank(strut.edge)) break;
      scout.fea.add(strut);
      scout.step.sag_mm = scout.fea.sag().mm;
    }
  }
  const int stretch = kStretchInFronts * std::clamp(frame.front_size(), 8, 200);
  const int horizon = std::min(count, static_cast<int>(printed_seen_) + kStretchesScouted * stretch);
  for (; ranks_scouted_ < horizon; ranks_scouted_ += stretch) {
    const auto steps = forecasts.subspan(ranks_scouted_, std::min(stretch, count - ranks_scouted_));
    const auto hardest =
        std::max_element(steps.begin(), steps.end(),
                         [](const Forecast& a, const Forecast& b) { return a.next.sag_mm < b.next.sag_mm; });
    const int rank = ranks_scouted_ + static_cast<int>(hardest - steps.begin());
    if (rank >= first_open && hardest->next.sag_mm > kHardShareOfWorst * forecasts[0].worst.sag_mm)
      send_scout(frame, rank);
  }
}

void SagInStore::send_scout(const GrowingFrame& frame, int rank) {
  const int first = scouts_.empty() ? frame.rank(frame.queue().front().edge) : scouts_.back().step.rank + 1;
  FrontFea fea = scouts_.empty() ? frame.fea() : scouts_.back().fea;
  for (int next = first; next <= rank; ++next) {
    if (!frame.is_printed(next)) fea.add(frame.witness().order[next]);
  }
  const double sag_mm = fea.sag().mm;
  scouts_.push_back({{rank, sag_mm}, std::move(fea)});
  if (scouts_.size() > kMostScouts) scouts_.pop_front();
}

int SagInStore::hardest_scout_before(int rank) const {
  int hardest = kNone;
  for (int i = 0; i < scouts_.size() && scouts_[i].step.rank < rank; ++i) {
    if (hardest == kNone || scouts_[i].step.sag_mm >= scouts_[hardest].step.sag_mm) hardest = i;
  }
  return hardest;
}

SagInStore::HardStep SagInStore::hardest_step() const {
  const int hardest = hardest_scout_before(kNever);
  return hardest == kNone ? HardStep{} : scouts_[hardest].step;
}

SagInStore::Burden SagInStore::burden_of_tried(const GrowingFrame& frame) {
  const int hardest = hardest_scout_before(frame.rank(frame.tried().back().edge));
  if (hardest == kNone) return {};
  Scout& scout = scouts_[hardest];
  std::vector<Move> early;
  std::copy_if(frame.tried().begin(), frame.tried().end(), std::back_inserter(early),
               [&](Move strut) { return frame.rank(strut.edge) > scout.step.rank; });
  const std::span<const Move> before = std::span(early).first(early.size() - 1);
  return {before.empty() ? scout.step.sag_mm : scout.fea.sag_with_mm(before), scout.fea.sag_with_mm(early)};
}

}  // namespace pathloom
