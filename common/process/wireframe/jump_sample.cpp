#include "common/process/wireframe/jump_sample.h"

namespace pathloom {

std::size_t put_sample_first(std::vector<StrokeStart>& starts, const GrowingFrame& frame) {
  constexpr std::size_t kInTurn = 5, kClosingInTurn = 4, kNearby = 4, kFromOddNodes = 12;
  // Moves the first that qualify up to those already chosen.
  auto chosen = starts.begin();
  const auto choose = [&](std::size_t count, auto qualifies) {
    const auto end = std::stable_partition(chosen, starts.end(), qualifies);
    chosen += std::min<std::size_t>(count, end - chosen);
  };
  const auto any = [](const StrokeStart&) { return true; };
  choose(kInTurn, any);
  choose(kClosingInTurn, [&](const StrokeStart& start) { return frame.is_reached(start.move.to); });
  std::stable_sort(chosen, starts.end(),
                   [](const StrokeStart& a, const StrokeStart& b) { return a.travel < b.travel; });
  choose(kNearby, any);
  choose(kFromOddNodes,
         [&](const StrokeStart& start) { return frame.open_degree(start.move.from) % 2 == 1; });
  return chosen - starts.begin();
}

}  // namespace pathloom
