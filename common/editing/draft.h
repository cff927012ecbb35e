// A model on its way to being planned.
#pragma once

#include <vector>

#include "common/process/problem.h"

namespace pathloom {

struct Selection {
  std::vector<NodeId> nodes;
  std::vector<EdgeId> edges;
};

// The options belong here because some name nodes, and must follow them through an edit.
struct Draft {
  Model model;
  PlanOptions options;
  Selection selection;

  Process process() const {
    return options.process == "auto" ? guess_process(model) : parse_process(options.process);
  }
};

}  // namespace pathloom
