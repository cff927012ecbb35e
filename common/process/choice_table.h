// What a trained network chooses from at one step: each choice, with the facts by which it is scored.
#pragma once

#include <initializer_list>
#include <span>
#include <string>
#include <vector>

#include "common/model/graph.h"

namespace pathloom {

// The choice to end the stroke here. A jump follows it.
inline constexpr Move kEndStroke{};

// The names of a process's facts, in the order of their values. A network stores them, and so cannot be used
// with facts that it was not trained on.
struct FactNames {
  std::vector<std::string> of_move, of_jump;
};

struct ChoiceTable {
  std::vector<Move> choices;
  std::vector<float> facts;  // choice after choice; most lie between -3 and 3

  void add(Move choice, std::initializer_list<double> values) {
    choices.push_back(choice);
    facts.insert(facts.end(), values.begin(), values.end());
  }
  // Gives the last choice further facts.
  void extend(std::span<const double> values) { facts.insert(facts.end(), values.begin(), values.end()); }
  void extend_by_zeros(std::size_t count) { facts.resize(facts.size() + count); }
  void clear() {
    choices.clear();
    facts.clear();
  }
};

inline double as_fact(bool is_so) { return is_so ? 1 : 0; }

}  // namespace pathloom
