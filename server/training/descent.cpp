#include "server/training/descent.h"

#include <cmath>

#include "server/learning/perceptron_gradient.h"
#include "server/learning/q_network.h"

namespace pathloom {

void Descent::step(std::span<float> weights, std::span<const float> gradient, double rate, double decay) {
  ++steps_;
  const double mean_bias = 1 - std::pow(kAdamBeta1, steps_), square_bias = 1 - std::pow(kAdamBeta2, steps_);
  for (std::size_t i = 0; i < means_.size(); ++i) {
    means_[i] += (1 - kAdamBeta1) * (gradient[i] - means_[i]);
    squares_[i] += (1 - kAdamBeta2) * (gradient[i] * gradient[i] - squares_[i]);
    const double direction = means_[i] / mean_bias / (std::sqrt(squares_[i] / square_bias) + kAdamEpsilon);
    weights[i] -= static_cast<float>(rate * (direction + decay * weights[i]));
  }
}

void Descent::step_by_slopes(Perceptron& perceptron, std::span<const float> facts,
                             std::span<const float> slopes, double rate, double decay) {
  if (slopes.empty()) return;
  std::vector<float> scores(slopes.size()), gradient(perceptron.weights.size());
  differentiate_with_torch({std::ssize(slopes), static_cast<std::int64_t>(perceptron.facts_in_row),
                            std::ssize(perceptron.weights), std::ssize(perceptron.layers),
                            perceptron.layers.data(), perceptron.weights.data(), facts.data(), slopes.data(),
                            scores.data(), gradient.data()});
  step(perceptron.weights, gradient, rate, decay);
}

}  // namespace pathloom
