#include "common/process/wireframe/print_survey.h"

#include "common/process/wireframe/wireframe_process.h"

namespace pathloom {
namespace {

constexpr double kStrutsInBandPerFrontNode = 3;

// Gentle, since one can be a hundred times the other.
double factor_over(double value, double limit) {
  return std::log1p(std::log(std::max(value / limit, 1.0)) * 2);
}

}  // namespace

const std::array<const char*, PrintSurvey::kFacts>& PrintSurvey::fact_names() {
  static constexpr std::array kNames{"delay of the oldest strut",
                                     "sag now",
                                     "lasting sag to come",
                                     "worst sag to come",
                                     "worst give to come",
                                     "share done",
                                     "worth of a stroke",
                                     "width of the front",
                                     "sag soon to come",
                                     "sag now, against the worst",
                                     "sag of the oldest strut",
                                     "give of the oldest strut",
                                     "sag now, against the witness's",
                                     "sag to spare",
                                     "travel to an odd node",
                                     "due struts that close",
                                     "due struts from odd nodes",
                                     "due struts",
                                     "sag of the hardest step",
                                     "excess of the hardest step",
                                     "lead of the hardest step",
                                     "has no forecast"};
  return kNames;
}

PrintSurvey::PrintSurvey(const Problem& problem, GrowingFrame& frame, Deflection limit,
                         std::span<const Forecast> forecasts, SagInStore::HardStep in_store, NodeId nozzle)
    : limit_(limit),
      reach_(limit),
      has_forecast_(forecasts[0].worst.sag_mm > 0),
      band_(kStrutsInBandPerFrontNode * std::clamp(frame.front_size(), 12, 200)),
      stroke_cost_(std::max(cost_of_stroke(problem), 1e-5)),
      sag_now_mm_(frame.sag_mm()),
      lasting_sag_mm_(std::max(limit.sag_mm, forecasts[frame.printed().size()].lasting_sag_mm)),
      oldest_(frame.queue().front()) {
  const std::size_t done = frame.printed().size();
  const Forecast& forecast = forecasts[done];
  reach_.include(forecast.worst);
  const DueStruts due = walk_queue(problem, frame, forecasts, nozzle);
  const Deflection of_oldest = frame.is_open(oldest_.edge) ? frame.deflection_with(oldest_) : Deflection{};
  const double rehearsed_mm = has_forecast_ && done > 0 ? forecasts[done - 1].next.sag_mm : sag_now_mm_;
  facts_ = {std::min(-frame.lead(frame.queue().front().edge) / band_, 3.0),
            2 * sag_now_mm_ / limit.sag_mm - 1,
            factor_over(forecast.lasting_sag_mm, limit.sag_mm),
            factor_over(forecast.worst.sag_mm, limit.sag_mm),
            factor_over(forecast.worst.give_mm, limit.give_mm),
            2.0 * done / problem.graph.edge_count() - 1,
            std::clamp(std::log(300 * stroke_cost_) / 2, -1.3, 2.0),
            std::clamp(std::log((frame.front_size() + 1) / 16.0), -1.0, 1.0),
            2 * share_of_worst(forecast.soon_sag_mm) - 1,
            2 * std::min(sag_now_mm_ / reach_.sag_mm, 1.0) - 1,
            nearness(of_oldest.sag_mm, reach_.sag_mm),
            nearness(of_oldest.give_mm, reach_.give_mm),
            std::clamp(3 * (sag_now_mm_ - rehearsed_mm) / reach_.sag_mm, -2.0, 2.0),
            std::min(4 * (1 - share_of_worst(forecast.worst.sag_mm)), 2.0),
            due.travel_to_odd_node / 6 - 1,
            2 * due.closing / (due.count + 1) - 1,
            2 * due.from_odd_nodes / (due.count + 1) - 1,
            std::min(std::log1p(due.count) - 2, 2.0),
            nearness(in_store.sag_mm, reach_.sag_mm) - 0.5,
            std::log1p(20 * std::log(std::max(in_store.sag_mm / reach_.sag_mm, 1.0))),
            in_store.rank == kNone ? 0 : std::clamp((in_store.rank - 1.0 * done) / band_, -2.0, 2.0),
            2 * as_fact(!has_forecast_)};
}

double PrintSurvey::share_of_worst(double forecast_sag_mm) const {
  return has_forecast_ ? std::min(forecast_sag_mm / reach_.sag_mm, 1.0) : 1;
}

PrintSurvey::DueStruts PrintSurvey::walk_queue(const Problem& problem, const GrowingFrame& frame,
                                               std::span<const Forecast> forecasts, NodeId nozzle) {
  const Graph& graph = problem.graph;
  const auto near_turn = static_cast<std::size_t>(kFarthestLeadInBands * band_ - frame.lead(oldest_.edge));
  const std::size_t count = std::min({frame.queue().size(), kQueueSearched, near_turn});
  overtaken_.reserve(count + 1);
  Overtaken so_far;
  DueStruts due;
  for (const Move& strut : frame.queue().first(count)) {
    overtaken_.push_back(so_far);
    if (!frame.is_open(strut.edge)) continue;
    if (so_far.struts++ == 0) oldest_ = strut;
    so_far.peak.include(forecasts[frame.rank(strut.edge)].next);
    if (frame.lead(strut.edge) > band_ / 2 || !frame.is_reached(strut.from)) continue;
    ++due.count;
    if (frame.is_reached(strut.to)) ++due.closing;
    if (frame.open_degree(strut.from) % 2 == 0) continue;
    ++due.from_odd_nodes;
    if (nozzle == kNone || nozzle == strut.from) continue;
    due.travel_to_odd_node =
        std::min(due.travel_to_odd_node,
                 distance(graph.position(nozzle), graph.position(strut.from)) / graph.mean_length_mm());
  }
  overtaken_.push_back(so_far);
  return due;
}

}  // namespace pathloom
