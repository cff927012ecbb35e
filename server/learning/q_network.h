// The Q-network with its target copy and its optimiser, for one local graph at a time.
#pragma once

#include <memory>
#include <string>

#include "common/encoding/state_matrices.h"
#include "server/learning/weights.h"

namespace pathloom {

// AdamW's constants, apart from the learning rate.
inline constexpr double kAdamBeta1 = 0.9, kAdamBeta2 = 0.999, kAdamEpsilon = 1e-8, kWeightDecay = 0.01;

// For the studies. Only LibTorch runs any but the default, with at most five layers in all.
struct NetworkShape {
  int edge_layers = 2, node_layers = 1;
  bool graph_convolution = false;  // Kipf and Welling's layers in place of all those
};

class QNetwork {
 public:
  enum class Copy { kOnline, kTarget };
  // An action is the place, in the local graph, of the node to move to. Consecutive queries or samples
  // that point at the same state share its evaluation.
  struct Query {
    const StateChanges* state;
    int action;
  };
  struct Sample {
    const StateChanges* state;
    int action;
    float target;
  };

  virtual ~QNetwork() = default;

  // How many of weights.h's layouts its weights take up, one after another.
  virtual int layouts() const { return 1; }
  // Loads the weights of the places that `first` uses into both copies, and resets the optimiser.
  virtual void begin(const State& first, const Weights& weights, double learning_rate) = 0;
  virtual void evaluate(Copy copy, const std::vector<Query>& queries, std::vector<float>& values) = 0;
  // One step of AdamW on the mean squared error, which it returns.
  virtual float train(const std::vector<Sample>& batch) = 0;
  virtual void sync_target() = 0;
  // These overwrite only the places in use.
  virtual void store_weights(Weights& weights) const = 0;
  virtual void store_last_gradient(Weights& gradient) const = 0;
};

// "tuned", or "torch", which is loaded on demand and throws InputError if it cannot be.
std::unique_ptr<QNetwork> make_network(const std::string& backend, const NetworkShape& shape = {});

std::unique_ptr<QNetwork> make_tuned_network();

}  // namespace pathloom
