#include "server/planning/lpbf/stroke_annealer.h"

#include <cstdlib>
#include <numeric>

#include "common/model/random.h"
#include "common/model/simd.h"
#include "common/process/lpbf/scan.h"

namespace pathloom {
namespace {

double env(const char* n, double d) { return getenv(n) ? atof(getenv(n)) : d; }

struct Lump {
  float x = 0, y = 0, spread_x = 0, spread_y = 0;  // twice the variance
  float cells = 0, time_s = 0;
};

// Eight lumps, field by field.
struct alignas(32) LumpBlock {
  std::array<float, 8> x{}, y{}, spread_x{}, spread_y{}, cells{}, time_s{};
};

struct HeatLaw {
  float growth_mm2_s, beam_mm2, strength, least_age_s;
};

// The preheat, summed over cells, that `lump` and the others give each other: the earlier to the later.
PATHLOOM_KERNEL float mutual_heat(const Lump& lump, std::span<const LumpBlock> others, const HeatLaw& law) {
  std::array<float, 8> sums{};
  for (const LumpBlock& block : others) {
    for (int i = 0; i < 8; ++i) {
      const float age = std::abs(block.time_s[i] - lump.time_s) + law.least_age_s;
      const float width = law.growth_mm2_s * age + law.beam_mm2;
      const float width_x = width + block.spread_x[i] + lump.spread_x, width_y = width + block.spread_y[i] + lump.spread_y;
      const float scale = 1 / std::sqrt(width_x * width_y * age);
      const float dx = block.x[i] - lump.x, dy = block.y[i] - lump.y;
      // exp(-u), to within 1% of its peak, as (1 - u / 32)^32.
      const float base = 1 - (dx * dx * width_y + dy * dy * width_x) * scale * scale * age / 32;
      float falloff = base > 0.5F ? base : 0.5F;
#pragma GCC unroll 5
      for (int doubling = 0; doubling < 5; ++doubling) falloff *= falloff;
      sums[i] += block.cells[i] * scale * falloff;
    }
  }
  return law.strength * lump.cells * std::accumulate(sums.begin(), sums.end(), 0.0F);
}

class Annealer {
 public:
  Annealer(const Problem& problem, Toolpath strokes, const AnnealingTask& task)
      : problem_(problem), task_(task), random_(task.seed), strokes_(std::move(strokes)), blocks_((strokes_.size() + 7) / 8) {
    const Conduction conduction = conduction_of(problem);
    law_ = {static_cast<float>(4 * conduction.diffusivity_mm2_s), static_cast<float>(conduction.width_mm2(0)),
            static_cast<float>(conduction.peak_k(1) * conduction.width_mm2(1)), static_cast<float>(dwell_s(problem))};
    for (const Stroke& stroke : strokes_) lumps_.push_back(lump_of(stroke));
    delay_prices_.resize(count() + 1);
    retime();
  }

  Toolpath run() {
    constexpr int kStages = 200;
    const int fixed = problem_.options.start ? 1 : 0;
    double heat = 0;
    for (int stage = 0; stage < kStages && count() > fixed; ++stage) {
      task_.on_progress(static_cast<double>(stage) / kStages);
      heat = price_delays();
      temperature_ = env("T0", 0.02) * heat / count() * std::pow(env("T1", 0.01), static_cast<double>(stage) / kStages);
      overtime_price_ = heat / end_s_ * (0.5 + 100 * std::pow(static_cast<double>(stage) / kStages, 4));
      for (long move = 0; move < task_.moves / kStages + 1; ++move) {
        const int p = fixed + random_.below(count() - fixed);
        const int q = random_.uniform() < env_near_ ? p + 1 + random_.below(8) : fixed + random_.below(count() - fixed);
        if (q < count()) try_swap(std::min(p, q), std::max(p, q));
      }
    }
    return std::move(strokes_);
  }

