#include "common/plan/plan.h"

#include <stdexcept>

namespace pathloom {

double figure(const Figures& figures, std::string_view name) {
  for (const Figure& candidate : figures) {
    if (candidate.name == name) return candidate.value;
  }
  throw std::out_of_range("there is no figure '" + std::string(name) + "'");
}

}  // namespace pathloom
