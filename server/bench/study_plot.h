// A study as an SVG picture: a row of charts for each model, of cost, regret and time.
#pragma once

#include "common/plan/plan.h"
#include "server/bench/study_list.h"

namespace pathloom {

struct StudyResult {
  std::string model;
  std::vector<std::vector<Figures>> figures;  // by series, then by point
};

std::string plot_study(const Study& study, const std::vector<StudyResult>& results, int seeds);

}  // namespace pathloom
