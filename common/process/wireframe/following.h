// How sag and give are followed through a print: exactly where the front is narrow enough, and otherwise by
// estimates from the nodes near the nozzle.
#pragma once

#include "common/physics/front_fea.h"
#include "common/process/problem.h"

namespace pathloom {

// Finished nodes whose sag planners follow, besides the front.
inline constexpr int kWatchedInPlanning = 64;

// For planning an order like this one.
struct Following {
  Following(const Problem& problem, std::span<const Move> order);

  FrontFea start(const Problem& problem) const;
  // Whether one more pass, made before planning, is wanted, and would be exact and quick.
  bool can_rehearse() const {
    constexpr double kMostWork = 2e9;  // about two seconds, and a forecast's pass cannot be interrupted
    return wants_rehearsal && is_exact && work <= kMostWork;
  }

  bool is_exact = true;
  double work = 0;  // the entries of the front's compliance that one pass over the order changes
  bool wants_rehearsal = true;
};

// After each strut. Where it is sampled, each sag is that of a fresh solve at `solved_steps`, and so are the
// largest gives; the other gives are estimates.
struct DeflectionHistory {
  std::vector<Sag> sags;
  std::vector<double> gives_mm;
  std::vector<int> solved_steps;  // by step, and empty unless sampled
};
// Each strut must start from the bed or a printed node.
DeflectionHistory follow_deflection(const Problem& problem, const std::vector<Move>& struts);

}  // namespace pathloom
