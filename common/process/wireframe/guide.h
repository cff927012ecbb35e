// The witness that a step-by-step planner begins with.
#pragma once

#include <functional>

#include "common/process/wireframe/witness.h"

namespace pathloom {

// Whether the planner is one whose every step a trained network chooses or guides.
bool plays_network(const PlanOptions& options);

// It takes the struts nearest to the bed first. For a planner that plays a trained network, the print is then
// rehearsed, with no heed to strokes, and each strut that would raise the peak of sag or give is postponed.
// If that leaves the peaks high, an order from the bottom up is rehearsed too, and the better is kept. The
// network's facts so tell it which peaks can be reached, and by what order. `poll` is called often during the
// rehearsal, and may throw to stop it.
Witness find_guide(const Problem& problem, const std::function<void()>& poll = [] {});

}  // namespace pathloom
