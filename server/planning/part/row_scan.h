// The interleaved scan of a layer's rows. Its work follows the strokes and not the cells, of which a part has
// hundreds of millions.
#pragma once

#include "common/model/outline.h"
#include "common/process/lpbf/beam.h"

namespace pathloom {

// Each run, cut evenly where --max-stroke requires, in golden-ratio order. Throws NoPlanError if that breaks
// one of the user's bounds.
std::vector<ExposedRow> interleave_rows(const std::vector<CellRun>& runs, const Beam& beam);

// The mean preheat of a few hundred cells, spread over the scan.
double sampled_preheat_k(const std::vector<ExposedRow>& rows, const Conduction& conduction);

}  // namespace pathloom
