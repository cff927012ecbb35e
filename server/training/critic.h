// Judges each draw of a plan: how much better did the rest of the print go than was to be expected? What is
// expected comes from the recent plans of the same model, and from a second network, the critic, which learns
// how much a situation adds to that.
#pragma once

#include "server/training/drawn_plan.h"

namespace pathloom {

struct JudgedDraw {
  Draw draw;            // its situation has grown into the critic's input
  float advantage = 0;  // above 0 if the choice turned out well
  float worth = 0;      // what the critic should have said
};

// With small random weights, for a network with these facts.
ScoringNetwork untrained_critic(FactNames facts, std::uint64_t seed);

// How the plans of one lesson have gone lately.
class LessonRecord {
 public:
  // `credit` is the λ of generalised advantage estimation (Schulman et al., 2016): the share of a surprise
  // that is passed back to the draw before. The first plans only start the record, and yield nothing.
  std::vector<JudgedDraw> judge(DrawnPlan plan, const ScoringNetwork& critic, double credit, int edges);

 private:
  static constexpr int kMilestones = 64;

  double peak_excess(const CostInSight& cost) const;
  double total(const CostInSight& cost) const { return cost.summed + peak_excess(cost); }
  double usual_total(double done) const;
  double unit_of(std::span<const double> over_usual, double credit);
  void note(const DrawnPlan& plan);

  int plans_ = 0;
  double draws_ = 0, squared_unit_ = 0;
  std::array<double, 2> peaks_{}, peak_spreads_{};  // of finished plans
  std::array<double, kMilestones + 1> totals_{};    // at even shares of the print
};

}  // namespace pathloom
