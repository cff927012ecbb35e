#include "common/search/network_file.h"

#include <map>

#include "common/base/errors.h"
#include "common/base/text.h"
#include "common/formats/json_field.h"

namespace pathloom {
namespace {

constexpr const char* kNetworkFormat = "pathloom-network";
constexpr int kNetworkVersion = 1;
constexpr double kLargestWeight = 1e6;  // so that no score can overflow

// A line for each row of weights keeps the file short, and its changes readable.
std::string perceptron_text(const std::vector<std::string>& facts, const Perceptron& perceptron) {
  std::string text = "{\n    \"facts\": " + Json(facts).dump() +
                     ",\n    \"layers\": " + Json(perceptron.layers).dump() + ",\n    \"weights\": [";
  for (std::size_t i = 0; i < perceptron.weights.size(); ++i) {
    const bool begins_row =
        i == 0 || (i >= facts.size() && (i - facts.size()) % Perceptron::kUnitsInBlock == 0);
    text += strprintf("%s%s%.5g", i == 0 ? "" : ",", begins_row ? "\n      " : " ", perceptron.weights[i]);
  }
  return text + "\n    ]\n  }";
}

Layers read_layers(const JsonField& perceptron) {
  if (!perceptron.has("layers")) return {Perceptron::kUnitsInBlock};
  const JsonField field = perceptron["layers"];
  Layers layers;
  for (const double units : field.numbers()) {
    if (units <= 0 || units > Perceptron::kMostUnits || std::fmod(units, Perceptron::kUnitsInBlock) != 0)
      field.refuse(strprintf("has %g units, but a layer has a multiple of %d, up to %d", units,
                             Perceptron::kUnitsInBlock, Perceptron::kMostUnits));
    layers.push_back(static_cast<int>(units));
  }
  if (layers.empty()) field.refuse("is empty");
  return layers;
}

Perceptron read_perceptron(const JsonField& field, std::vector<std::string>& facts) {
  for (std::size_t i = 0; i < field["facts"].size(); ++i) facts.push_back(field["facts"].item(i).text());
  if (facts.empty()) field["facts"].refuse("is empty");
  const Layers layers = read_layers(field);
  const std::vector<double> weights = field["weights"].numbers();
  if (const std::size_t needed = Perceptron::weight_count(facts.size(), layers); weights.size() != needed)
    field["weights"].refuse(
        strprintf("has %zu numbers, but its facts and layers need %zu", weights.size(), needed));
  if (std::any_of(weights.begin(), weights.end(), [](double w) { return !(std::abs(w) <= kLargestWeight); }))
    field["weights"].refuse("has a number beyond a million");
  return {facts.size(), layers, {weights.begin(), weights.end()}};
}

}  // namespace

std::string write_network(const ScoringNetwork& network) {
  return strprintf("{\n  \"format\": \"%s\",\n  \"version\": %d,\n", kNetworkFormat, kNetworkVersion) +
         "  \"process\": " + Json(network.process).dump() +
         ",\n  \"training\": " + Json(network.training).dump() +
         ",\n  \"moves\": " + perceptron_text(network.facts.of_move, network.moves) +
         ",\n  \"jumps\": " + perceptron_text(network.facts.of_jump, network.jumps) + "\n}\n";
}

ScoringNetwork read_network(std::string_view text) {
  try {
    const Json json = parse_json(text);
    const JsonField file(json);
    if (!json.is_object() || !file.has("format") || file["format"].json() != kNetworkFormat)
      throw InputError("it is not one that pathloom train wrote");
    if (const double version = file["version"].number(); version != kNetworkVersion)
      throw InputError(
          strprintf("it has version %g, but this Pathloom reads version %d", version, kNetworkVersion));
    ScoringNetwork network{file["process"].text(), file["training"].text()};
    network.moves = read_perceptron(file["moves"], network.facts.of_move);
    network.jumps = read_perceptron(file["jumps"], network.facts.of_jump);
    return network;
  } catch (const InputError& error) {
    throw InputError(std::string("--network is not the text of a trained network: ") + error.what());
  }
}

std::optional<ScoringNetwork> find_network(const Problem& problem) {
  static const std::map<std::string, std::string_view> kShipped{
#include "shipped_networks.inc"
  };
  const std::string &process = problem.options.process, &given = problem.options.learning.network;
  if (given.empty() && !kShipped.contains(process)) return std::nullopt;
  ScoringNetwork network = read_network(given.empty() ? kShipped.at(process) : given);
  if (network.process != process)
    throw InputError("--network was trained for " + network.process + ", but the process is " + process);
  return network;
}

ScoringNetwork require_network(const Problem& problem) {
  if (std::optional<ScoringNetwork> network = find_network(problem)) return std::move(*network);
  throw InputError(problem.options.process + " has no trained network; train one, and give it as --network");
}

void check_facts(const ScoringNetwork& network, const FactNames& facts) {
  if (network.facts.of_move != facts.of_move || network.facts.of_jump != facts.of_jump)
    throw InputError("the network was trained on other facts than " + network.process +
                     " gives; train it again");
}

}  // namespace pathloom
