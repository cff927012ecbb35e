// Which of the struts that could begin a stroke a trained network is shown. Their facts are slow to work out,
// so a sample bounds the time that a jump takes in a frame of any size.
#pragma once

#include "common/process/wireframe/growing_frame.h"

namespace pathloom {

struct StrokeStart {
  Move move;
  double travel = 0;  // in struts' lengths
};

// `starts` are in the witness's order. Moves the sample to the front and the rest after it, nearest first,
// and returns the sample's size. It has the witness's next struts, and those near the nozzle.
std::size_t put_sample_first(std::vector<StrokeStart>& starts, const GrowingFrame& frame);

}  // namespace pathloom