 private:
  int count() const { return static_cast<int>(strokes_.size()); }
  double duration_s(int p) const { return strokes_[p].nodes.size() * dwell_s(problem_); }
  // The jump before position p.
  double gap_s(int p) const {
    return p == 0 || p == count() ? 0 : jump_s(problem_, last_node(p - 1), first_node(p));
  }
  NodeId first_node(int p) const { return strokes_[p].nodes.front(); }
  NodeId last_node(int p) const { return strokes_[p].nodes.back(); }
  void reverse(int p) { std::swap(strokes_[p].nodes.front(), strokes_[p].nodes.back()); }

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
    const Lump& lump = lumps_[p];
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
      blocks_[p / 8].time_s[p % 8] = lumps_[p].time_s = static_cast<float>(end_s_ - duration_s(p) / 2);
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
      const double later = heat_at(lumps_[p], lumps_[p].time_s + nudge_s), sooner = heat_at(lumps_[p], lumps_[p].time_s - nudge_s);
      delay_prices_[p] = delay_prices_[p + 1] + (later - sooner) / (2 * nudge_s);
      total += (later + sooner) / 4;
      publish(p);
    }
    return total;
  }

  // Swaps two strokes, or none if p = q, and reverses them at random. The two are judged exactly; the shift
  // in time of all the rest only to first order.
  void try_swap(int p, int q) {
    const auto gaps = [&] { return std::array{gap_s(p), p + 1 < q ? gap_s(p + 1) : 0, p < q ? gap_s(q) : 0, gap_s(q + 1)}; };
    const std::array<double, 4> before = gaps();
    const double longer_s = duration_s(q) - duration_s(p);
    const std::uint64_t flips = random_.next();
    const auto flip = [&] {
      if ((flips & 1) != 0) reverse(p);
      if ((flips & 2) != 0) reverse(q);
    };
    std::swap(strokes_[p], strokes_[q]);
    flip();
    const std::array<double, 4> after = gaps();
    const double shift_p = after[0] - before[0], shift_between = shift_p + longer_s + after[1] - before[1];
    const double shift_q = shift_between + after[2] - before[2], shift_rest = shift_q - longer_s + after[3] - before[3];
    const auto overtime = [&](double end_s) { return overtime_price_ * std::max(end_s - task_.time_budget_s, 0.0); };
    double change = shift_rest * delay_prices_[q + 1] + overtime(end_s_ + shift_rest) - overtime(end_s_);
    if (p < q) {
      change += shift_between * (delay_prices_[p + 1] - delay_prices_[q]);
      change += swap_heat(p, q);
    }
    if (change < -temperature_ * std::log(random_.uniform())) {
      std::swap(lumps_[p], lumps_[q]);
      retime();
    } else {
      flip();
      std::swap(strokes_[p], strokes_[q]);
    }
  }

  double swap_heat(int p, int q) {
    blocks_[p / 8].cells[p % 8] = blocks_[q / 8].cells[q % 8] = 0;
    const Lump &a = lumps_[p], &b = lumps_[q];
    const double change = heat_at(a, b.time_s) + heat_at(b, a.time_s) - heat_at(a, a.time_s) - heat_at(b, b.time_s);
    publish(p);
    publish(q);
    return change;
  }

  const Problem& problem_;
  const AnnealingTask& task_;
  Random random_;
  HeatLaw law_{};
  Toolpath strokes_;
  std::vector<Lump> lumps_;
  std::vector<LumpBlock> blocks_;
  std::vector<double> delay_prices_;
  double end_s_ = 0, temperature_ = 0, overtime_price_ = 0, env_near_ = env("NEAR", 0.3);
};

}  // namespace

Toolpath anneal_strokes(const Problem& problem, Toolpath strokes, const AnnealingTask& task) {
  Toolpath out = Annealer(problem, strokes, task).run();
  for (Stroke& s : out) if (s.nodes.size() > 3 && problem.graph.find_edge(s.nodes[0], s.nodes[1]) == kNone) std::reverse(s.nodes.begin() + 1, s.nodes.end() - 1);
  return out;
}

}  // namespace pathloom
