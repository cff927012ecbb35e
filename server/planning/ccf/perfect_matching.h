#pragma once

#include <vector>

namespace pathloom {

struct Pairing {
  int a, b;
  double cost;
};

// Each vertex's mate in a perfect matching of least cost, found by LEMON; empty if there is none.
// Costs are rounded to a billionth of the largest.
std::vector<int> cheapest_perfect_matching(int vertex_count, const std::vector<Pairing>& pairings);

}  // namespace pathloom
