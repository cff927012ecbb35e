#include "server/training/drawn_plan.h"

#include "common/search/decisions.h"

namespace pathloom {
namespace {

// Most decisions are all but certain. Leaving those out saves time, and spares a long plan the blunders that
// thousands of tiny chances would add up to.
constexpr float kCertainChance = 0.995F, kFaintChance = 0.002F;

// `rows` has the one that was taken first.
void keep_rows(Draw& draw, const ChoiceTable& table, std::span<const int> rows,
               std::span<const float> chances) {
  const std::size_t width = table.facts.size() / table.choices.size();
  float sum = 0;
  for (const int row : rows) sum += chances[row];
  draw.chance = chances[rows[0]] / sum;
  draw.situation.resize(width);
  for (const int row : rows) {
    const auto own = std::span(table.facts).subspan(row * width, width);
    draw.facts.insert(draw.facts.end(), own.begin(), own.end());
    for (std::size_t i = 0; i < width; ++i) draw.situation[i] += chances[row] / sum * own[i];
  }
}

}  // namespace

void turn_into_chances(std::span<float> scores) {
  const float highest = *std::max_element(scores.begin(), scores.end());
  float sum = 0;
  for (float& score : scores) sum += score = std::exp(score - highest);
  for (float& score : scores) score /= sum;
}

DrawnPlan draw_plan(const Lesson& lesson, const ScoringNetwork& network, Random random) {
  const std::unique_ptr<ProcessState> print = lesson.empty_print->copy_with_seed(random.next());
  if (!print->cost_so_far())
    throw InputError("policy-gradient needs a running cost, which " + network.process + " lacks");
  DrawnPlan plan;
  std::vector<float> scores, chances;
  std::vector<int> rows;
  for (Decisions decisions(*print); decisions.next();) {
    (decisions.is_jump() ? network.jumps : network.moves).score(decisions.table().facts, scores);
    chances = scores;
    turn_into_chances(chances);
    if (*std::max_element(chances.begin(), chances.end()) > kCertainChance) {
      decisions.take_best(scores);
      continue;
    }
    Draw draw{.is_jump = decisions.is_jump(), .done = print->fraction_done(), .cost = print->cost_in_sight()};
    // The highest score plus Gumbel's noise is a draw from the softmax, also once some choices are refused.
    for (std::size_t row = 0; row < scores.size(); ++row) {
      if (chances[row] > kFaintChance)
        scores[row] -= static_cast<float>(std::log(-std::log(std::max(random.uniform(), 1e-12))));
    }
    const int taken = decisions.take_best(scores);
    if (taken == kNone || chances[taken] <= kFaintChance) continue;
    rows = {taken};
    for (int row = 0; row < scores.size(); ++row) {
      if (row != taken && chances[row] > kFaintChance && scores[row] > -HUGE_VALF) rows.push_back(row);
    }
    if (rows.size() == 1) continue;
    keep_rows(draw, decisions.table(), rows, chances);
    plan.draws.push_back(std::move(draw));
  }
  plan.cost = print->cost_in_sight();
  return plan;
}

}  // namespace pathloom
