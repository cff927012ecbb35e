// Q-learning on the whole plan's cost, undiscounted, with n-step returns, replay and a target network.
//
// Q(s, a) = V(s) + score(a). V is a sum over all nodes, of a learned value for the number of open edges at
// each. It carries the cost that is common to all choices, and a return needs only its change.
#include <deque>

#include "common/search/decisions.h"
#include "server/planning/registry.h"
#include "server/training/descent.h"
#include "server/training/school.h"

namespace pathloom {
namespace {

constexpr int kReturnSteps = 32, kEpisodesInRound = 16, kUpdatesInRound = 40, kSamplesInUpdate = 256;
constexpr int kGenerationsInRound = 4, kQExaminations = 20;
constexpr std::size_t kEpisodesKept = 96;
constexpr double kFirstEpsilon = 0.2, kLastEpsilon = 0.01, kQRate = 3e-3;

// How many nodes have each number of open edges, the last standing for all higher ones too.
using NodeCounts = std::array<float, 9>;

struct Transition {
  bool is_jump = false;
  std::vector<float> facts;  // of the choices that were not refused, the one that was taken first
  NodeCounts counts{};       // before it
  double cost_before = 0;
};
// The last entry is the finished print, and has no facts.
using Episode = std::vector<Transition>;

class NodeCounter {
 public:
  explicit NodeCounter(const ProcessState& print) : print_(print), open_(print.problem().graph.node_count()) {
    counts_[0] = static_cast<float>(open_.size());
    for (NodeId node = 0; node < open_.size(); ++node) recount(node);
  }

  const NodeCounts& counts() const { return counts_; }
  void recount_around(NodeId node) {
    if (node == kNone) return;
    recount(node);
    for (const Move& move : print_.problem().graph.moves_from(node)) recount(move.to);
  }

 private:
  void recount(NodeId node) {
    std::size_t open = 0;
    for (const Move& move : print_.problem().graph.moves_from(node))
      open += print_.edge_value(move.edge) > 0 ? 1 : 0;
    --counts_[open_[node]];
    ++counts_[open_[node] = std::min(open, counts_.size() - 1)];
  }

  const ProcessState& print_;
  std::vector<std::size_t> open_;
  NodeCounts counts_{};
};

Episode explore(const Lesson& lesson, const ScoringNetwork& network, double epsilon, Random random) {
  const std::unique_ptr<ProcessState> print = lesson.empty_print->copy_with_seed(random.next());
  if (!print->cost_so_far())
    throw InputError("q-learning needs a running cost, which " + network.process + " lacks");
  NodeCounter counter(*print);
  Episode episode;
  std::vector<float> scores;
  for (Decisions decisions(*print); decisions.next();) {
    Transition transition{decisions.is_jump(), {}, counter.counts(), print->cost_so_far().value_or(0)};
    const Perceptron& perceptron = transition.is_jump ? network.jumps : network.moves;
    const std::vector<float>& facts = decisions.table().facts;
    perceptron.score(facts, scores);
    if (random.uniform() < epsilon) scores[random.below(scores.size())] = HUGE_VALF;
    const NodeId before = print->position();
    const int taken = decisions.take_best(scores);
    counter.recount_around(before);
    counter.recount_around(print->position());
    if (taken == kNone) continue;
    const auto keep = [&](std::size_t row) {
      const auto own = std::span(facts).subspan(row * perceptron.facts_in_row, perceptron.facts_in_row);
      transition.facts.insert(transition.facts.end(), own.begin(), own.end());
    };
    keep(taken);
    for (int row = 0; row < scores.size(); ++row) {
      if (row != taken && scores[row] > -HUGE_VALF) keep(row);
    }
    episode.push_back(std::move(transition));
  }
  episode.push_back({false, {}, counter.counts(), print->cost_so_far().value_or(0)});
  return episode;
}

class QLearner {
 public:
  QLearner(ScoringNetwork network, bool is_linear)
      : online_(std::move(network)),
        descents_{Descent(online_.moves, is_linear), Descent(online_.jumps, is_linear)} {}

