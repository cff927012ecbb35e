#include "common/process/wireframe/forecast.h"

#include <bit>
#include <map>

namespace pathloom {
namespace {

// The sag, step by step, of each node that has open struts. A new node takes over the past of the one from
// which it was reached.
class SagHistories {
 public:
  explicit SagHistories(const Graph& graph) : graph_(graph) {}

  void fill_in(Forecast& forecast, NodeId start) {
    const std::vector<float>& sags_mm = nodes_[start].sags_mm;
    float most_mm = 0;
    std::size_t seen = 0, wanted = 2;
    for (float& earlier_mm : forecast.earlier_sags_at_start_mm) {
      for (; seen < std::min(wanted, sags_mm.size()); ++seen)
        most_mm = std::max(most_mm, sags_mm[sags_mm.size() - 1 - seen]);
      earlier_mm = most_mm;
      wanted *= 2;
    }
  }

  void note(Move strut, const FrontFea& fea) {
    if (!nodes_.contains(strut.to)) {
      const std::vector<float>& past_mm = nodes_[strut.from].sags_mm;
      nodes_[strut.to].sags_mm.assign(past_mm.end() - std::min(std::ssize(past_mm), kLongestPast),
                                      past_mm.end());
    }
    for (const NodeId end : {strut.from, strut.to}) {
      if (++nodes_[end].printed == graph_.degree(end)) nodes_.erase(end);
    }
    for (auto& [node, history] : nodes_)
      history.sags_mm.push_back(static_cast<float>(fea.displacement_mm(node)));
  }

 private:
  static constexpr std::ptrdiff_t kLongestPast = 1024;
  struct History {
    int printed = 0;
    std::vector<float> sags_mm;
  };

  const Graph& graph_;
  std::map<NodeId, History> nodes_;
};

}  // namespace

double Forecast::sag_at_start_within_mm(int steps) const {
  if (steps <= 0) return 0;
  const std::size_t doublings = std::bit_width(static_cast<unsigned>(steps - 1) / 2);
  return earlier_sags_at_start_mm[std::min(doublings, earlier_sags_at_start_mm.size() - 1)];
}

std::vector<Forecast> forecast_deflection(const Problem& problem, std::span<const Move> order) {
  constexpr int kLeastLasting = 6, kMostLasting = 200, kSoonInFronts = 4;
  std::vector<Forecast> forecasts(order.size() + 1);
  const Following following(problem, order);
  if (!following.can_rehearse()) return forecasts;
  FrontFea fea = following.start(problem);
  std::vector<double> sags_mm;
  SagHistories histories(problem.graph);
  for (const Move& strut : order) {
    Forecast& forecast = forecasts[sags_mm.size()];
    histories.fill_in(forecast, strut.from);
    fea.add(strut);
    histories.note(strut, fea);
    forecast.worst = forecast.next = {sags_mm.emplace_back(fea.sag().mm), fea.give_mm()};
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
