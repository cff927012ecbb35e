#include "server/planning/lpbf/stroke_annealer.h"

#include <span>

#include "common/model/simd.h"
#include "common/process/lpbf/scan.h"
#include "server/planning/archive.h"

namespace pathloom {
namespace {

// Temperatures are shares of a stroke's mean heat.
constexpr double kFirstTemperature = 0.05, kLastTemperature = 3e-4;
constexpr double kShareOfNearSwaps = 0.3;

struct Lump {
  float x = 0, y = 0, spread_x = 0, spread_y = 0;  // twice the variance
  float cells = 0, time_s = 0;

  void serialize(auto& archive) { archive(x, y, spread_x, spread_y, cells, time_s); }
};

// Eight lumps, field by field.
struct alignas(32) LumpBlock {
  Floats x{}, y{}, spread_x{}, spread_y{}, cells{}, time_s{};
};

struct HeatLaw {
  float growth_mm2_s, beam_mm2, strength, least_age_s;
};

// The preheat, summed over cells, that `lump` and the others give each other: the earlier to the later.
PATHLOOM_KERNEL float mutual_heat(const Lump& lump, std::span<const LumpBlock> others, const HeatLaw& law) {
  Floats sums{};
  for (const LumpBlock& block : others) {
    const Floats ahead = block.time_s - lump.time_s,
                 age = (ahead > -ahead ? ahead : -ahead) + law.least_age_s;
    const Floats width = law.growth_mm2_s * age + law.beam_mm2;
    const Floats width_x = width + block.spread_x + lump.spread_x,
                 width_y = width + block.spread_y + lump.spread_y;
    const Floats scale = 1 / square_roots(width_x * width_y * age);
    const Floats dx = block.x - lump.x, dy = block.y - lump.y;
    // exp(-u), to within 2% of its peak, as (1 - u / 16)^16.
    const Floats base = 1 - (dx * dx * width_y + dy * dy * width_x) * (scale * scale) * (age / 16);
    Floats falloff = base > 0.25F ? base : Floats{} + 0.25F;
#pragma GCC unroll 4
    for (int doubling = 0; doubling < 4; ++doubling) falloff *= falloff;
    sums += block.cells * scale * falloff;
  }
  return law.strength * lump.cells * sum_of_lanes(sums);
}

// A stroke in its place in the order.
struct Slot {
  int stroke = 0;
  NodeId first = kNone, last = kNone;
  Lump lump;

  void serialize(auto& archive) { archive(stroke, first, last, lump); }
};

class Annealer {
 public:
  Annealer(const Problem& problem, Toolpath strokes, const AnnealingTask& task, Start& start)
      : problem_(problem),
        task_(task),
        start_(start),
        random_(seed_of_start(problem, start.index())),
        strokes_(std::move(strokes)),
        blocks_((strokes_.size() + 7) / 8) {
    const Conduction conduction = conduction_of(problem);
    law_ = {static_cast<float>(4 * conduction.diffusivity_mm2_s), static_cast<float>(conduction.width_mm2(0)),
            static_cast<float>(conduction.peak_k(1) * conduction.width_mm2(1)),
            static_cast<float>(dwell_s(problem))};
    for (int i = 0; i < count(); ++i)
      slots_.push_back({i, strokes_[i].nodes.front(), strokes_[i].nodes.back(), lump_of(strokes_[i])});
    if (!start.saved_state().empty()) unpack(start.saved_state(), stage_, random_, slots_);
    delay_prices_.resize(count() + 1);
    retime();
  }

  Toolpath run() {
    constexpr int kStages = 200;
    const int fixed = problem_.options.start ? 1 : 0;
    for (; stage_ < kStages && count() > fixed; ++stage_) {
      const double done = static_cast<double>(stage_) / kStages;
      start_.save_state_if_due([this] { return pack(stage_, random_, slots_); });
      start_.report_progress(done);
      const double heat = price_delays();
      temperature_ =
          kFirstTemperature * heat / count() * std::pow(kLastTemperature / kFirstTemperature, done);
      overtime_price_ = heat / end_s_ * (0.5 + 100 * std::pow(done, 4));
      for (long move = 0; move < task_.moves / kStages + 1; ++move) {
        const int p = fixed + random_.below(count() - fixed);
        const int q = random_.uniform() < kShareOfNearSwaps ? p + 1 + random_.below(8)
                                                            : fixed + random_.below(count() - fixed);
        if (q < count()) try_swap(std::min(p, q), std::max(p, q));
      }
    }
    Toolpath ordered;
    for (const Slot& slot : slots_) {
      std::vector<NodeId>& nodes = ordered.emplace_back(strokes_[slot.stroke]).nodes;
      if (nodes.front() != slot.first) std::reverse(nodes.begin(), nodes.end());
    }
    return ordered;
  }

 private:
  int count() const { return static_cast<int>(strokes_.size()); }
  double duration_s(int p) const { return slots_[p].lump.cells * dwell_s_; }
  // The jump before position p.
  double gap_s(int p) const {
    return p == 0 || p == count() ? 0 : jump_s(problem_, slots_[p - 1].last, slots_[p].first);
  }
  void reverse(int p) { std::swap(slots_[p].first, slots_[p].last); }

