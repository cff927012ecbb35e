// What every way of training shares: the models to practise on, the network, and its examination.
#pragma once

#include "common/model/random.h"
#include "common/process/process_state.h"
#include "server/training/training.h"

namespace pathloom {

// A model that is ready to be printed again and again, by one thread at a time.
struct Lesson {
  Model model;
  std::unique_ptr<Problem> problem;
  std::unique_ptr<ProcessState> empty_print;

  // The cost of the network's plan: by the process's quick estimate, where it has one.
  double cost_with(const ScoringNetwork& network, std::uint64_t seed) const;
};

class School {
 public:
  // The options must name the process. They and the hooks must outlive it.
  School(const std::vector<Model>& models, const PlanOptions& options, const PlanHooks& hooks,
         bool is_linear);

  std::vector<Lesson>& lessons() { return lessons_; }
  Random& random() { return random_; }
  // That many at an effort of 1, and at least one.
  int scaled(double count) const;
  bool is_linear() const { return is_linear_; }

  // Calls task(0) to task(count - 1) on all threads. Throws Cancelled when stopped.
  void in_parallel(int count, const std::function<void(int)>& task) const;
  void report(const std::string& method, double fraction) const;
  // Adds a point to the curve, and keeps the network if it is the best so far.
  void examine(const ScoringNetwork& network, const std::string& method, double plans);
  TrainedNetwork& result() { return result_; }

 private:
  const PlanOptions& options_;
  const PlanHooks& hooks_;
  bool is_linear_;
  Random random_;
  std::vector<Lesson> lessons_, examination_;
  TrainedNetwork result_;
};

// Evolution learns one number from two plans, and so does better with few weights. The last layer, which is
// the direct weights and the hidden units' outputs, is enough once those units have learned what to look for.
enum class Evolving : std::uint8_t { kAllWeights, kLastLayer };

// Each improves the network that it is given, and has it examined as it goes.
void imitate_optimiser(School& school, ScoringNetwork network);
void follow_policy_gradient(School& school, ScoringNetwork network);
void evolve(School& school, ScoringNetwork network, Evolving evolving);
void learn_q_values(School& school, ScoringNetwork network);

}  // namespace pathloom
