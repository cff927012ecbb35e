// Where the beam really begins and ends each hatch of a part.
#pragma once

#include "common/model/scanned_layer.h"
#include "server/planning/geometry/path.h"

namespace pathloom {

// A planned hatch runs from the centre of a cell to the centre of another. Scanned so, it would leave a seam
// unfused where it meets the next tile or the contour, so here its ends reach the edges of their cells. Only
// at a border that has no contour do they stay, since the track would stand out of the part.
std::vector<Path> hatches_to_scan(const ScannedLayer& layer, double pitch_mm);

}  // namespace pathloom
