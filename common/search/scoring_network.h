// The network of --planner learned. It scores one choice at a time from that choice's facts, with the same
// weights everywhere, so it is trained once and then suits any model of its process.
#pragma once

#include <span>

#include "common/process/choice_table.h"

namespace pathloom {

// score = direct · facts + output · relu(facts × hidden + bias)
struct Perceptron {
  static constexpr int kUnits = 32;
  static std::size_t weight_count(std::size_t facts) { return facts + (facts + 2) * kUnits; }

  // In this order: direct, hidden (a row for each fact), bias, output.
  std::vector<float> weights;

  std::size_t fact_count() const { return (weights.size() - weight_count(0)) / (kUnits + 1); }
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
ScoringNetwork untrained_network(const std::string& process, const FactNames& facts, std::uint64_t seed);

}  // namespace pathloom
