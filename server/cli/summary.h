// Plans and figures as text for people.
#pragma once

#include "common/plan/plan.h"

namespace pathloom {

// "peak_sag_mm" as "peak sag (mm)".
std::string figure_label(const std::string& name);
std::string figure_text(double value);

void print_figures(const Figures& figures);
// Aligned columns, the first to the left and the rest to the right.
void print_table(const std::vector<std::vector<std::string>>& rows);

}  // namespace pathloom
