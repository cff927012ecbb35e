// Questions to ask about a model whose units or up axis look wrong.
#pragma once

#include <string>
#include <vector>

#include "common/editing/draft.h"

namespace pathloom {

struct Remedy {
  std::string label;
  double scale = 1;
  int axis = 0;  // to rotate about
  double angle_deg = 0;
  std::string up;  // the import option that does the same turn
};

struct Advice {
  std::string topic;  // "units" or "up"
  std::string question;
  std::vector<Remedy> remedies;
};

std::vector<Advice> advise(const Draft& draft);

}  // namespace pathloom
