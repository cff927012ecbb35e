#include "common/process/wireframe/forecast.h"

namespace pathloom {

std::vector<Forecast> forecast_deflection(const Problem& problem, std::span<const Move> order) {
  constexpr int kLeastLasting = 6, kMostLasting = 200, kSoonInFronts = 4;
  std::vector<Forecast> forecasts(order.size() + 1);
  const Following following(problem, order);
  if (!following.can_rehearse()) return forecasts;
  FrontFea fea = following.start(problem);
  std::vector<double> sags_mm;
  for (const Move& strut : order) {
    fea.add(strut);
    Forecast& forecast = forecasts[sags_mm.size()];
    forecast.next_sag_mm = sags_mm.emplace_back(fea.sag().mm);
    forecast.worst = {forecast.next_sag_mm, fea.give_mm()};
    const auto lasting = std::min<std::ptrdiff_t>(std::clamp(fea.front_size(), kLeastLasting, kMostLasting),
                                                  std::ssize(sags_mm));
    forecast.lasting_sag_mm = *std::min_element(sags_mm.end() - lasting, sags_mm.end());
    const auto end = forecasts.begin() + std::ssize(sags_mm);
    for (auto earlier = end - std::min(kSoonInFronts * lasting, std::ssize(sags_mm)); earlier != end;
         ++earlier)
      earlier->soon_sag_mm = std::max(earlier->soon_sag_mm, sags_mm.back());
  }
  for (std::size_t printed = order.size(); printed-- > 0;) {
    const Forecast& later = forecasts[printed + 1];
    forecasts[printed].worst.include(later.worst);
    forecasts[printed].lasting_sag_mm = std::max(forecasts[printed].lasting_sag_mm, later.lasting_sag_mm);
  }
  return forecasts;
}

}  // namespace pathloom