  Lump lump_of(const Stroke& stroke) const {
    const auto cells = static_cast<double>(stroke.nodes.size());
    Vec3 mean, spread;
    for (const NodeId node : stroke.nodes) mean += problem_.graph.position(node) / cells;
    for (const NodeId node : stroke.nodes) {
      const Vec3 off = problem_.graph.position(node) - mean;
      spread += Vec3{off.x * off.x, off.y * off.y, 0} * (2 / cells);
    }
    const Vec3 centre = mean - problem_.graph.position(0);  // floats would blur a layer far from the origin
    return {static_cast<float>(centre.x), static_cast<float>(centre.y), static_cast<float>(spread.x),
            static_cast<float>(spread.y), static_cast<float>(cells)};
  }

  void publish(int p) {
    LumpBlock& block = blocks_[p / 8];
    const Lump& lump = slots_[p].lump;
    block.x[p % 8] = lump.x;
    block.y[p % 8] = lump.y;
    block.spread_x[p % 8] = lump.spread_x;
    block.spread_y[p % 8] = lump.spread_y;
    block.cells[p % 8] = lump.cells;
  }

  void retime() {
    end_s_ = 0;
    for (int p = 0; p < count(); ++p) {
      end_s_ += gap_s(p) + duration_s(p);
      blocks_[p / 8].time_s[p % 8] = slots_[p].lump.time_s = static_cast<float>(end_s_ - duration_s(p) / 2);
      publish(p);
    }
  }

  float heat_at(Lump lump, double time_s) const {
    lump.time_s = static_cast<float>(time_s);
    return mutual_heat(lump, blocks_, law_);
  }

  // Finds what a pause before each position would change, per second. Returns the total heat.
  double price_delays() {
    const double nudge_s = end_s_ / count() / 8;
    double total = 0;
    for (int p = count() - 1; p >= 0; --p) {
      blocks_[p / 8].cells[p % 8] = 0;
      const double later = heat_at(slots_[p].lump, slots_[p].lump.time_s + nudge_s),
                   sooner = heat_at(slots_[p].lump, slots_[p].lump.time_s - nudge_s);
      delay_prices_[p] = delay_prices_[p + 1] + (later - sooner) / (2 * nudge_s);
      total += (later + sooner) / 4;
      publish(p);
    }
    return total;
  }

  // Swaps two strokes, or none if p = q, and reverses them at random. The two are judged exactly; the shift
  // in time of all the rest only to first order.
  void try_swap(int p, int q) {
    const auto gaps = [&] {
      return std::array{gap_s(p), p + 1 < q ? gap_s(p + 1) : 0, p < q ? gap_s(q) : 0, gap_s(q + 1)};
    };
    const std::array<double, 4> before = gaps();
    const double longer_s = duration_s(q) - duration_s(p);
    const std::uint64_t flips = random_.next();
    const auto flip = [&] {
      if ((flips & 1) != 0) reverse(p);
      if ((flips & 2) != 0) reverse(q);
    };
    std::swap(slots_[p], slots_[q]);
    flip();
    const std::array<double, 4> after = gaps();
    const double shift_p = after[0] - before[0], shift_between = shift_p + longer_s + after[1] - before[1];
    const double shift_q = shift_between + after[2] - before[2],
                 shift_rest = shift_q - longer_s + after[3] - before[3];
    const auto overtime = [&](double end_s) {
      return overtime_price_ * std::max(end_s - task_.time_budget_s, 0.0);
    };
    double change = shift_rest * delay_prices_[q + 1] + overtime(end_s_ + shift_rest) - overtime(end_s_);
    if (p < q) {
      change += shift_between * (delay_prices_[p + 1] - delay_prices_[q]);
      change += swap_heat(p, q);
    }
    if (change < -temperature_ * std::log(random_.uniform())) {
      retime();
    } else {
      flip();
      std::swap(slots_[p], slots_[q]);
    }
  }

  double swap_heat(int p, int q) {
    blocks_[p / 8].cells[p % 8] = blocks_[q / 8].cells[q % 8] = 0;
    const Lump &a = slots_[q].lump, &b = slots_[p].lump;  // swapped already, but still with their old times
    const double change =
        heat_at(a, b.time_s) + heat_at(b, a.time_s) - heat_at(a, a.time_s) - heat_at(b, b.time_s);
    blocks_[p / 8].cells[p % 8] = a.cells;
    blocks_[q / 8].cells[q % 8] = b.cells;
    return change;
  }

  const Problem& problem_;
  const AnnealingTask& task_;
  Start& start_;
  Random random_;
  int stage_ = 0;
  HeatLaw law_{};
  double dwell_s_ = dwell_s(problem_);
  Toolpath strokes_;
  std::vector<Slot> slots_;
  std::vector<LumpBlock> blocks_;
  std::vector<double> delay_prices_;
  double end_s_ = 0, temperature_ = 0, overtime_price_ = 0;
};

}  // namespace

Toolpath anneal_strokes(const Problem& problem, Toolpath strokes, const AnnealingTask& task, Start& start) {
  return Annealer(problem, std::move(strokes), task, start).run();
}

}  // namespace pathloom
