// Judges each draw of a plan: how much better did the rest of the print go than was to be expected? What is
// expected comes from the recent plans of the same model, and from a second network, the critic, which learns
// how much a situation adds to that.
//
// The critic judges only what the steps add up to. New peaks are rare and come late, so each is blamed on the
// draws before it directly.
#pragma once

#include "server/planning/registry.h"
#include "server/training/drawn_plan.h"

namespace pathloom {

struct JudgedDraw {
  Draw draw;            // its situation has grown into the critic's input
  float advantage = 0;  // above 0 if the choice turned out well
  float worth = 0;      // what the critic should have said
};

// With small random weights, for a network with these facts.
ScoringNetwork untrained_critic(FactNames facts, std::uint64_t seed,
                                const Layers& layers = {Perceptron::kUnitsInBlock});

// How the plans of one lesson have gone lately.
class LessonRecord {
 public:
  // The syllabus's credit is the λ of generalised advantage estimation (Schulman et al., 2016), and its
  // horizon gives the γ. The first plans only start the record, and yield nothing.
  std::vector<JudgedDraw> judge(DrawnPlan plan, const ScoringNetwork& critic, const Syllabus& syllabus,
                                int edges);

 private:
  static constexpr int kMilestones = 64;
  using Milestones = std::array<double, kMilestones + 1>;  // at even shares of the print

  double peak_excess(const CostInSight& cost) const;
  static double usual(const Milestones& milestones, double done);
  double unit_of(std::span<const double> over_usual, double credit);
  std::vector<double> peak_advantages(const DrawnPlan& plan, int edges);
  void note(const DrawnPlan& plan);

  int plans_ = 0;
  double draws_ = 0, squared_unit_ = 0, squared_peak_unit_ = 0;
  std::array<double, 2> peaks_{}, peak_spreads_{};  // of finished plans
  Milestones sums_{}, excesses_{};
};

}  // namespace pathloom
