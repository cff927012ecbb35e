// Evolution strategies (Salimans et al., 2017). The weights are nudged at random, one way and then the
// opposite, and both networks plan the same model from the same seed. The weights then move towards the
// nudges that gave the cheaper plans. Nothing but the finished plan's cost enters, however late a move is
// paid for.
#include <numeric>

#include "server/planning/registry.h"
#include "server/training/descent.h"
#include "server/training/school.h"

namespace pathloom {
namespace {

constexpr std::size_t kTrialsInGeneration = 32;
constexpr int kExaminations = 20;
constexpr double kDirectNudge = 0.4, kHiddenNudge = 0.05, kLastLayerNudge = 0.15;
constexpr double kFirstRate = 0.15, kLastRate = 0.1 * kFirstRate;  // in nudges
constexpr double kGenerationsAtFullRate = 600;
constexpr double kLargestGain = 2.5;  // in a lesson's usual differences, so that one accident cannot steer

double nudge_of(const Perceptron& perceptron, std::size_t weight, Evolving evolving) {
  if (weight < perceptron.facts_in_row) return kDirectNudge;
  if (evolving == Evolving::kAllWeights) return kHiddenNudge;
  return weight + perceptron.layers.back() >= perceptron.weights.size() ? kLastLayerNudge : 0;
}

// One of ±1 for each free weight of the moves' perceptron, then of the jumps'.
struct Trial {
  std::array<std::vector<float>, 2> signs;
  double gain = 0;  // of the nudge over its opposite
};

ScoringNetwork nudged(ScoringNetwork network, const Trial& trial, double direction, Evolving evolving) {
  for (const int kind : {0, 1}) {
    Perceptron& perceptron = kind == 0 ? network.moves : network.jumps;
    for (std::size_t i = 0; i < trial.signs[kind].size(); ++i)
      perceptron.weights[i] +=
          static_cast<float>(direction * trial.signs[kind][i] * nudge_of(perceptron, i, evolving));
  }
  return network;
}

}  // namespace

void evolve(School& school, ScoringNetwork network, Evolving evolving) {
  std::vector<Lesson>& lessons = school.lessons();
  const int generations = school.scaled(planning_of(*lessons[0].problem).syllabus.generations);
  std::array descents{Descent(network.moves, school.is_linear()), Descent(network.jumps, school.is_linear())};
  // A long run takes smaller steps, which average out more of the noise.
  const double patience = std::min(std::sqrt(kGenerationsAtFullRate / generations), 1.0);
  std::vector<int> order(lessons.size());
  std::iota(order.begin(), order.end(), 0);
  // Costs differ in scale from model to model, so each difference is measured in those usual for its lesson.
  std::vector<double> usual_differences(lessons.size());
  std::vector<Trial> trials(std::min(kTrialsInGeneration, lessons.size()));
  for (int generation = 1; generation <= generations; ++generation) {
    school.random().shuffle(order);
    const std::uint64_t first_seed = school.random().next();
    school.in_parallel(static_cast<int>(trials.size()), [&](int i) {
      Random random(Random(first_seed + i).next());
      Trial& trial = trials[i];
      for (const int kind : {0, 1}) {
        trial.signs[kind].resize(descents[kind].free_count());
        for (float& sign : trial.signs[kind]) sign = random.below(2) == 0 ? 1 : -1;
      }
      const Lesson& lesson = lessons[order[i]];
      const std::uint64_t seed = random.next();
      const double difference = lesson.cost_with(nudged(network, trial, -1, evolving), seed) -
                                lesson.cost_with(nudged(network, trial, 1, evolving), seed);
      trial.gain = 0;
      if (difference == 0 || std::isnan(difference)) return;
      double& usual = usual_differences[order[i]];
      if (usual == 0 && std::isfinite(difference)) usual = std::abs(difference);
      trial.gain = std::clamp(difference / usual, -kLargestGain, kLargestGain);
      usual += 0.2 * (std::abs(trial.gain) - 1) * usual;
    });
    const double done = static_cast<double>(generation) / generations;
    for (const int kind : {0, 1}) {
      Perceptron& perceptron = kind == 0 ? network.moves : network.jumps;
      std::vector<float> gradient(descents[kind].free_count()), change(gradient.size());
      for (const Trial& trial : trials) {
        for (std::size_t i = 0; i < gradient.size(); ++i)
          gradient[i] -= static_cast<float>(trial.gain) * trial.signs[kind][i];
      }
      descents[kind].step(change, gradient, patience * std::lerp(kFirstRate, kLastRate, done));
      for (std::size_t i = 0; i < change.size(); ++i)
        perceptron.weights[i] += static_cast<float>(change[i] * nudge_of(perceptron, i, evolving));
    }
    if (generation * kExaminations / generations > (generation - 1) * kExaminations / generations)
      school.examine(network, "evolution", 2.0 * generation * trials.size());
    school.report("evolution", done);
  }
}

}  // namespace pathloom
