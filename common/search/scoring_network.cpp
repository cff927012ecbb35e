#include "common/search/scoring_network.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <utility>

#include "common/model/random.h"

namespace pathloom {
namespace {

// Four lanes with no fused multiply-add are what every target has, so scores are the same in the browser.
using Quad [[gnu::vector_size(16)]] = float;
using Block = std::array<Quad, Perceptron::kUnitsInBlock / 4>;

Quad load_quad(const float* from) {
  Quad quad;
  std::memcpy(&quad, from, sizeof quad);
  return quad;
}

// Returns where the layer's weights end.
const float* run_layer(std::span<const float> inputs, const float* weights, std::span<float> units) {
  const float* biases = weights + inputs.size() * units.size();
  for (std::size_t first = 0; first < units.size(); first += Perceptron::kUnitsInBlock) {
    Block sums;
#pragma GCC unroll 8
    for (std::size_t quad = 0; quad < sums.size(); ++quad) sums[quad] = load_quad(biases + first + 4 * quad);
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      const float* row = weights + i * units.size() + first;
#pragma GCC unroll 8
      for (std::size_t quad = 0; quad < sums.size(); ++quad)
        sums[quad] += inputs[i] * load_quad(row + 4 * quad);
    }
#pragma GCC unroll 8
    for (std::size_t quad = 0; quad < sums.size(); ++quad) {
      const Quad rectified = sums[quad] > 0 ? sums[quad] : Quad{};
      std::memcpy(&units[first + 4 * quad], &rectified, sizeof rectified);
    }
  }
  return biases + units.size();
}

}  // namespace

std::size_t Perceptron::weight_count(std::size_t facts, const Layers& layers) {
  std::size_t count = facts, inputs = facts;
  for (const int units : layers) count += (std::exchange(inputs, units) + 1) * units;
  return count + inputs;
}

void Perceptron::score(std::span<const float> facts, std::vector<float>& scores) const {
  std::array<std::array<float, kMostUnits>, 2> room;
  scores.clear();
  for (std::size_t row = 0; row < facts.size(); row += facts_in_row) {
    std::span<const float> inputs = facts.subspan(row, facts_in_row);
    float score = 0;
    for (std::size_t i = 0; i < facts_in_row; ++i) score += inputs[i] * weights[i];
    const float* next = weights.data() + facts_in_row;
    for (std::size_t layer = 0; layer < layers.size(); ++layer) {
      const std::span<float> units = std::span(room[layer % 2]).first(layers[layer]);
      next = run_layer(inputs, next, units);
      inputs = units;
    }
    Quad total{};
    for (std::size_t i = 0; i < inputs.size(); i += 4) total += load_quad(&inputs[i]) * load_quad(next + i);
    scores.push_back(score + ((total[0] + total[1]) + (total[2] + total[3])));
  }
}

ScoringNetwork untrained_network(const std::string& process, const FactNames& facts, std::uint64_t seed,
                                 const Layers& layers) {
  constexpr double kFewInputs = 50;  // more get smaller weights, so that their sum grows no larger
  Random random(seed);
  const auto perceptron = [&](std::size_t fact_count) {
    Perceptron made{fact_count, layers};
    const auto draw = [&](std::size_t count, double most) {
      for (std::size_t i = 0; i < count; ++i)
        made.weights.push_back(static_cast<float>(most * random.uniform(-1, 1)));
    };
    draw(fact_count, 0.05);
    std::size_t inputs = fact_count;
    for (const int units : layers) {
      draw((inputs + 1) * units, 0.3 * std::min(std::sqrt(kFewInputs / inputs), 1.0));
      inputs = units;
    }
    draw(inputs, 0.3);
    return made;
  };
  return {process, "untrained", facts, perceptron(facts.of_move.size()), perceptron(facts.of_jump.size())};
}

}  // namespace pathloom
