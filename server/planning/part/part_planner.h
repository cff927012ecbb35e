// Plans every layer of a metal part. Each layer's core is cut into cells on a grid that turns from layer to
// layer, and those are put in order. Layers do not warm one another in the heat model, so they are planned
// side by side, and one with the cells of a recent layer takes that layer's strokes.
#pragma once

#include "common/model/scanned_layer.h"
#include "common/model/slicing.h"
#include "server/planning/planner.h"

namespace pathloom {

struct PartOptions {
  int contours = 1;
  double hatch_angle_deg = 0, hatch_turn_deg = 67;
};

// The options, pointing into `options`, in the group "part".
std::vector<Option> bind_options(PartOptions& options);

struct PartSummary {
  // layers, repeated_layers, cells, strokes, contour_length_mm, hatch_time_s, mean_preheat_k,
  // worst_layer_preheat_k. Time and heat are those of the hatches.
  Figures figures;
  std::vector<std::string> warnings;
};

// Calls `on_layer` for each layer from the bottom up, on the caller's thread, and keeps only a few.
// Of the hooks, on_progress, should_stop and dispatch are used. Throws Cancelled when stopped; other errors
// are make_plan's, and name the layer.
PartSummary plan_part(const LayerStack& stack, double pitch_mm, const PartOptions& part_options,
                      const PlanOptions& plan_options,
                      const std::function<void(const ScannedLayer&)>& on_layer, const PlanHooks& hooks = {});

}  // namespace pathloom
