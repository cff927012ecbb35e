// Checks a toolpath against the rules of its process, and measures it.
#pragma once

#include "common/plan/plan.h"

namespace pathloom {

// One value for each step of the toolpath.
struct Series {
  std::string name;
  std::vector<double> values;
};

struct Assessment {
  std::vector<std::string> faults;  // broken rules; the rest is filled in only as far as they allow
  std::vector<std::string> warnings;
  // Wire frame: strokes, travel_mm, peak_sag_mm, peak_step (from 1), peak_node, final_sag_mm (the floor),
  //   mean_sag_mm, collisions, max_tilt_deg, rotation_deg.
  // Fibre: strokes, sharp_turns, medium_turns, reversals, length_mm, second_pass_mm.
  // Metal: strokes, single_spots, longest_stroke_mm, scan_time_s, mean_preheat_k, p99_preheat_k,
  //   mean_molten_mm2, p95_molten_mm2.
  Figures metrics;
  // Wire frame: sag_mm, tilt_deg. Fibre: turn_deg (into the step), passes. Metal: preheat_k, time_s.
  std::vector<Series> series;
  // What planners minimise, and how plans of one problem are ranked.
  double cost = HUGE_VAL;

  bool valid() const { return faults.empty(); }
};

// Takes any toolpath, however wrong.
Assessment assess(const Problem& problem, const Toolpath& toolpath);

}  // namespace pathloom
