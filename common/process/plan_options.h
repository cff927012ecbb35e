// Every setting of a planning run. plan_options.cpp and each process's definition give them their names,
// meanings and ranges.
#pragma once

#include <any>
#include <map>

#include "common/options/option.h"

namespace pathloom {

// Every planner that is not named here is a baseline of one process.
enum class Planner { kAuto, kGlobal, kDqn, kExhaustive, kGreedy, kLearned, kBaseline };
enum class DeadEnds { kReverse, kCut };
enum class Preset { kDefault, kPaper };
enum class Backend { kTuned, kTorch };
enum class MoveChoice { kBestEpisode, kMaxQ };
enum class DiscountShape { kGaussian, kExponential };

Planner planner_named(std::string_view name);
const std::string& planner_name(Planner planner);
Backend backend_named(std::string_view name);

struct WireframeOptions {
  // Where unset, the model's own material or else the default one.
  std::optional<double> strut_diameter_mm, young_mpa, poisson, density_kg_m3;
  double max_tilt_deg = 60;
  bool fixed_head = false;
  double head_radius_mm = 32, head_cone_mm = 41, head_length_mm = 191;
  double sag_tolerance_mm = 1;
  double sag_weight = 1, rotation_weight = 1, stroke_weight = 1;
  bool regions = false;
  bool rehearsal = true;
};

struct FibreOptions {
  double turn_weight = 1, fibre_weight = 1;
  bool closed_loop = false;
  std::string single_pass, double_pass;
  std::string dead_ends = "reverse";

  DeadEnds dead_ends_kind() const;
};

struct MetalOptions {
  double laser_power_w = 200, absorptivity = 0.35, spot_mm = 0.05;
  double scan_speed_mm_s = 1000, jump_speed_mm_s = 5000, jump_delay_ms = 0.2;
  double conductivity_w_mk = 22.5, density_kg_m3 = 7900, specific_heat_j_kgk = 600;
  double ambient_k = 300, melting_k = 1700;
  std::optional<int> max_jumps;
  std::optional<double> max_stroke_mm, max_scan_time_s;
  double heat_weight = 1;
};

struct LearningOptions {
  std::string preset = "default";
  int rings = 6;
  std::string backend = "tuned";
  std::string choice = "best-episode";
  std::string discount = "gaussian";
  bool shaping = true, fresh_episodes = true, learning = true, pattern_encoding = true, history = true;
  bool move_values = true;
  double learning_rate = 5e-3, gamma = 0.98, epsilon = 0.5, patience = 2.5;
  int target_sync = 10, replay_size = 500, prior_count = 10;
  std::optional<int> max_episodes;  // where unset, what suits the process
  std::string network;              // the text of a trained network's file; if empty, the shipped one

  Preset preset_kind() const;
  MoveChoice choice_kind() const;
  DiscountShape discount_kind() const;
};

struct PlanOptions {
  std::string process = "auto";
  std::string planner = "auto";
  int seed = 1;
  double effort = 1;
  bool refine = false;
  std::optional<double> time_limit_s;
  std::optional<int> start, starts, threads;
  WireframeOptions wireframe;
  FibreOptions ccf;
  MetalOptions lpbf;
  LearningOptions learning;
  std::map<std::string, std::any> added;  // by the name of their process; see settings_of

  // The settings of a process that has no field here, in a struct of its own. They start as its defaults.
  template <typename Settings>
  Settings& settings_of(const std::string& process_name) {
    return std::any_cast<Settings&>(added.try_emplace(process_name, Settings{}).first->second);
  }
  template <typename Settings>
  Settings settings_of(const std::string& process_name) const {
    const auto found = added.find(process_name);
    return found == added.end() ? Settings{} : std::any_cast<Settings>(found->second);
  }
};

// The options, pointing into `options`.
std::vector<Option> bind_options(PlanOptions& options);

}  // namespace pathloom
