#include "common/process/wireframe/strut_facts.h"

#include "common/model/random.h"
#include "common/process/wireframe/guide.h"
#include "common/process/wireframe/jump_sample.h"

namespace pathloom {
namespace {

constexpr double kFarthestLead = PrintSurvey::kFarthestLeadInBands;
constexpr int kHarmlessJumps = 3;

constexpr std::array kPlaceFacts{"lead",
                                 "lead, if overdue",
                                 "is next in the witness",
                                 "runs as in the witness",
                                 "struts overtaken",
                                 "grows",
                                 "rise",
                                 "length",
                                 "can run only this way",
                                 "struts that wait for it",
                                 "one of those is due",
                                 "travel to the oldest strut",
                                 "leads away from the oldest strut"};
constexpr std::array kDeflectionFacts{"raises the peak sag",
                                      "rise of the peak sag",
                                      "that rise, in strokes",
                                      "change of sag",
                                      "slight change of sag",
                                      "sag against its peak",
                                      "sag where it starts",
                                      "sag where it ends",
                                      "rise over the sag to come",
                                      "sag against that to come",
                                      "rise over the worst sag",
                                      "sag against the worst",
                                      "sag at its turn",
                                      "change of sag at its turn",
                                      "sag overtaken",
                                      "sag overtaken where it starts",
                                      "raises the peak give",
                                      "rise of the peak give",
                                      "that rise, in strokes",
                                      "give against its peak",
                                      "rise over the worst give",
                                      "give at its turn",
                                      "give overtaken"};
constexpr std::array kBurdenFacts{"sag in store", "change of sag in store", "rise of sag in store",
                                  "that rise in store, in strokes", "relief of sag in store"};
constexpr std::array kNodeFacts{"is left odd",
                                "is finished",
                                "open struts",
                                "one-way surplus",
                                "further ends of strokes",
                                "closing struts",
                                "growing struts",
                                "struts due sooner",
                                "struts held back",
                                "least lead",
                                "printed struts",
                                "second least lead",
                                "greatest lead",
                                "due struts are odd",
                                "odd neighbours",
                                "struts to dead ends"};
constexpr std::array kBestWayFacts{"least lead after it", "can end well in one strut",
                                   "can end well",        "least lead to end well",
                                   "least lead to go on", "least sum of leads"};
constexpr std::array kRunFacts{"length of its run", "its run could end well", "its run ends well",
                               "its run's overdue struts", "its run's last good end"};
constexpr std::array kWayFacts{"is due",
                               "grows",
                               "rise",
                               "can run only this way",
                               "ends well",
                               "struts that wait for it",
                               "give at its turn",
                               "can end well soon",
                               "can go on soon"};
constexpr std::array kNextDeflectionFacts{"sag against the worst", "give against the worst",
                                          "keeps within the worst"};

std::vector<std::string> names_of_facts(bool is_jump) {
  std::vector<std::string> names;
  const auto add = [&](const std::string& prefix, const auto& group) {
    for (const char* name : group) names.push_back(prefix + name);
  };
  const auto add_for_each_way = [&](const auto& group) {
    for (int way = 1; way <= WaysOn::kMostWays; ++way) add("next strut " + std::to_string(way) + ": ", group);
  };
  add("", kPlaceFacts);
  add("", kDeflectionFacts);
  add("", kBurdenFacts);
  add("its start: ", kNodeFacts);
  add("its end: ", kNodeFacts);
  add("", kBestWayFacts);
  add_for_each_way(kWayFacts);
  add("", kRunFacts);
  if (!is_jump) add_for_each_way(kNextDeflectionFacts);
  add("", PrintSurvey::fact_names());
  if (is_jump) {
    add("", std::array{"travel", "travel, up to three struts"});
  } else {
    add("", std::array{"head's rotation", "ends the stroke", "ends it at an odd node"});
  }
  return names;
}

// Steep near 0, since a few percent of sag are worth many strokes.
double rise_over(double value, double limit) {
  return value > limit ? 2 * std::log1p(20 * std::log(value / limit)) : 0;
}

}  // namespace

const FactNames& StrutFacts::names() {
  static const FactNames kNames{names_of_facts(false), names_of_facts(true)};
  return kNames;
}

StrutFacts::StrutFacts(const Problem& problem, GrowingFrame& frame, Deflection limit,
                       const Foresight& foresight, SagInStore& store, NodeId nozzle, AxisId axis)
    : problem_(problem),
      graph_(problem.graph),
      frame_(frame),
      forecasts_(foresight.forecasts),
      precedences_(foresight.precedences),
      store_(store),
      nozzle_(nozzle),
      axis_(axis),
      survey_(problem, frame, limit, forecasts_, store.hardest_step(), nozzle),
      ways_(graph_, frame, precedences_, kFarthestLead * survey_.band()) {}

// 1 for a strut that is far from its turn, or for none.
double StrutFacts::lead_fact(int lead) const {
  return std::clamp(lead / (kFarthestLead * survey_.band()), -1.0, 1.0);
}

// As the plan's cost has it, on a logarithmic scale.
double StrutFacts::rise_in_strokes(double value, double limit) const {
  if (value <= limit) return 0;
  return 2 * std::log1p(std::log(value / limit) / survey_.stroke_cost());
}

// In mean struts.
double StrutFacts::travel(NodeId from, NodeId to) const {
  return distance(graph_.position(from), graph_.position(to)) / graph_.mean_length_mm();
}

bool StrutFacts::is_near_turn(Move move) const {
  return frame_.is_open(move.edge) && frame_.has_allowed_motion(move) && lead(move.edge) < kFarthestLead &&
         !ways_.is_held_back(move.edge);
}

void StrutFacts::add_place(ChoiceTable& table, Move move, bool is_growing) const {
  const double own_lead = std::clamp(lead(move.edge), -3.0, 4.0);
  const double length = graph_.length_mm(move.edge) / graph_.mean_length_mm();
  const Precedence& precedence = precedences_[move.edge];
  const double to_oldest = travel(move.to, survey_.oldest_start());
  table.add(move, {own_lead, std::min(own_lead, 0.0), as_fact(move.edge == frame_.queue().front().edge),
                   as_fact(move == frame_.witness().order[frame_.rank(move.edge)]),
                   std::log1p(survey_.overtaken_by(frame_.place_in_queue(move.edge)).struts) / 2 - 1,
                   as_fact(is_growing), graph_.offset(move).z / graph_.length_mm(move.edge),
                   std::clamp(2 * std::log(length), -2.0, 2.0), as_fact(!ways_.can_run(move.reversed())),
                   std::log1p(precedence.waiting),
                   precedence.waiting == 0 ? 0 : 1 - lead_fact(frame_.lead(precedence.first_waiting)),
                   std::min(std::log1p(to_oldest) - 1.5, 1.0),
                   (to_oldest - travel(move.from, survey_.oldest_start())) / length});
}

void StrutFacts::add_deflection(ChoiceTable& table, Move move, bool is_growing, Deflection caused) const {
  const Deflection limit = survey_.limit(), reach = survey_.reach();
  const int rank = frame_.rank(move.edge), place = frame_.place_in_queue(move.edge);
  const Deflection overtaken = survey_.overtaken_by(place).peak, at_turn = forecasts_[rank].next;
  const double change_mm = caused.sag_mm - survey_.sag_now_mm();
  const double change_at_turn_mm = at_turn.sag_mm - (rank > 0 ? forecasts_[rank - 1].next.sag_mm : 0);
  table.extend(std::array<double, kDeflectionFacts.size()>{
      2 * as_fact(caused.sag_mm > limit.sag_mm),
      rise_over(caused.sag_mm, limit.sag_mm),
      rise_in_strokes(caused.sag_mm, limit.sag_mm),
      std::clamp(5 * change_mm / limit.sag_mm, -2.0, 2.0),
      std::asinh(50 * change_mm / reach.sag_mm) / 3,
      std::min(caused.sag_mm / limit.sag_mm, 2.0),
      2 * std::min(frame_.displacement_mm(move.from) / limit.sag_mm, 1.0),
      is_growing ? 0 : 2 * std::min(frame_.displacement_mm(move.to) / limit.sag_mm, 1.0),
      rise_over(caused.sag_mm, survey_.lasting_sag_mm()),
      std::min(caused.sag_mm / survey_.lasting_sag_mm(), 2.0),
      rise_over(caused.sag_mm, reach.sag_mm),
      2 * std::min(nearness(caused.sag_mm, reach.sag_mm), 1.0),
      2 * survey_.share_of_worst(at_turn.sag_mm) - 1,
      std::asinh(20 * change_at_turn_mm / reach.sag_mm) / 2,
      nearness(survey_.share_of_worst(overtaken.sag_mm), 1),
      2 * nearness(forecasts_[rank].sag_at_start_within_mm(place), reach.sag_mm),
      2 * as_fact(caused.give_mm > limit.give_mm),
      rise_over(caused.give_mm, limit.give_mm),
      rise_in_strokes(caused.give_mm, limit.give_mm),
      std::min(caused.give_mm / limit.give_mm, 2.0),
      rise_over(caused.give_mm, reach.give_mm),
      std::min(at_turn.give_mm / reach.give_mm, 1.0),
      nearness(overtaken.give_mm, reach.give_mm)});
}

void StrutFacts::add_burden(ChoiceTable& table) {
  const auto [before_mm, after_mm] = store_.burden_of_tried(frame_);
  const double reach_mm = survey_.reach().sag_mm, free_mm = std::max(reach_mm, before_mm);
  table.extend(std::array<double, kBurdenFacts.size()>{
      nearness(after_mm, reach_mm), std::asinh(100 * (after_mm - before_mm) / reach_mm) / 2,
      rise_over(after_mm, free_mm), rise_in_strokes(after_mm, free_mm),
      rise_in_strokes(before_mm, std::max(reach_mm, after_mm))});
}

// What the strut leaves at one of its ends.
void StrutFacts::add_node(ChoiceTable& table, NodeId node, EdgeId strut, OpenStruts before) const {
  const OpenStruts left = ways_.open_struts_at(node);
  int closing = 0, growing = 0, due_sooner = 0, held_back = 0, due = 0, to_odd = 0, to_dead_ends = 0;
  int least_lead = kNever, second_lead = kNever, greatest_lead = -kNever;
  for (const Move& other : graph_.moves_from(node)) {
    if (!frame_.is_open(other.edge)) continue;
    if (is_near_turn(other) && ways_.can_run(other)) ++(grows(other) ? growing : closing);
    if (frame_.rank(other.edge) < frame_.rank(strut)) ++due_sooner;
    if (ways_.is_held_back(other.edge)) ++held_back;
    const int own_lead = frame_.lead(other.edge);
    second_lead = std::min(second_lead, std::max(least_lead, own_lead));
    least_lead = std::min(least_lead, own_lead);
    greatest_lead = std::max(greatest_lead, own_lead);
    if (frame_.open_degree(other.to) == 1) ++to_dead_ends;
    if (own_lead > survey_.band() / 2) continue;
    ++due;
    if (frame_.open_degree(other.to) % 2 == 1) ++to_odd;
  }
  const auto few = [](int count) { return std::clamp(count, -4, 4) / 2.0; };
  table.extend(std::array<double, kNodeFacts.size()>{
      as_fact(left.count() % 2 == 1), as_fact(left.count() == 0), std::min(left.count(), 8) / 4.0 - 1,
      few(left.one_way_surplus()), 1.0 * left.ends_needed() - before.ends_needed(), few(closing),
      few(growing), few(due_sooner), few(held_back), lead_fact(least_lead),
      problem_.grounded[node] ? 1 : few(graph_.degree(node) - left.count()) - 1, lead_fact(second_lead),
      left.count() == 0 ? 0 : lead_fact(greatest_lead), as_fact(due % 2 == 1), few(to_odd),
      few(to_dead_ends)});
}

// The best of the ways, and then each of them.
void StrutFacts::add_ways_on(ChoiceTable& table, const WaysOn::Found& found, bool is_growing) const {
  const auto ways = std::span(found.ways).first(found.count);
  int least_lead = kNever, to_end_well = kNever, to_go_on = kNever, least_sum = 0;
  bool ends_well_in_one = frame_.open_degree(frame_.tried().back().to) % 2 == 0;
  for (const WayOn& way : ways) {
    if (is_growing && way.grows) continue;
    least_lead = std::min(least_lead, frame_.lead(way.first.edge));
    ends_well_in_one = ends_well_in_one || way.ends_well;
    to_end_well = std::min(to_end_well, way.lead_to_end_well);
    to_go_on = std::min(to_go_on, way.lead_to_go_on);
    least_sum = std::min(least_sum, way.least_sum_of_leads);
  }
  table.extend(std::array<double, kBestWayFacts.size()>{
      lead_fact(least_lead), as_fact(ends_well_in_one), as_fact(ends_well_in_one || to_end_well != kNever),
      lead_fact(to_end_well), lead_fact(to_go_on), std::max(least_sum / survey_.band(), -4.0) / 2});
  for (const WayOn& way : ways) {
    const Move next = way.first;
    table.extend(std::array<double, kWayFacts.size()>{
        1 - lead_fact(frame_.lead(next.edge)), way.grows ? 1.0 : -1.0,
        graph_.offset(next).z / graph_.length_mm(next.edge), as_fact(!ways_.can_run(next.reversed())),
        as_fact(way.ends_well), std::log1p(precedences_[next.edge].waiting),
        std::min(forecasts_[frame_.rank(next.edge)].next.give_mm / survey_.reach().give_mm, 1.0),
        1 - lead_fact(way.lead_to_end_well), 1 - lead_fact(way.lead_to_go_on)});
  }
  table.extend_by_zeros((WaysOn::kMostWays - found.count) * kWayFacts.size());
}

void StrutFacts::add_run(ChoiceTable& table, bool is_growing) {
  const PlainRun run = ways_.run_after_tried(is_growing, survey_.band());
  table.extend(std::array<double, kRunFacts.size()>{std::log1p(run.struts) - 1, std::log1p(run.good_ends),
                                                    as_fact(run.struts == run.last_good_end),
                                                    std::log1p(run.overdue), std::log1p(run.last_good_end)});
}

void StrutFacts::add_next_deflections(ChoiceTable& table, const WaysOn::Found& found) {
  const Deflection reach = survey_.reach();
  const int count = frame_.tried().size() < FrontFea::kMostTrialStruts ? found.count : 0;
  for (const WayOn& way : std::span(found.ways).first(count)) {
    const Deflection caused = frame_.deflection_with(way.first);
    table.extend(std::array<double, kNextDeflectionFacts.size()>{
        nearness(caused.sag_mm, reach.sag_mm), nearness(caused.give_mm, reach.give_mm),
        as_fact(DeflectionCap{reach}.allows(caused))});
  }
  table.extend_by_zeros((WaysOn::kMostWays - count) * kNextDeflectionFacts.size());
}

// Adds all facts but the last few, and returns what the strut causes. Jumps are many, and so go without the
// sag and give of the struts after them.
Deflection StrutFacts::add_strut(ChoiceTable& table, Move move, bool is_jump) {
  const bool is_growing = grows(move);
  const OpenStruts at_start = ways_.open_struts_at(move.from), at_end = ways_.open_struts_at(move.to);
  frame_.push(move);
  const Deflection caused = frame_.deflection();
  const WaysOn::Found ways = ways_.after_tried();
  add_place(table, move, is_growing);
  add_deflection(table, move, is_growing, caused);
  add_burden(table);
  add_node(table, move.from, move.edge, at_start);
  add_node(table, move.to, move.edge, at_end);
  add_ways_on(table, ways, is_growing);
  add_run(table, is_growing);
  if (!is_jump) add_next_deflections(table, ways);
  table.extend(survey_.facts());
  frame_.pop();
  return caused;
}

void StrutFacts::add_moves(ChoiceTable& table) {
  for (const Move& move : graph_.moves_from(nozzle_)) {
    if (!frame_.is_open(move.edge) || !frame_.has_allowed_motion(move) || ways_.is_held_back(move.edge))
      continue;
    const AxisId axis = frame_.nearest_free_axis(move, axis_);
    if (axis == kNone) continue;
    add_strut(table, move, false);
    table.facts.insert(table.facts.end(),
                       {static_cast<float>(2 * frame_.axes().rotation_rad(axis_, axis)), 0, 0});
  }
  // Ending the stroke has none of a strut's own facts.
  const std::initializer_list<double> own{0, 1, as_fact(frame_.open_degree(nozzle_) % 2 == 1)};
  table.extend_by_zeros(names().of_move.size() - PrintSurvey::kFacts - own.size());
  table.extend(survey_.facts());
  table.add(kEndStroke, own);
}

void StrutFacts::add_jumps(ChoiceTable& table, std::uint64_t seed) {
  const NodeId fixed = frame_.printed().empty() ? problem_.options.start.value_or(kNone) : kNone;
  Random random(seed);
  std::vector<StrokeStart> starts;
  const std::span<const Move> queue = frame_.queue();
  for (const Move& queued : queue.first(std::min(queue.size(), PrintSurvey::kQueueSearched))) {
    for (const Move& move : {queued, queued.reversed()}) {
      if (!is_near_turn(move) || !frame_.is_reached(move.from) || !ways_.can_run(move) ||
          (fixed != kNone && fixed != move.from))
        continue;
      starts.push_back({move, nozzle_ == kNone ? random.uniform(0, 10) : travel(nozzle_, move.from)});
    }
  }
  // The network would begin most of a run's starts alike, so all but the first are given one strut by lot.
  const PlanOptions& options = problem_.options;
  if (nozzle_ == kNone && plays_network(options) && options.starts.value_or(1) > 1 && seed != options.seed) {
    std::erase_if(starts, [&](const StrokeStart& start) { return !frame_.may_print(start.move); });
    const StrokeStart drawn = starts.at(random.below(starts.size()));
    starts = {drawn};
  }
  const auto sample_end = starts.begin() + put_sample_first(starts, frame_);
  // The sample grows while it has hardly a strut that could be printed without a new peak.
  int harmless = 0;
  for (auto start = starts.begin();
       start != starts.end() && (start < sample_end || harmless < kHarmlessJumps); ++start) {
    const Deflection caused = add_strut(table, start->move, true);
    table.facts.push_back(static_cast<float>(std::min(start->travel, 40.0) / 10));
    table.facts.push_back(static_cast<float>(std::min(start->travel, 3.0) / 3));
    if (harmless < kHarmlessJumps && DeflectionCap{survey_.limit()}.allows(caused) &&
        frame_.may_print(start->move))
      ++harmless;
  }
}

}  // namespace pathloom