  const ScoringNetwork& network() const { return online_; }

  void remember(std::vector<Episode> episodes) {
    for (Episode& episode : episodes) replay_.push_back(std::move(episode));
    while (replay_.size() > kEpisodesKept) replay_.pop_front();
    double cost = 0, steps = 0;
    for (const Episode& episode : replay_) {
      cost += episode.back().cost_before - episode.front().cost_before;
      steps += static_cast<double>(episode.size());
    }
    cost_unit_ = std::max(std::sqrt(kReturnSteps) * cost / steps, 1e-12);
    target_ = online_;
  }

  void update(Random& random) {
    std::array<std::vector<float>, 2> facts, slopes;
    NodeCounts value_gradient{};
    std::vector<float> scores;
    for (int sample = 0; sample < kSamplesInUpdate; ++sample) {
      const Episode& episode = replay_[random.below(replay_.size())];
      const std::size_t step = random.below(episode.size() - 1);
      const Transition &now = episode[step],
                       &later = episode[std::min(step + kReturnSteps, episode.size() - 1)];
      (later.is_jump ? target_.jumps : target_.moves).score(later.facts, scores);
      double target = (now.cost_before - later.cost_before) / cost_unit_ +
                      (scores.empty() ? 0 : *std::max_element(scores.begin(), scores.end()));
      NodeCounts change{};
      for (std::size_t i = 0; i < change.size(); ++i) {
        change[i] = later.counts[i] - now.counts[i];
        target += node_values_[i] * change[i];
      }
      const Perceptron& perceptron = now.is_jump ? online_.jumps : online_.moves;
      const auto taken = std::span(now.facts).first(perceptron.facts_in_row);
      perceptron.score(taken, scores);
      const auto slope = static_cast<float>(std::clamp(scores[0] - target, -2.0, 2.0));  // Huber's loss
      const int kind = now.is_jump ? 1 : 0;
      facts[kind].insert(facts[kind].end(), taken.begin(), taken.end());
      slopes[kind].push_back(slope);
      for (std::size_t i = 0; i < change.size(); ++i) value_gradient[i] -= slope * change[i];
    }
    descents_[0].step_by_slopes(online_.moves, facts[0], slopes[0], kQRate);
    descents_[1].step_by_slopes(online_.jumps, facts[1], slopes[1], kQRate);
    value_descent_.step(node_values_, value_gradient, kQRate);
  }

 private:
  ScoringNetwork online_, target_;
  NodeCounts node_values_{};
  std::array<Descent, 2> descents_;
  Descent value_descent_{node_values_.size()};
  std::deque<Episode> replay_;
  double cost_unit_ = 1;
};

}  // namespace

void learn_q_values(School& school, ScoringNetwork network) {
  std::vector<Lesson>& lessons = school.lessons();
  const int rounds =
      school.scaled(1.0 * planning_of(*lessons[0].problem).syllabus.generations / kGenerationsInRound);
  QLearner learner(std::move(network), school.is_linear());
  const int count = std::min<int>(kEpisodesInRound, static_cast<int>(lessons.size()));
  for (int round = 1; round <= rounds; ++round) {
    const double done = static_cast<double>(round) / rounds;
    const double epsilon = kFirstEpsilon * std::pow(kLastEpsilon / kFirstEpsilon, done);
    const std::uint64_t first_seed = school.random().next();
    std::vector<Episode> episodes(count);
    school.in_parallel(count, [&](int i) {
      episodes[i] = explore(lessons[(round * count + i) % lessons.size()], learner.network(), epsilon,
                            Random(first_seed + i));
    });
    learner.remember(std::move(episodes));
    for (int update = 0; update < kUpdatesInRound; ++update) learner.update(school.random());
    if (round * kQExaminations / rounds > (round - 1) * kQExaminations / rounds)
      school.examine(learner.network(), "q-learning", 1.0 * round * count);
    school.report("q-learning", done);
  }
}

}  // namespace pathloom
