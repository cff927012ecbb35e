// The sag and give that are still to come, were the struts printed as the witness has them. A new peak costs
// nothing if a higher one cannot be avoided later, and a planner that sees only the present cannot tell.
#pragma once

#include "common/process/wireframe/following.h"

namespace pathloom {

struct Forecast {
  Deflection worst;
  Deflection next;
  double soon_sag_mm = 0;  // the highest while the front moves on by a ring or two
  // The highest sag that lasts for as many struts as there are nodes in the front. A brief peak can mostly be
  // avoided by another order, and a lasting one cannot.
  double lasting_sag_mm = 0;
  // The most that the next strut's start, or the node that it will hang from, sags in the last 2, 4, 8 and so
  // on steps. The strut's weight would add to that sag, were it printed so much sooner.
  std::array<float, 10> earlier_sags_at_start_mm{};

  double sag_at_start_within_mm(int steps) const;
};

// For each number of struts printed, from none to all. It takes one pass over the order; where that cannot be
// rehearsed, all are zero.
std::vector<Forecast> forecast_deflection(const Problem& problem, std::span<const Move> order);

}  // namespace pathloom
