// What the head allows near a witness's order, worked out once. GrowingFrame::may_print() has the last word,
// but is too slow to ask of the struts that a stroke might reach later.
#pragma once

#include "common/process/wireframe/witness.h"

namespace pathloom {

// Of one strut.
struct Precedence {
  // The last few struts before it that would have no free axis at their turn, were it printed first. The rest
  // of the array is kNone.
  std::array<EdgeId, 4> waits_for{kNone, kNone, kNone, kNone};
  // How many struts have to wait for it in that way, and the first of them.
  int waiting = 0;
  EdgeId first_waiting = kNone;
  NodeId only_from = kNone;  // unless at its turn it has a free axis both ways
};

// By strut.
std::vector<Precedence> find_precedences(const Problem& problem, const Witness& witness);

}  // namespace pathloom
