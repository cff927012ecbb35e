#include "common/process/lpbf/hatch_facts.h"

#include <numeric>

#include "common/process/lpbf/layer_heat.h"

namespace pathloom {
namespace {

// Both are bounded so that a jump takes the same time in a layer of any size.
constexpr std::size_t kHatchesOffered = 48, kStretchesRemembered = 512;
constexpr std::array<double, 3> kCensusSidesMm{0.25, 0.7, 2};
// A hatch's heat is also worked out for when this many others have been melted elsewhere.
constexpr double kShortWaitHatches = 4, kLongWaitHatches = 40;
constexpr double kFaintHeatK = 1, kUsualHeatK = 40, kShortStrideMm = 0.1;

}  // namespace

const FactNames& HatchFacts::names() {
  static const FactNames kNames{{"ends the stroke", "ends it within a hatch", "keeps to the hatch", "turns",
                                 "runs beside melted cells"},
                                {"jump time",
                                 "jump time over what is spare",
                                 "jump time by spare time",
                                 "preheat",
                                 "preheat against the others'",
                                 "preheat that a short wait saves",
                                 "preheat that a long wait saves",
                                 "heat that a short wait saves",
                                 "heat that a long wait saves",
                                 "length",
                                 "length against the others'",
                                 "share left close by",
                                 "share left nearby",
                                 "share left far around",
                                 "cells left close by",
                                 "cells left nearby",
                                 "cells left far around",
                                 "cells nearby",
                                 "cells far around",
                                 "stride from the last hatch",
                                 "stride from the one before",
                                 "stride from the third",
                                 "strides on the same way",
                                 "room to stride on",
                                 "spare time",
                                 "share done",
                                 "length of the last hatch",
                                 "nearness of the beginning",
                                 "nearness of the end",
                                 "heat of the layer"}};
  return kNames;
}

HatchFacts::HatchFacts(const Problem& problem)
    : problem_(&problem),
      law_(conduction_of(problem), dwell_s(problem)),
      budget_(scan_budget(problem)),
      dwell_s_(dwell_s(problem)),
      hatches_(fewest_hatches(problem)),
      hatch_of_(problem.graph.node_count()),
      open_hatches_(hatches_.size()) {
  const CellGrid& grid = problem.grid;
  const int cells = problem.graph.node_count();
  std::iota(open_hatches_.begin(), open_hatches_.end(), 0);
  for (int hatch = 0; hatch < hatches_.size(); ++hatch) {
    if (grid.cell(hatches_[hatch].nodes.front()).row != grid.cell(hatches_[hatch].nodes.back()).row)
      is_along_rows_ = false;
    cells_left_.push_back(static_cast<int>(hatches_[hatch].nodes.size()));
    for (const NodeId node : hatches_[hatch].nodes) hatch_of_[node] = hatch;
  }
  mean_hatch_cells_ = static_cast<double>(cells) / hatches_.size();
  const double size_mm = grid.pitch_mm() * std::hypot(grid.columns(), grid.rows());
  mean_jump_s_ = beam_of(problem).jump_s(size_mm / 3);

  for (std::size_t scale = 0; scale < censuses_.size(); ++scale) {
    Census& census = censuses_[scale];
    census.side = static_cast<int>(std::clamp(std::round(kCensusSidesMm[scale] / grid.pitch_mm()), 1.0, 1e3));
    census.columns = grid.columns() / census.side + 3;
    census.cells.resize(static_cast<std::size_t>(census.columns) * (grid.rows() / census.side + 3));
    for (NodeId node = 0; node < cells; ++node) ++census.cells[census.square_of(grid.cell(node))];
    census.left = census.cells;
  }

  const Conduction conduction = conduction_of(problem);
  own_trail_k_.resize(std::max(grid.columns(), grid.rows()) + 1);
  double at_tip_k = 0;
  for (int behind = kMeltPoolCells + 1; behind + 1 < own_trail_k_.size(); ++behind) {
    const double age_s = behind * dwell_s_, away_mm = behind * grid.pitch_mm();
    at_tip_k += conduction.peak_k(age_s) * std::exp(-away_mm * away_mm / conduction.width_mm2(age_s));
    own_trail_k_[behind + 1] = own_trail_k_[behind] + at_tip_k;
  }
}

void HatchFacts::follow(const Toolpath& toolpath) {
  follower_.visit_new_nodes(toolpath, [this](NodeId node, bool starts_stroke) { melt(node, starts_stroke); });
  strokes_seen_ = toolpath.size();
}

void HatchFacts::melt(NodeId node, bool starts_stroke) {
  const CellGrid& grid = problem_->grid;
  const Cell cell = grid.cell(node);
  if (stretch_.cells > 0) {
    const Cell first = grid.cell(stretch_.first);
    if (starts_stroke || (first.row != cell.row && first.column != cell.column)) close_stretch();
  }
  if (starts_stroke && position_ != kNone) now_s_ += jump_s(*problem_, position_, node);
  if (stretch_.cells == 0) stretch_ = {.first = node, .middle_s = now_s_};
  position_ = stretch_.last = node;
  ++stretch_.cells;
  stretch_.middle_s += dwell_s_ / 2;
  now_s_ += dwell_s_;
  ++melted_count_;
  --cells_left_[hatch_of_[node]];
  for (Census& census : censuses_) --census.left[census.square_of(cell)];
}

void HatchFacts::close_stretch() {
  if (stretch_.cells == 0) return;
  const double mean_k = preheat_k(stretch_, 0) + own_trail_k_[stretch_.cells] / stretch_.cells;
  const std::size_t place = preheats_.size() % kStretchesRemembered;
  if (place / 8 == recent_.size()) recent_.emplace_back();
  recent_[place / 8].set(static_cast<int>(place % 8), lump_of(stretch_));
  preheats_.push_back({mean_k, static_cast<double>(stretch_.cells)});
  heat_sum_k_ += mean_k * stretch_.cells;
  last_ = {stretch_, last_[0], last_[1]};
  stretch_ = {};
}

HeatLump HatchFacts::lump_of(const Stretch& stretch) const {
  const Cell first = problem_->grid.cell(stretch.first), last = problem_->grid.cell(stretch.last);
  const double pitch_mm = problem_->grid.pitch_mm();
  const auto middle = [&](int a, int b) { return static_cast<float>(pitch_mm * (a + b) / 2); };
  const auto spread = [&](int a, int b) {
    const double cells = std::abs(a - b) + 1;
    return static_cast<float>(pitch_mm * pitch_mm * (cells * cells - 1) / 6);
  };
  return {middle(first.column, last.column), middle(first.row, last.row),
          spread(first.column, last.column), spread(first.row, last.row),
          static_cast<float>(stretch.cells), static_cast<float>(stretch.middle_s)};
}

double HatchFacts::across_mm(const Stretch& stretch) const {
  const Cell cell = problem_->grid.cell(stretch.first);
  return problem_->grid.pitch_mm() * (is_along_rows_ ? cell.row : cell.column);
}

double HatchFacts::preheat_k(const Stretch& stretch, double later_s) const {
  HeatLump lump = lump_of(stretch);
  lump.time_s += static_cast<float>(later_s);
  return mutual_heat(lump, recent_, law_) / lump.cells;
}

void HatchFacts::add_moves(ChoiceTable& table, NodeId before, NodeId at,
                           const std::vector<bool>& melted) const {
  const Graph& graph = problem_->graph;
  bool may_keep_to_hatch = false;
  for (const Move& move : graph.moves_from(at)) {
    if (melted[move.to]) continue;
    const bool keeps_to_hatch = hatch_of_[move.to] == hatch_of_[at];
    may_keep_to_hatch = may_keep_to_hatch || keeps_to_hatch;
    const bool turns =
        before != kNone && dot(graph.offset(move), graph.position(at) - graph.position(before)) <
                               graph.length_mm(move.edge) * graph.length_mm(move.edge) / 2;
    int melted_beside = -1;  // `at` is one
    for (const Move& next : graph.moves_from(move.to)) melted_beside += melted[next.to] ? 1 : 0;
    table.add(move, {0, 0, as_fact(keeps_to_hatch), as_fact(turns), melted_beside / 3.0});
  }
  table.add(kEndStroke, {1, as_fact(may_keep_to_hatch), 0, 0, 0});
}

// The hatch's first unbroken run of cells that are yet to melt.
HatchFacts::Stretch HatchFacts::open_stretch(int hatch, const std::vector<bool>& melted) const {
  const std::vector<NodeId>& nodes = hatches_[hatch].nodes;
  if (cells_left_[hatch] == nodes.size()) return {nodes.front(), nodes.back(), cells_left_[hatch]};
  const auto is_melted = [&](NodeId node) -> bool { return melted[node]; };
  const auto first = std::find_if_not(nodes.begin(), nodes.end(), is_melted);
  const auto end = std::find_if(first, nodes.end(), is_melted);
  return {*first, end[-1], static_cast<int>(end - first)};
}

HatchFacts::Surroundings HatchFacts::surroundings(const Census& census, const Stretch& stretch) const {
  constexpr std::array<int, 3> kSixths{1, 3, 5};
  const Cell first = problem_->grid.cell(stretch.first), last = problem_->grid.cell(stretch.last);
  double cells = 0, left = 0;
  for (const int sixth : kSixths) {
    const int square = census.square_of({first.column + (last.column - first.column) * sixth / 6,
                                         first.row + (last.row - first.row) * sixth / 6});
    for (const int row : {square - census.columns, square, square + census.columns}) {
      cells += census.cells[row - 1] + census.cells[row] + census.cells[row + 1];
      left += census.left[row - 1] + census.left[row] + census.left[row + 1];
    }
  }
  const double room = 9.0 * kSixths.size() * census.side * census.side;
  return {left / cells, left / room, cells / room};
}

std::vector<HatchFacts::Offer> HatchFacts::draw_offers(Random random, const std::vector<bool>& melted) {
  const double hatch_s = mean_hatch_cells_ * dwell_s_ + mean_jump_s_;
  std::vector<Offer> offers;
  while (offers.size() < std::min(kHatchesOffered, open_hatches_.size())) {
    int& hatch = open_hatches_[offers.size()];
    std::swap(hatch, open_hatches_[offers.size() + random.below(open_hatches_.size() - offers.size())]);
    if (cells_left_[hatch] == 0) {
      hatch = open_hatches_.back();
      open_hatches_.pop_back();
      continue;
    }
    Stretch stretch = open_stretch(hatch, melted);
    stretch.middle_s = now_s_ + mean_jump_s_ + stretch.cells * dwell_s_ / 2;
    offers.push_back({stretch, preheat_k(stretch, 0), preheat_k(stretch, kShortWaitHatches * hatch_s),
                      preheat_k(stretch, kLongWaitHatches * hatch_s)});
  }
  return offers;
}

// Cool scans sweep across the layer in even strides, again and again. These facts let a network keep in step.
std::array<double, 5> HatchFacts::stride_facts(const Stretch& stretch, double lowest_mm,
                                               double highest_mm) const {
  const double own_mm = across_mm(stretch);
  const auto step_mm = [&](const Stretch& from) { return from.cells > 0 ? own_mm - across_mm(from) : 0; };
  const auto stride = [&](const Stretch& from) {
    return from.cells > 0 ? std::log(std::abs(step_mm(from)) + kShortStrideMm) / 2 : 0;
  };
  const double way_mm = step_mm(last_[0]), last_way_mm = step_mm(last_[1]) - way_mm;
  const double same_way = last_[1].cells == 0 ? 0 : way_mm * last_way_mm > 0 ? 1 : -1;
  const double room_mm = way_mm > 0 ? highest_mm - own_mm : own_mm - lowest_mm;
  return {stride(last_[0]), stride(last_[1]), stride(last_[2]), same_way,
          2 * room_mm / (highest_mm - lowest_mm + kShortStrideMm) - 1};
}

void HatchFacts::add_jumps(ChoiceTable& table, std::uint64_t seed, const std::vector<bool>& melted) {
  close_stretch();
  const std::vector<Offer> offers = draw_offers(Random(Random(seed).next() + strokes_seen_), melted);
  double typical_k = 0, typical_cells = 0, lowest_mm = HUGE_VAL, highest_mm = -HUGE_VAL;
  for (const Offer& offer : offers) {
    typical_k += std::log(offer.now_k + kFaintHeatK) / offers.size();
    typical_cells += 1.0 * offer.stretch.cells / offers.size();
    lowest_mm = std::min(lowest_mm, across_mm(offer.stretch));
    highest_mm = std::max(highest_mm, across_mm(offer.stretch));
  }
  typical_k = std::exp(typical_k);

  const int cells = problem_->graph.node_count();
  const double share_left = 1 - static_cast<double>(melted_count_) / cells;
  const double scale_k = kFaintHeatK + (heat_sum_k_ / std::max(melted_count_, 1) + typical_k) / 2;
  // The time that each jump may take, if the scan is to end within its budget.
  const double jumps_left = std::max(1.0, static_cast<double>(hatches_.size()) - strokes_seen_);
  const double spare = std::clamp(
      (budget_.time_s - now_s_ - (cells - melted_count_) * dwell_s_) / jumps_left / mean_jump_s_, -2.0, 3.0);
  const double usual =
      std::clamp((budget_.time_s - cells * dwell_s_) / hatches_.size() / mean_jump_s_, 0.0, 3.0);
  const double slack = std::clamp(10 * (spare - usual), -3.0, 3.0);
  // The facts that all jumps share. They tell the hidden units what matters at this point of the scan.
  const std::initializer_list<double> context{slack,
                                              1 - 2 * share_left,
                                              std::min(last_[0].cells / mean_hatch_cells_, 3.0) - 1,
                                              2 * std::exp(-0.1 * strokes_seen_),
                                              2 * std::exp(-0.1 * jumps_left),
                                              std::clamp(std::log(scale_k / kUsualHeatK), -1.0, 1.0)};
  const auto bounded = [](double value) { return std::copysign(std::log1p(std::abs(value)), value); };
  for (const auto& [stretch, now_k, soon_k, later_k] : offers) {
    std::array<Surroundings, 3> around;
    for (std::size_t scale = 0; scale < around.size(); ++scale) {
      around[scale] = surroundings(censuses_[scale], stretch);
      around[scale].share_left =
          std::clamp((around[scale].share_left - share_left) / (share_left + 0.05), -2.0, 2.0);
      around[scale].density_left = std::min(around[scale].density_left / (share_left + 0.05), 3.0);
    }
    const double length = stretch.cells / mean_hatch_cells_;
    const double saved_soon = (now_k - soon_k) / scale_k, saved_later = (now_k - later_k) / scale_k;
    const std::initializer_list<double> of_hatch{bounded(now_k / scale_k),
                                                 std::log((now_k + kFaintHeatK) / typical_k),
                                                 bounded(4 * saved_soon),
                                                 bounded(2 * saved_later),
                                                 bounded(4 * saved_soon * length),
                                                 bounded(2 * saved_later * length),
                                                 std::log(length),
                                                 stretch.cells / typical_cells - 1,
                                                 2 * around[0].share_left,
                                                 3 * around[1].share_left,
                                                 4 * around[2].share_left,
                                                 around[0].density_left,
                                                 2 * around[1].density_left,
                                                 3 * around[2].density_left,
                                                 4 * around[1].density - 2,
                                                 4 * around[2].density - 1};
    const std::array<double, 5> strides = stride_facts(stretch, lowest_mm, highest_mm);
    for (const NodeId end : {stretch.first, stretch.last}) {
      const double jump = position_ == kNone ? usual : jump_s(*problem_, position_, end) / mean_jump_s_;
      table.add({.from = end}, {2 * (jump - usual), 2 * std::abs(jump - spare), (jump - usual) * slack});
      table.extend(of_hatch);
      table.extend(strides);
      table.extend(context);
    }
  }
}

// As assess_metal has it off a plate, but from the lumps.
double HatchFacts::cost_so_far() {
  const int cells = problem_->graph.node_count();
  if (melted_count_ < cells) return heat_sum_k_ / cells;
  close_stretch();
  std::vector<Preheat> hottest_first = preheats_;
  std::sort(hottest_first.begin(), hottest_first.end(),
            [](const Preheat& a, const Preheat& b) { return a.mean_k > b.mean_k; });
  auto hot = hottest_first.begin();
  for (double seen = hot->cells; seen < 0.01 * cells; seen += hot->cells) ++hot;
  return preheat_cost(heat_sum_k_ / cells, hot->mean_k) *
         budget_penalty(budget_, static_cast<double>(strokes_seen_) - 1, now_s_);
}

}  // namespace pathloom
