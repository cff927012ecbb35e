#include "common/options/plan_options.h"

namespace pathloom {
namespace {

Option choice(std::string name, std::string* field, std::string help, std::vector<std::string> choices) {
  return {.name = std::move(name), .field = field, .help = std::move(help), .choices = std::move(choices)};
}

Option basic(Option option) {
  option.expert = false;
  return option;
}

std::vector<Option> general_options(PlanOptions& o) {
  return {
      basic(choice("process", &o.process, "How the model is printed; auto goes by its shape",
                   {"auto", "wireframe", "ccf", "lpbf"})),
      basic(choice("planner", &o.planner, "Which planner orders it",
                   {"auto", "global", "dqn", "exhaustive", "greedy", "peeling", "euler", "zigzag",
                    "chessboard", "interleaved"})),
      basic({"effort", &o.effort, "Work allowed to auto, global and refine, against the default", "", 0.01,
             100}),
      {"refine", &o.refine, "Improve the plan afterwards; it never gets worse"},
      {"seed", &o.seed, "The same input, options and seed give the same plan", "", 0},
      {"time-limit", &o.time_limit_s, "Stop after this long and keep the best plan so far", "s", 0.001, 1e7},
      {"start", &o.start, "The node to start from, counted from 0", "", 0},
      {"starts", &o.starts, "Plan this many times from different starts, and keep the best", "", 1, 1000},
      {"threads", &o.threads, "Cores to use, if not all; the plan does not depend on it", "", 1, 1024},
  };
}

std::vector<Option> wireframe_options(WireframeOptions& o) {
  return {
      basic({"strut-diameter", &o.strut_diameter_mm, "Strut diameter, if not the model's or 1", "mm", 0.01,
             1e3}),
      {"young", &o.young_mpa, "Young's modulus, if not the model's or 2640", "MPa", 0.1, 1e7},
      {"poisson", &o.poisson, "Poisson's ratio, if not the model's or 0.35", "", -0.9, 0.5},
      {"density", &o.density_kg_m3, "Strut density, if not the model's or 1250", "kg/m³", 1, 1e5},
      basic({"max-tilt", &o.max_tilt_deg, "How far the head may lean from upright", "°", 0, 90}),
      basic({"fixed-head", &o.fixed_head, "Keep the head upright, as on a 3-axis printer"}),
      {"head-radius", &o.head_radius_mm, "Radius of the head's body", "mm", 0.5, 1e3},
      {"head-cone", &o.head_cone_mm, "Height of the cone from the tip to the body", "mm", 2, 1e3},
      {"head-length", &o.head_length_mm, "Length of the head, cone included", "mm", 2, 1e4},
      {"sag-tolerance", &o.sag_tolerance_mm, "Warn when sag exceeds this", "mm", 0, 1e4},
      {"sag-weight", &o.sag_weight, "Weight of sag in the reward", "", 0, 1e3},
      {"rotation-weight", &o.rotation_weight, "Weight of head rotation in the reward", "", 0, 1e3},
      {"stroke-weight", &o.stroke_weight, "Weight of strokes and travel against peak sag", "", 0, 1e3},
      {"regions", &o.regions, "Order the model's Reeb-graph regions first, then plan them one by one"},
  };
}

std::vector<Option> fibre_options(FibreOptions& o) {
  return {
      basic({"turn-weight", &o.turn_weight, "Weight of turns", "", 0, 1e3}),
      basic({"fibre-weight", &o.fibre_weight, "Weight of the fibre that second passes use", "", 0, 1e3}),
      basic({"closed-loop", &o.closed_loop, "End each stroke where it began"}),
      {"single-pass", &o.single_pass, "Edges to pass exactly once, by their nodes: 3-7,7-9"},
      {"double-pass", &o.double_pass, "Edges to pass exactly twice, by their nodes: 3-7,7-9"},
      choice("dead-ends", &o.dead_ends, "Turn back at a dead end, or cut the fibre there",
             {"reverse", "cut"}),
  };
}

std::vector<Option> metal_options(MetalOptions& o) {
  return {
      basic({"laser-power", &o.laser_power_w, "Laser power", "W", 1, 1e5}),
      basic({"scan-speed", &o.scan_speed_mm_s, "Speed of the beam while it melts", "mm/s", 1, 1e5}),
      {"absorptivity", &o.absorptivity, "Share of the power that the powder absorbs", "", 0.01, 1},
      {"spot", &o.spot_mm, "Beam diameter (4σ)", "mm", 1e-3, 10},
      {"jump-speed", &o.jump_speed_mm_s, "Speed between strokes", "mm/s", 1, 1e6},
      {"jump-delay", &o.jump_delay_ms, "Settling time after a jump", "ms", 0, 1e3},
      {"conductivity", &o.conductivity_w_mk, "Thermal conductivity", "W/(m·K)", 0.01, 1e4},
      {"metal-density", &o.density_kg_m3, "Density of the metal", "kg/m³", 100, 1e5},
      {"specific-heat", &o.specific_heat_j_kgk, "Specific heat", "J/(kg·K)", 10, 1e5},
      {"ambient", &o.ambient_k, "Temperature of the bed", "K", 0, 5e3},
      {"melting", &o.melting_k, "Melting point", "K", 1, 1e4},
      {"max-jumps", &o.max_jumps, "Most jumps allowed", "", 0},
      {"max-stroke", &o.max_stroke_mm, "Longest stroke allowed", "mm", 1e-3, 1e5},
      {"max-scan-time", &o.max_scan_time_s, "Longest scan time allowed", "s", 1e-6, 1e6},
      {"heat-weight", &o.heat_weight, "Weight of heat in the reward", "", 0, 1e3},
  };
}

std::vector<Option> learning_options(LearningOptions& o) {
  return {
      choice("preset", &o.preset,
             "paper overrides choice, discount, shaping, fresh-episodes, move-values and the learning "
             "constants with the "
             "published ones",
             {"default", "paper"}),
      {"rings", &o.rings, "Radius of the local search graph, and moves looked ahead", "", 1, 10},
      choice("backend", &o.backend, "Run the network in tuned CPU kernels or in LibTorch",
             {"tuned", "torch"}),
      choice("choice", &o.choice, "Take the best episode's first move, or the move of largest Q",
             {"best-episode", "max-q"}),
      choice("discount", &o.discount, "How later moves of an episode are weighed",
             {"gaussian", "exponential"}),
      {"shaping", &o.shaping,
       "Add an outlook past the horizon to the paper's rewards, mask hopeless moves, and choose restarts"},
      {"fresh-episodes", &o.fresh_episodes, "Never spend an episode on a sequence already tried"},
      {"move-values", &o.move_values,
       "Add to Q a part that is learned from the shape of each move, and suits every step"},
      {"learning", &o.learning, "Train the network; off is a control that only samples episodes"},
      {"pattern-encoding", &o.pattern_encoding, "Number a local graph's nodes by its flattening"},
      {"history", &o.history, "Show the network the two previous steps"},
      {"learning-rate", &o.learning_rate, "Step size of AdamW", "", 1e-7, 0.1},
      {"gamma", &o.gamma, "Discount in the Bellman equation", "", 0, 1},
      {"epsilon", &o.epsilon, "Share of an episode's moves that are random", "", 0, 1},
      {"target-sync", &o.target_sync, "Updates between copies to the target network", "", 1, 1e4},
      {"replay-size", &o.replay_size, "Transitions kept for replay", "", 1, 1e6},
      {"patience", &o.patience,
       "A step ends once its best episode has stood for this many for each ring, and twice that have run", "",
       0, 1e4},
      {"max-episodes", &o.max_episodes,
       "Most episodes for one step. Unset, it is 500; with move values, 8 for wire frames and 4 for metal",
       "", 1, 1e5},
      {"prior-count", &o.prior_count, "Networks kept as priors; 0 carries the last one on", "", 0, 300},
  };
}

}  // namespace

std::vector<Option> bind_options(PlanOptions& options) {
  std::vector<Option> all;
  add_group(all, "general", general_options(options));
  add_group(all, "wireframe", wireframe_options(options.wireframe));
  add_group(all, "ccf", fibre_options(options.ccf));
  add_group(all, "lpbf", metal_options(options.lpbf));
  add_group(all, "learning", learning_options(options.learning));
  return all;
}

}  // namespace pathloom
