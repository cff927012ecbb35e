#include "server/cli/summary.h"

#include <iostream>

#include "common/model/text.h"

namespace pathloom {

std::string figure_label(const std::string& name) {
  constexpr std::array<std::pair<std::string_view, const char*>, 11> kUnits{{{"_mm", "mm"},
                                                                             {"_mm3", "mm3"},
                                                                             {"_g", "g"},
                                                                             {"_j", "J"},
                                                                             {"_mm2", "mm2"},
                                                                             {"_deg", "deg"},
                                                                             {"_k", "K"},
                                                                             {"_s", "s"},
                                                                             {"_ms", "ms"},
                                                                             {"_mb", "MB"},
                                                                             {"_percent", "%"}}};
  std::string label = name;
  for (const auto& [suffix, unit] : kUnits) {
    if (name.ends_with(suffix)) label = name.substr(0, name.size() - suffix.size()) + " (" + unit + ")";
  }
  std::replace(label.begin(), label.end(), '_', ' ');
  return label;
}

std::string figure_text(double value) { return strprintf(std::abs(value) >= 1000 ? "%.0f" : "%.4g", value); }

void print_figures(const Figures& figures) {
  std::vector<std::vector<std::string>> rows;
  for (const Figure& each : figures)
    rows.push_back({"  " + figure_label(each.name), figure_text(each.value)});
  print_table(rows);
}

void print_table(const std::vector<std::vector<std::string>>& rows) {
  std::vector<int> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i)
      widths[i] = std::max(widths[i], static_cast<int>(row[i].size()));
  }
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i)
      std::cout << strprintf("%*s", i == 0 ? -widths[i] : widths[i] + 2, row[i].c_str());
    std::cout << '\n';
  }
  std::cout.flush();
}

}  // namespace pathloom
