#include "server/planning/part/part_planner.h"

#include <list>
#include <memory>
#include <mutex>
#include <thread>

#include "common/model/errors.h"
#include "common/model/text.h"
#include "common/model/transform.h"
#include "server/planning/part/contours.h"
#include "server/system/parallel.h"

namespace pathloom {
namespace {

// Enough for the 180 grids after which a prism repeats itself, when the turn is a whole number of degrees.
constexpr std::size_t kMostRemembered = 256, kMostRememberedBytes = 32 << 20;
constexpr int kLayersPerThreadInBatch = 4;

// The hatches of some cells, in the frame of their grid.
struct Hatching {
  std::vector<CellRun> runs;
  std::vector<std::vector<Vec3>> strokes;
  double cells = 0, time_s = 0;
  std::optional<double> preheat_k;  // unless the cells were too few and scattered to plan

  std::size_t bytes() const { return runs.size() * sizeof(CellRun) + strokes.size() * 4 * sizeof(Vec3); }
};

struct LayerInWork {
  ScannedLayer scanned;
  double unreached_mm2 = 0;
  std::shared_ptr<Hatching> hatching;
  bool repeated = false;
};

std::vector<Vec3> stroke_corners(const Stroke& stroke, const std::vector<Vec3>& centres) {
  std::vector<Vec3> corners;
  for (const NodeId node : stroke.nodes) {
    const std::size_t count = corners.size();
    if (count >= 2 &&
        angle_rad(corners[count - 1] - corners[count - 2], centres[node] - corners[count - 1]) < 0.1) {
      corners.pop_back();
    }
    corners.push_back(centres[node]);
  }
  return corners;
}

void plan_hatching(Hatching& hatching, double pitch_mm, const PlanOptions& options, const PlanHooks& hooks) {
  const Model model{.nodes = cell_centres(hatching.runs, pitch_mm, 0)};
  hatching.cells = static_cast<double>(model.nodes.size());
  if (!shows_pitch(model.nodes, pitch_mm)) {
    for (const CellRun& run : hatching.runs) {
      const std::vector<Vec3> row = cell_centres({run}, pitch_mm, 0);
      hatching.strokes.push_back(run.count == 1 ? row : std::vector{row.front(), row.back()});
    }
    return;
  }
  const Plan plan = make_plan(model, options, hooks);
  for (const Stroke& stroke : plan.strokes) hatching.strokes.push_back(stroke_corners(stroke, model.nodes));
  hatching.time_s = figure(plan.metrics, "scan_time_s");
  hatching.preheat_k = figure(plan.metrics, "mean_preheat_k");
}

// The most recently used hatchings.
class HatchingMemory {
 public:
  // Returns whether it replaced `hatching` by an earlier one of the same cells.
  bool recall(std::shared_ptr<Hatching>& hatching) {
    const auto same = std::find_if(recent_.begin(), recent_.end(),
                                   [&](const auto& h) { return h->runs == hatching->runs; });
    const bool found = same != recent_.end();
    if (found) {
      hatching = *same;
      recent_.erase(same);
    }
    recent_.push_front(hatching);
    return found;
  }

  void forget_oldest() {
    std::size_t bytes = 0, count = 0;
    recent_.remove_if([&](const auto& h) {
      return (bytes += h->bytes()) > kMostRememberedBytes || ++count > kMostRemembered;
    });
  }

 private:
  std::list<std::shared_ptr<Hatching>> recent_;
};

class PartTally {
 public:
  void add(int index, const LayerInWork& layer, double pitch_mm) {
    const Hatching& hatching = *layer.hatching;
    ++layers_;
    repeated_ += layer.repeated;
    cells_ += hatching.cells;
    strokes_ += static_cast<double>(hatching.strokes.size());
    time_s_ += hatching.time_s;
    if (hatching.preheat_k) {
      assessed_cells_ += hatching.cells;
      preheat_sum_k_ += hatching.cells * *hatching.preheat_k;
      worst_preheat_k_ = std::max(worst_preheat_k_, *hatching.preheat_k);
    }
    for (const Loop& loop : layer.scanned.contours) {
      for (std::size_t i = 0; i < loop.size(); ++i)
        contour_mm_ += distance(loop[i], loop[(i + 1) % loop.size()]);
    }
    if (hatching.cells == 0 && layer.scanned.contours.empty()) empty_.add(index);
    if (hatching.cells > 0 && !hatching.preheat_k) scattered_.add(index);
    // Sharp corners always lose a little.
    if (layer.unreached_mm2 > 4 * pitch_mm * pitch_mm) thin_.add(index);
  }

  PartSummary summary() const {
    if (empty_.count == layers_)
      throw InputError("no layer is wide enough for a track; check --units and --hatch-pitch");
    PartSummary summary{{{"layers", layers_},
                         {"repeated_layers", repeated_},
                         {"cells", cells_},
                         {"strokes", strokes_},
                         {"contour_length_mm", contour_mm_},
                         {"hatch_time_s", time_s_},
                         {"mean_preheat_k", preheat_sum_k_ / std::max(assessed_cells_, 1.0)},
                         {"worst_layer_preheat_k", worst_preheat_k_}}};
    for (const auto& [layers, what] :
         {std::pair{empty_, "nothing is melted"},
          {thin_, "walls or tips narrower than --hatch-pitch are left out"},
          {scattered_, "a few scattered cells are scanned row by row, and left out of the time and heat"}}) {
      if (layers.count == 0) continue;
      summary.warnings.push_back(strprintf("in %s, first in layer %d, %s",
                                           counted(layers.count, "layer").c_str(), layers.first, what));
    }
    return summary;
  }

