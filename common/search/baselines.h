// The usual ways to print, to compare against.
#pragma once

#include "common/process/problem.h"
#include "common/process/toolpath.h"

namespace pathloom {

// Wire frame: from the bottom up, as far as the head allows.
Toolpath plan_peeling(const Problem& problem);
// Fibre: a depth-first Euler tour, with edges of a spanning tree doubled where degrees are odd.
Toolpath plan_euler(const Problem& problem);
// Metal: rows there and back; the same in 2 mm squares of alternating direction; rows in golden-ratio order.
Toolpath plan_zigzag(const Problem& problem);
Toolpath plan_chessboard(const Problem& problem);
Toolpath plan_interleaved(const Problem& problem);

// Makes a metal toolpath begin at --start, if given, by cutting its stroke there.
Toolpath begin_at_start(const Problem& problem, Toolpath strokes);

}  // namespace pathloom
