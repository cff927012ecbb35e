#pragma once

#include "server/planning/registry.h"

namespace pathloom::testing {

// From a seed that no training draws its models from.
inline Model unseen_model(Process process, int number) {
  Random random(777000 + number);
  return planning_of(process_name(process)).practice_model(random);
}

}  // namespace pathloom::testing