 private:
  struct Layers {
    int count = 0, first = 0;
    void add(int index) { first = count++ == 0 ? index : first; }
  };

  double layers_ = 0, repeated_ = 0, cells_ = 0, strokes_ = 0, contour_mm_ = 0, time_s_ = 0;
  double assessed_cells_ = 0, preheat_sum_k_ = 0, worst_preheat_k_ = 0;
  Layers empty_, thin_, scattered_;
};

void turn_paths(std::vector<std::vector<Vec3>>& paths, double angle_deg) {
  const Transform turn = Transform::turn_about_z(radians(angle_deg));
  for (auto& path : paths) {
    for (Vec3& point : path) point = turn(point);
  }
}

LayerInWork cut_layer(const LayerStack& stack, int index, double pitch_mm, const PartOptions& options) {
  Contouring parted = lay_contours(stack.outline(index), options.contours, pitch_mm);
  // Half a turn gives the same grid.
  const double angle_deg = std::fmod(options.hatch_angle_deg + index * options.hatch_turn_deg, 180);
  turn_paths(parted.core, -angle_deg);
  // Not within the braces below: GCC 12 destroys a nested aggregate twice if a later initialiser throws.
  auto hatching = std::make_shared<Hatching>(Hatching{rasterise(parted.core, pitch_mm)});
  return {{.z_mm = stack.tops_mm[index], .angle_deg = angle_deg, .contours = std::move(parted.contours)},
          parted.unreached_mm2,
          std::move(hatching)};
}

void naming_layer(int index, const std::function<void()>& work) {
  const std::string place = "layer " + std::to_string(index) + ": ";
  try {
    work();
  } catch (const InputError& error) {
    throw InputError(place + error.what());
  } catch (const NoPlanError& error) {
    throw NoPlanError(place + error.what());
  }
}

}  // namespace

std::vector<Option> bind_options(PartOptions& o) {
  std::vector<Option> options{
      {"contours", &o.contours, "Tracks along the border of each layer", "", 0, 20},
      {"hatch-angle", &o.hatch_angle_deg, "Angle of the first layer's grid", "°", 0, 180},
      {"hatch-turn", &o.hatch_turn_deg, "How far the grid turns from layer to layer", "°", 0, 180},
  };
  for (Option& option : options) option.group = "part";
  return options;
}

PartSummary plan_part(const LayerStack& stack, double pitch_mm, const PartOptions& part_options,
                      const PlanOptions& plan_options,
                      const std::function<void(const ScannedLayer&)>& on_layer, const PlanHooks& hooks) {
  const int count = static_cast<int>(stack.tops_mm.size());
  const int threads = plan_options.threads.value_or(std::max(1U, std::thread::hardware_concurrency()));
  PlanOptions layer_options = plan_options;
  layer_options.process = "lpbf";
  layer_options.threads = std::max(1, threads / std::max(count, 1));

  std::mutex hook_mutex;
  int done = 0;
  const PlanHooks layer_hooks{.should_stop = [&] {
    const std::lock_guard lock(hook_mutex);
    return hooks.should_stop && hooks.should_stop();
  }};
  const auto finish_layer = [&] {
    if (layer_hooks.should_stop()) throw Cancelled();
    const std::lock_guard lock(hook_mutex);
    if (hooks.on_progress) hooks.on_progress({"layers", 1.0 * ++done / count});
  };

  HatchingMemory memory;
  PartTally tally;
  for (int first = 0; first < count; first += kLayersPerThreadInBatch * threads) {
    std::vector<LayerInWork> batch(std::min(kLayersPerThreadInBatch * threads, count - first));
    const int size = static_cast<int>(batch.size());
    parallel_for(size, threads, [&](int i) {
      naming_layer(first + i, [&] { batch[i] = cut_layer(stack, first + i, pitch_mm, part_options); });
    });
    for (LayerInWork& layer : batch) layer.repeated = memory.recall(layer.hatching);
    parallel_for(size, threads, [&](int i) {
      if (!batch[i].repeated) {
        naming_layer(first + i,
                     [&] { plan_hatching(*batch[i].hatching, pitch_mm, layer_options, layer_hooks); });
      }
      finish_layer();
    });
    for (int i = 0; i < size; ++i) {
      ScannedLayer& scanned = batch[i].scanned;
      scanned.hatches = batch[i].hatching->strokes;
      turn_paths(scanned.hatches, scanned.angle_deg);
      tally.add(first + i, batch[i], pitch_mm);
      on_layer(scanned);
    }
    memory.forget_oldest();
  }
  return tally.summary();
}

}  // namespace pathloom
