// How a wire frame's print stands at one choice: the scales against which a strut's facts are measured, and
// the facts that all choices share. Those tell a network's hidden units what matters at this point.
#pragma once

#include "common/process/wireframe/sag_in_store.h"

namespace pathloom {

class PrintSurvey {
 public:
  static constexpr std::size_t kFacts = 22;
  static constexpr double kFarthestLeadInBands = 2.5;  // beyond it a strut is not near its turn
  static constexpr std::size_t kQueueSearched = 1500;  // bounds the time of a choice in a frame of any size
  static const std::array<const char*, kFacts>& fact_names();

  // The open struts that the witness has before some strut, and the highest peaks that it has for them.
  struct Overtaken {
    int struts = 0;
    Deflection peak;
  };

  // `limit` is the sag and give that cost nothing more: the peaks so far, or what no order can avoid.
  // The forecasts are those of the frame's witness. The print must not be finished.
  PrintSurvey(const Problem& problem, GrowingFrame& frame, Deflection limit,
              std::span<const Forecast> forecasts, SagInStore::HardStep in_store, NodeId nozzle);

  std::span<const double> facts() const { return facts_; }
  Deflection limit() const { return limit_; }
  // The limit, or the worst that the witness has still to come.
  Deflection reach() const { return reach_; }
  double sag_now_mm() const { return sag_now_mm_; }
  double lasting_sag_mm() const { return lasting_sag_mm_; }
  double stroke_cost() const { return stroke_cost_; }
  // The unit of a strut's lead over its turn in the witness. It follows the front's width.
  double band() const { return band_; }
  // From 0 to 1. With no forecast it is 1, as the network must not believe that there is sag to spare.
  double share_of_worst(double forecast_sag_mm) const;
  const Overtaken& overtaken_by(int place_in_queue) const {
    return overtaken_[std::min<std::size_t>(place_in_queue, overtaken_.size() - 1)];
  }
  // The start of the open strut that is due first.
  NodeId oldest_start() const { return oldest_.from; }

 private:
  // The struts that could be printed now, and are at most half a band before their turn.
  struct DueStruts {
    double count = 0, closing = 0, from_odd_nodes = 0;
    double travel_to_odd_node = 12;  // in mean struts, and no more than this
  };
  DueStruts walk_queue(const Problem& problem, const GrowingFrame& frame, std::span<const Forecast> forecasts,
                       NodeId nozzle);

  Deflection limit_, reach_;
  bool has_forecast_;
  double band_, stroke_cost_, sag_now_mm_, lasting_sag_mm_;
  Move oldest_;
  std::vector<Overtaken> overtaken_;  // by place in the queue
  std::array<double, kFacts> facts_{};
};

// Squared, since only what is near its limit matters.
inline double nearness(double value, double limit) { return std::min(value * value / (limit * limit), 2.0); }

}  // namespace pathloom
