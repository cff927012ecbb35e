#include "common/process/wireframe/strut_facts.h"

#include "common/model/random.h"
#include "common/process/wireframe/wireframe_process.h"

namespace pathloom {
namespace {

constexpr double kStrutsInBandPerFrontNode = 3, kFarthestLeadInBands = 2.5;
// These bound the time that a jump takes in a frame of any size.
constexpr std::size_t kQueueSearched = 1500, kJumpsInTurn = 10, kClosingJumpsInTurn = 8, kJumpsNearby = 8,
                      kJumpsFromOddNodes = 12;
constexpr int kHarmlessJumps = 3;

std::vector<std::string> with_strut_facts(std::vector<std::string> last) {
  std::vector<std::string> names{"lead",
                                 "lead, if overdue",
                                 "is next in the witness",
                                 "grows",
                                 "rise",
                                 "can run only this way",
                                 "raises the peak sag",
                                 "rise of the peak sag",
                                 "that rise, in strokes",
                                 "change of sag",
                                 "sag against its peak",
                                 "sag where it starts",
                                 "raises the peak give",
                                 "rise of the peak give",
                                 "that rise, in strokes",
                                 "give against its peak",
                                 "leaves an odd node",
                                 "one-way surplus where it starts",
                                 "finishes the node where it starts",
                                 "makes the next node odd",
                                 "one-way surplus at the next node",
                                 "open struts at the next node",
                                 "closing struts after it",
                                 "growing struts after it",
                                 "least lead after it",
                                 "can end well in one strut",
                                 "can end well in three",
                                 "rise over the sag to come",
                                 "sag against that to come",
                                 "sag where it ends",
                                 "length",
                                 "rise over the worst sag",
                                 "rise over the worst give",
                                 "sag against the worst",
                                 "sag at its turn",
                                 "runs as in the witness",
                                 "struts due sooner where it starts",
                                 "struts due sooner at the next node",
                                 "struts held back after it",
                                 "delay of the oldest strut",
                                 "sag now",
                                 "lasting sag to come",
                                 "worst sag to come",
                                 "worst give to come",
                                 "share done",
                                 "worth of a stroke",
                                 "width of the front",
                                 "sag soon to come",
                                 "sag now, against the worst"};
  names.insert(names.end(), last.begin(), last.end());
  return names;
}

// Steep near 0, since a few percent of sag are worth many strokes.
double rise_over(double value, double limit) {
  return value > limit ? 2 * std::log1p(20 * std::log(value / limit)) : 0;
}

// Gentle, since what is to come can be a hundred times the limit.
double factor_over(double value, double limit) {
  return std::log1p(std::log(std::max(value / limit, 1.0)) * 2);
}

}  // namespace

const FactNames& StrutFacts::names() {
  static const FactNames kNames{
      with_strut_facts({"head's rotation", "ends the stroke", "ends it at an odd node"}),
      with_strut_facts({"travel", "travel, up to three struts"})};
  return kNames;
}

StrutFacts::StrutFacts(const Problem& problem, GrowingFrame& frame, Deflection limit,
                       std::span<const Forecast> forecasts, NodeId nozzle, AxisId axis)
    : problem_(problem),
      graph_(problem.graph),
      frame_(frame),
      limit_(limit),
      reach_(limit),
      forecasts_(forecasts),
      nozzle_(nozzle),
      axis_(axis),
      band_(kStrutsInBandPerFrontNode * std::clamp(frame.front_size(), 12, 200)),
      stroke_cost_(std::max(cost_of_stroke(problem), 1e-5)),
      sag_now_mm_(frame.sag_mm()) {
  const Forecast& forecast = forecasts[frame.printed().size()];
  sag_to_come_mm_ = std::max(limit.sag_mm, forecast.lasting_sag_mm);
  reach_.include(forecast.worst);
  context_ = {std::min(-lead(frame.queue().front().edge), 3.0),
              2 * sag_now_mm_ / limit.sag_mm - 1,
              factor_over(forecast.lasting_sag_mm, limit.sag_mm),
              factor_over(forecast.worst.sag_mm, limit.sag_mm),
              factor_over(forecast.worst.give_mm, limit.give_mm),
              2.0 * frame.printed().size() / graph_.edge_count() - 1,
              std::clamp(std::log(300 * stroke_cost_) / 2, -1.3, 2.0),
              std::clamp(std::log((frame.front_size() + 1) / 16.0), -1.0, 1.0),
              nearness_to_worst(forecast.soon_sag_mm),
              2 * std::min(sag_now_mm_ / reach_.sag_mm, 1.0) - 1};
}

// From -1 to 1. With no forecast, the network must not believe that there is sag to spare.
double StrutFacts::nearness_to_worst(double forecast_sag_mm) const {
  return forecasts_[0].worst.sag_mm > 0 ? 2 * std::min(forecast_sag_mm / reach_.sag_mm, 1.0) - 1 : 1;
}

bool StrutFacts::is_near_turn(Move move) const {
  return frame_.is_open(move.edge) && frame_.has_allowed_motion(move) &&
         lead(move.edge) < kFarthestLeadInBands;
}

// As the plan's cost has it, on a logarithmic scale.
double StrutFacts::rise_in_strokes(double value, double limit) const {
  if (value <= limit) return 0;
  return 2 * std::log1p(std::log(value / limit) / stroke_cost_);
}

// The node's open struts that the witness has before this one.
int StrutFacts::struts_due_sooner(NodeId node, EdgeId strut) const {
  const auto moves = graph_.moves_from(node);
  return static_cast<int>(std::count_if(moves.begin(), moves.end(), [&](Move other) {
    return frame_.is_open(other.edge) && frame_.rank(other.edge) < frame_.rank(strut);
  }));
}

// Open struts that can only leave the node, less those that can only arrive.
int StrutFacts::one_way_surplus(NodeId node) const {
  int surplus = 0;
  for (const Move& move : graph_.moves_from(node)) {
    if (!frame_.is_open(move.edge)) continue;
    surplus +=
        (frame_.has_allowed_motion(move) ? 1 : 0) - (frame_.has_allowed_motion(move.reversed()) ? 1 : 0);
  }
  return surplus;
}

// Whether the stroke can stop, within that many more struts, without leaving its last node odd. Two growing
// struts in a row give too much to count.
bool StrutFacts::can_end_well(Move last, bool last_grew, int struts) {
  if (frame_.open_degree(last.to) % 2 == 0) return true;
  for (const Move& next : graph_.moves_from(last.to).first(struts > 0 ? graph_.degree(last.to) : 0)) {
    const bool next_grows = grows(next);
    if (!is_near_turn(next) || (last_grew && next_grows)) continue;
    frame_.push(next);
    const bool can = can_end_well(next, next_grows, struts - 1);
    frame_.pop();
    if (can) return true;
  }
  return false;
}

// Adds the facts that moves and jumps have in common, and returns what the strut causes.
Deflection StrutFacts::add_strut(ChoiceTable& table, Move move) {
  const bool is_growing = grows(move);
  const int open_here = frame_.open_degree(move.from), surplus_here = one_way_surplus(move.from);
  const double sag_at_end_mm = frame_.displacement_mm(move.to);
  frame_.push(move);
  const Deflection caused = frame_.deflection();
  int closing = 0, growing = 0, held_back = 0;
  double least_lead = kFarthestLeadInBands;
  for (const Move& next : graph_.moves_from(move.to)) {
    if (frame_.is_open(next.edge) && frame_.is_held_back(next.edge)) ++held_back;
    if (!is_near_turn(next)) continue;
    ++(grows(next) ? growing : closing);
    if (!is_growing || !grows(next)) least_lead = std::min(least_lead, lead(next.edge));
  }
  const double own_lead = std::clamp(lead(move.edge), -3.0, 4.0);
  const int rank = frame_.rank(move.edge);
  const int open_next = frame_.open_degree(move.to);
  table.add(move, {own_lead,
                   std::min(own_lead, 0.0),
                   as_fact(move.edge == frame_.queue().front().edge),
                   as_fact(is_growing),
                   graph_.offset(move).z / graph_.length_mm(move.edge),
                   as_fact(!frame_.has_allowed_motion(move.reversed())),
                   2 * as_fact(caused.sag_mm > limit_.sag_mm),
                   rise_over(caused.sag_mm, limit_.sag_mm),
                   rise_in_strokes(caused.sag_mm, limit_.sag_mm),
                   std::clamp(5 * (caused.sag_mm - sag_now_mm_) / limit_.sag_mm, -2.0, 2.0),
                   std::min(caused.sag_mm / limit_.sag_mm, 2.0),
                   2 * std::min(frame_.displacement_mm(move.from) / limit_.sag_mm, 1.0),
                   2 * as_fact(caused.give_mm > limit_.give_mm),
                   rise_over(caused.give_mm, limit_.give_mm),
                   rise_in_strokes(caused.give_mm, limit_.give_mm),
                   std::min(caused.give_mm / limit_.give_mm, 2.0),
                   as_fact(open_here % 2 == 1),
                   std::clamp(surplus_here, -4, 4) / 2.0,
                   as_fact(open_here == 1),
                   as_fact(open_next % 2 == 1),
                   std::clamp(one_way_surplus(move.to), -4, 4) / 2.0,
                   std::min(open_next, 8) / 4.0,
                   std::min(closing, 4) / 2.0,
                   std::min(growing, 4) / 2.0,
                   std::max(least_lead, -2.0) / 2,
                   as_fact(can_end_well(move, is_growing, 1)),
                   as_fact(can_end_well(move, is_growing, 3)),
                   rise_over(caused.sag_mm, sag_to_come_mm_),
                   std::min(caused.sag_mm / sag_to_come_mm_, 2.0),
                   is_growing ? 0 : 2 * std::min(sag_at_end_mm / limit_.sag_mm, 1.0),
                   std::clamp(2 * std::log(graph_.length_mm(move.edge) / graph_.mean_length_mm()), -2.0, 2.0),
                   rise_over(caused.sag_mm, reach_.sag_mm),
                   rise_over(caused.give_mm, reach_.give_mm),
                   2 * std::pow(std::min(caused.sag_mm / reach_.sag_mm, 1.0), 2),
                   nearness_to_worst(forecasts_[rank].next_sag_mm),
                   as_fact(move == frame_.witness_order()[rank]),
                   std::min(struts_due_sooner(move.from, move.edge), 4) / 2.0,
                   std::min(struts_due_sooner(move.to, move.edge), 4) / 2.0,
                   std::min(held_back, 4) / 2.0});
  table.extend(context_);
  frame_.pop();
  return caused;
}

void StrutFacts::add_moves(ChoiceTable& table) {
  for (const Move& move : graph_.moves_from(nozzle_)) {
    if (!frame_.is_open(move.edge) || !frame_.has_allowed_motion(move)) continue;
    const AxisId axis = frame_.nearest_free_axis(move, axis_);
    if (axis == kNone) continue;
    add_strut(table, move);
    table.facts.insert(table.facts.end(),
                       {static_cast<float>(2 * frame_.axes().rotation_rad(axis_, axis)), 0, 0});
  }
  // Of a strut's facts, ending the stroke has only the context.
  const std::initializer_list<double> own{0, 1, as_fact(frame_.open_degree(nozzle_) % 2 == 1)};
  table.facts.resize(table.facts.size() + names().of_move.size() - context_.size() - own.size());
  table.extend(context_);
  table.add(kEndStroke, own);
}

void StrutFacts::add_jumps(ChoiceTable& table, std::uint64_t seed) {
  struct Start {
    Move move;
    double travel;  // in struts' lengths
  };
  const NodeId fixed = frame_.printed().empty() ? problem_.options.start.value_or(kNone) : kNone;
  Random random(seed);
  std::vector<Start> starts;
  const std::span<const Move> queue = frame_.queue();
  for (const Move& queued : queue.first(std::min(queue.size(), kQueueSearched))) {
    for (const Move& move : {queued, queued.reversed()}) {
      if (!is_near_turn(move) || !frame_.is_reached(move.from) || (fixed != kNone && fixed != move.from))
        continue;
      starts.push_back({move, nozzle_ == kNone
                                  ? random.uniform(0, 10)
                                  : distance(graph_.position(move.from), graph_.position(nozzle_)) /
                                        graph_.mean_length_mm()});
    }
  }
  // Moves the first that qualify up to those already chosen.
  auto chosen = starts.begin();
  const auto choose = [&](std::size_t count, auto qualifies) {
    const auto end = std::stable_partition(chosen, starts.end(), qualifies);
    chosen += std::min<std::size_t>(count, end - chosen);
  };
  const auto any = [](const Start&) { return true; };
  choose(kJumpsInTurn, any);
  choose(kClosingJumpsInTurn, [&](const Start& start) { return !grows(start.move); });
  std::stable_sort(chosen, starts.end(), [](const Start& a, const Start& b) { return a.travel < b.travel; });
  choose(kJumpsNearby, any);
  choose(kJumpsFromOddNodes,
         [&](const Start& start) { return frame_.open_degree(start.move.from) % 2 == 1; });
  // The sample grows while it has hardly a strut that could be printed without a new peak.
  int harmless = 0;
  for (auto start = starts.begin(); start != starts.end() && (start < chosen || harmless < kHarmlessJumps);
       ++start) {
    const Deflection caused = add_strut(table, start->move);
    table.facts.push_back(static_cast<float>(std::min(start->travel, 40.0) / 10));
    table.facts.push_back(static_cast<float>(std::min(start->travel, 3.0) / 3));
    if (harmless < kHarmlessJumps && DeflectionCap{limit_}.allows(caused) && frame_.may_print(start->move))
      ++harmless;
  }
}

}  // namespace pathloom
