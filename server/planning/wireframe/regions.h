// The paper's coarse level: the model's Reeb-graph regions, put in order by a search with FEA and collisions.
#pragma once

#include "common/process/wireframe/witness.h"
#include "server/planning/run.h"

namespace pathloom {

// Each strut's region: a stretch between heights at which the level sets neither split nor merge.
// Slivers are merged into their neighbours until at most `most_regions` remain.
std::vector<int> reeb_regions(const Graph& graph, int most_regions);

// With --regions, a witness that finishes them one by one; otherwise that of find_guide().
Witness guide_for(PlanningRun& run);

}  // namespace pathloom
