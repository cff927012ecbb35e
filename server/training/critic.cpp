#include "server/training/critic.h"

namespace pathloom {
namespace {

constexpr int kPlansBeforeJudging = 2;
constexpr std::size_t kFactsOfRecord = 5;
// In a lesson's units. Rare disasters are most of what there is to learn, so it is generous.
constexpr double kLargestAdvantage = 20;
constexpr double kUsualDraws = 150, kLeastDraws = 15, kLastEdges = 50;
constexpr double kPeakHorizonEdges = 80;  // as Syllabus::horizon_edges, for a new peak

double bounded(double advantage) { return std::clamp(advantage, -kLargestAdvantage, kLargestAdvantage); }

// A plain mean at first, and then one that forgets.
void blend(double& mean, double value, int count, double least_share = 0.1) {
  mean += std::max(1.0 / count, least_share) * (value - mean);
}

}  // namespace

ScoringNetwork untrained_critic(FactNames facts, std::uint64_t seed, const Layers& layers) {
  facts.of_move.resize(facts.of_move.size() + kFactsOfRecord);
  facts.of_jump.resize(facts.of_jump.size() + kFactsOfRecord);
  return untrained_network("", facts, seed, layers);
}

// Up to the peak that the better plans end with, a new peak is free: it would have come anyway.
double LessonRecord::peak_excess(const CostInSight& cost) const {
  double excess = 0;
  for (std::size_t i = 0; i < peaks_.size(); ++i)
    excess += std::max(cost.peaks[i] - (peaks_[i] - peak_spreads_[i]), 0.0);
  return excess;
}

double LessonRecord::usual(const Milestones& milestones, double done) {
  const double place = std::min(done, 1.0) * kMilestones;
  const int before = std::min(static_cast<int>(place), kMilestones - 1);
  return std::lerp(milestones[before], milestones[before + 1], place - before);
}

// Costs differ in scale from model to model, so each lesson's are measured in the size of its usual
// advantage.
double LessonRecord::unit_of(std::span<const double> over_usual, double credit) {
  double squares = 0, ahead = 0;
  for (std::size_t i = over_usual.size() - 1; i > 0; --i) {
    ahead = over_usual[i] - over_usual[i - 1] + credit * ahead;
    squares += ahead * ahead;
  }
  blend(squared_unit_, squares / (over_usual.size() - 1), plans_ - kPlansBeforeJudging + 1, 0.05);
  return std::sqrt(squared_unit_) + 1e-9;
}

void LessonRecord::note(const DrawnPlan& plan) {
  ++plans_;
  blend(draws_, static_cast<double>(plan.draws.size()), plans_);
  for (std::size_t i = 0; i < peaks_.size(); ++i) {
    if (plans_ > 1) blend(peak_spreads_[i], std::abs(plan.cost.peaks[i] - peaks_[i]), plans_ - 1);
    blend(peaks_[i], plan.cost.peaks[i], plans_);
  }
  auto next = plan.draws.begin();
  for (int milestone = 0; milestone < kMilestones; ++milestone) {
    while (next != plan.draws.end() && next->done * kMilestones < milestone) ++next;
    const CostInSight& cost = next == plan.draws.end() ? plan.cost : next->cost;
    blend(sums_[milestone], cost.summed, plans_);
    blend(excesses_[milestone], peak_excess(cost), plans_);
  }
  blend(sums_.back(), plan.cost.summed, plans_);
  blend(excesses_.back(), peak_excess(plan.cost), plans_);
}

// For each draw, how much less the peaks rose soon after it than they usually do.
std::vector<double> LessonRecord::peak_advantages(const DrawnPlan& plan, int edges) {
  std::vector<double> advantages(plan.draws.size());
  double next = peak_excess(plan.cost) - usual(excesses_, 1), next_done = 1, ahead = 0, squares = 0;
  for (std::size_t i = advantages.size(); i-- > 0;) {
    const Draw& draw = plan.draws[i];
    const double here = peak_excess(draw.cost) - usual(excesses_, draw.done);
    advantages[i] = ahead =
        here - next + std::exp((draw.done - next_done) * edges / kPeakHorizonEdges) * ahead;
    squares += ahead * ahead;
    next = here;
    next_done = draw.done;
  }
  blend(squared_peak_unit_, squares / advantages.size(), plans_ - kPlansBeforeJudging + 1, 0.05);
  return advantages;
}

std::vector<JudgedDraw> LessonRecord::judge(DrawnPlan plan, const ScoringNetwork& critic,
                                            const Syllabus& syllabus, int edges) {
  if (!std::isfinite(plan.cost.summed + peak_excess(plan.cost))) return {};
  if (plans_ < kPlansBeforeJudging || plan.draws.empty()) {
    note(plan);
    return {};
  }
  std::vector<double> over_usual;
  over_usual.reserve(plan.draws.size() + 1);
  for (const Draw& draw : plan.draws) over_usual.push_back(draw.cost.summed - usual(sums_, draw.done));
  over_usual.push_back(plan.cost.summed - usual(sums_, 1));
  const double unit = unit_of(over_usual, syllabus.credit);
  const std::vector<double> of_peaks = peak_advantages(plan, edges);
  // A lesson whose peaks vary much would otherwise drown the rest in its noise.
  const double share = 1 / std::sqrt(1 + squared_peak_unit_ / (unit * unit));
  // A small model has few draws, but its plan matters as much as a large one's.
  const double weight = std::sqrt(kUsualDraws / std::max(draws_, kLeastDraws));

  std::vector<JudgedDraw> judged(plan.draws.size());
  std::vector<float> expected;
  double expected_next = 0, advantage = 0;
  for (std::size_t i = judged.size(); i-- > 0;) {
    Draw& draw = plan.draws[i];
    const std::array<double, kFactsOfRecord> of_record{
        2 * draw.done - 1, 2 * std::exp((draw.done - 1) * edges / kLastEdges),
        std::asinh(over_usual[i] / unit), std::asinh(peak_excess(draw.cost) / unit),
        std::asinh((usual(sums_, draw.done + 0.1) - usual(sums_, draw.done)) / unit)};
    draw.situation.insert(draw.situation.end(), of_record.begin(), of_record.end());
    (draw.is_jump ? critic.jumps : critic.moves).score(draw.situation, expected);
    const double done_next = i + 1 < judged.size() ? plan.draws[i + 1].done : 1;
    const double kept = std::exp((draw.done - done_next) * edges / syllabus.horizon_edges);
    advantage = (over_usual[i] - over_usual[i + 1]) / unit + kept * expected_next - expected[0] +
                kept * syllabus.credit * advantage;
    judged[i].advantage = static_cast<float>(weight * bounded(share * (advantage + of_peaks[i] / unit)));
    judged[i].worth = static_cast<float>(expected[0] + bounded(advantage));
    expected_next = expected[0];
  }
  note(plan);
  for (std::size_t i = 0; i < judged.size(); ++i) judged[i].draw = std::move(plan.draws[i]);
  return judged;
}

}  // namespace pathloom
