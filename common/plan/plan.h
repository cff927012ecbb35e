// A finished plan, with everything needed to show, check and reproduce it.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "common/process/problem.h"
#include "common/process/toolpath.h"

namespace pathloom {

// Named numbers in a fixed order. A name ends in its unit: "peak_sag_mm".
struct Figure {
  std::string name;
  double value = 0;
};
using Figures = std::vector<Figure>;

// Throws std::out_of_range if there is no such figure.
double figure(const Figures& figures, std::string_view name);

struct Plan {
  Model model;
  PlanOptions options;  // as asked for, with `process` named
  Toolpath strokes;
  Figures metrics;       // measured on the strokes by `assess`
  std::string planner;   // the one that made it, such as "global" or "dqn+refine"
  Figures statistics;    // the planner's own: bounds, gap, episodes, prior reuse
  bool optimal = false;  // only where proved
  std::vector<std::string> notes, warnings;
};

}  // namespace pathloom
