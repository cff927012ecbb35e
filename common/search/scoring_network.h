// The network of --planner learned. It scores one choice at a time from that choice's facts, with the same
// weights everywhere, so it is trained once and then suits any model of its process.
#pragma once

#include <span>

#include "common/process/choice_table.h"

namespace pathloom {

// The number of rectified units in each hidden layer, from the facts onwards.
using Layers = std::vector<int>;

// score = direct · facts + output · (the last hidden layer's units)
struct Perceptron {
  static constexpr int kUnitsInBlock = 32, kMostUnits = 128;  // a layer is made of whole blocks
  static std::size_t weight_count(std::size_t facts, const Layers& layers);

  std::size_t facts_in_row = 0;
  Layers layers;
  // In this order: direct; for each layer, a row for each of its inputs and then its biases; output.
  std::vector<float> weights;

  std::span<float> direct_weights() { return std::span(weights).first(facts_in_row); }
  std::span<float> output_weights() { return std::span(weights).last(layers.back()); }
  // One score for each row of facts.
  void score(std::span<const float> facts, std::vector<float>& scores) const;
};

// Moves are compared only with moves, and jumps with jumps, so each kind has weights of its own.
struct ScoringNetwork {
  std::string process;
  std::string training;  // how it came about, in words
  FactNames facts;
  Perceptron moves, jumps;
};

// With small random weights.
ScoringNetwork untrained_network(const std::string& process, const FactNames& facts, std::uint64_t seed,
                                 const Layers& layers = {Perceptron::kUnitsInBlock});

}  // namespace pathloom
