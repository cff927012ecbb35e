// Adam's steps for one perceptron (Kingma and Ba, 2015).
#pragma once

#include "common/search/scoring_network.h"

namespace pathloom {

class Descent {
 public:
  // Only the first `free_count` weights move.
  explicit Descent(std::size_t free_count) : means_(free_count), squares_(free_count) {}
  // A linear perceptron has only its direct weights free.
  Descent(const Perceptron& perceptron, bool is_linear)
      : Descent(is_linear ? perceptron.facts_in_row : perceptron.weights.size()) {}

  std::size_t free_count() const { return means_.size(); }
  // `decay` is the share of each weight that is lost, for each unit of the rate.
  void step(std::span<float> weights, std::span<const float> gradient, double rate, double decay = 0);
  // The same, for a loss that has these slopes by the scores of these rows of facts. It needs LibTorch.
  void step_by_slopes(Perceptron& perceptron, std::span<const float> facts, std::span<const float> slopes,
                      double rate, double decay = 0);

 private:
  std::vector<double> means_, squares_;
  int steps_ = 0;
};

}  // namespace pathloom
