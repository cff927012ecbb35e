// Imitation of `global`. Its plan for each lesson is printed again decision by decision, and the network
// learns, by softmax and cross-entropy, to score the optimiser's choice above the others.
#include <map>

#include "common/search/decisions.h"
#include "server/training/descent.h"
#include "server/training/drawn_plan.h"

namespace pathloom {
namespace {

constexpr double kTeacherEffort = 0.1;
constexpr std::size_t kMostLessonsTaught = 128;
constexpr std::size_t kMostExamplesOfKind = 500;  // from one lesson
constexpr int kImitationSteps = 3000, kExamplesInStep = 128, kImitationExaminations = 5;
constexpr double kImitationRate = 0.01, kImitationDecay = 0.03;

struct TaughtChoice {
  std::vector<float> facts;
  int chosen = 0;
};
using TaughtChoices = std::array<std::vector<TaughtChoice>, 2>;  // among moves, and among jumps

// The optimiser's plan as a list of choices: for each stroke, the landing and then its moves.
class TaughtPlan {
 public:
  TaughtPlan(const Graph& graph, const Toolpath& toolpath) {
    for (const Stroke& stroke : toolpath) {
      steps_.push_back({.from = stroke.nodes[0]});
      for (const Move& move : moves_of(graph, {stroke})) steps_.push_back(move);
    }
    for (int step = 0; step < steps_.size(); ++step)
      waiting_.emplace(std::pair(steps_[step].from, steps_[step].to), step);
  }

  // What follows the last choice that was taken.
  Move next_move() const {
    const bool goes_on = last_ != kNone && last_ + 1 < steps_.size() && steps_[last_ + 1].edge != kNone;
    return goes_on ? steps_[last_ + 1] : kEndStroke;
  }
  // The sooner the plan has the choice, the higher; below any such if it has it no more.
  float urgency(Move choice) const {
    const auto found = find(choice);
    return -static_cast<float>(found == waiting_.end() ? steps_.size() : found->second);
  }
  bool has(Move choice) const { return find(choice) != waiting_.end(); }
  std::optional<Move> first_landing(ProcessState& process) const {
    for (const Move& step : steps_) {
      if (step.edge == kNone && has(step) && process.can_jump_to(step.from)) return step;
    }
    return std::nullopt;
  }
  void note_taken(Move choice) {
    const auto found = find(choice);
    last_ = found == waiting_.end() ? kNone : found->second;
    if (found != waiting_.end()) waiting_.erase(found);
  }

 private:
  using Waiting = std::multimap<std::pair<NodeId, NodeId>, int>;

  Waiting::const_iterator find(Move choice) const {
    const auto [first, end] = waiting_.equal_range({choice.from, choice.to});
    return first == end ? waiting_.end() : first;
  }

  std::vector<Move> steps_;
  Waiting waiting_;
  int last_ = kNone;
};

// Not every choice of the optimiser's is on offer, so this keeps as near to its plan as it can, and takes as
// examples only the decisions in which it could follow.
TaughtChoices follow_optimiser(const Lesson& lesson, Random random) {
  PlanOptions options = lesson.problem->options;
  options.planner = planner_name(Planner::kGlobal);
  options.effort = kTeacherEffort;
  options.starts = options.threads = 1;
  TaughtPlan plan(lesson.problem->graph, make_plan(lesson.model, options).strokes);
  TaughtChoices examples;
  const std::unique_ptr<ProcessState> print = lesson.empty_print->copy_with_seed(random.next());
  for (Decisions decisions(*print); decisions.next();) {
    const ChoiceTable& table = decisions.table();
    const bool is_jump = decisions.is_jump();
    std::vector<float> wishes;
    for (const Move& choice : table.choices) {
      const float as_move = choice == plan.next_move() ? 2 : choice == kEndStroke ? 1 : 0;
      wishes.push_back(is_jump ? plan.urgency(choice) : as_move);
    }
    const int best = best_allowed(*print, table, wishes);
    Move choice = best == kNone ? kEndStroke : table.choices[best];
    const bool follows = best != kNone && (is_jump ? plan.has(choice) : choice == plan.next_move());
    if (follows && wishes.size() > 1) examples[is_jump ? 1 : 0].push_back({table.facts, best});
    if (is_jump && !follows && choice.edge == kNone) choice = plan.first_landing(*print).value_or(choice);
    plan.note_taken(choice);
    decisions.take(choice);
  }
  for (std::vector<TaughtChoice>& of_kind : examples) {
    random.shuffle(of_kind);
    of_kind.resize(std::min(of_kind.size(), kMostExamplesOfKind));
  }
  return examples;
}

void learn_from_some(const std::vector<TaughtChoice>& examples, Random& random, Perceptron& perceptron,
                     Descent& descent, double rate) {
  std::vector<float> facts, slopes, scores;
  for (int i = 0; i < kExamplesInStep && !examples.empty(); ++i) {
    const TaughtChoice& example = examples[random.below(examples.size())];
    perceptron.score(example.facts, scores);
    turn_into_chances(scores);
    for (int row = 0; row < scores.size(); ++row)
      slopes.push_back(scores[row] - (row == example.chosen ? 1.0F : 0.0F));
    facts.insert(facts.end(), example.facts.begin(), example.facts.end());
  }
  descent.step_by_slopes(perceptron, facts, slopes, rate, kImitationDecay);
}

}  // namespace

void imitate_optimiser(School& school, ScoringNetwork network) {
  const std::vector<Lesson>& lessons = school.lessons();
  std::vector<TaughtChoices> by_lesson(std::min(lessons.size(), kMostLessonsTaught));
  const std::uint64_t first_seed = school.random().next();
  school.report("imitation", 0);
  school.in_parallel(static_cast<int>(by_lesson.size()),
                     [&](int i) { by_lesson[i] = follow_optimiser(lessons[i], Random(first_seed + i)); });
  TaughtChoices examples;
  for (TaughtChoices& each : by_lesson) {
    for (const int kind : {0, 1})
      std::move(each[kind].begin(), each[kind].end(), std::back_inserter(examples[kind]));
  }
  Descent of_moves(network.moves, school.is_linear()), of_jumps(network.jumps, school.is_linear());
  for (int step = 1; step <= kImitationSteps; ++step) {
    const double done = static_cast<double>(step) / kImitationSteps, rate = kImitationRate * (1.05 - done);
    learn_from_some(examples[0], school.random(), network.moves, of_moves, rate);
    learn_from_some(examples[1], school.random(), network.jumps, of_jumps, rate);
    if (step % (kImitationSteps / kImitationExaminations) == 0)
      school.examine(network, "imitation", done * by_lesson.size());
    school.report("imitation", done);
  }
}

}  // namespace pathloom
