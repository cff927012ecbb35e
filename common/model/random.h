#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace pathloom {

// SplitMix64. The standard distributions differ between libraries, and a seed must mean the same
// natively and in the browser.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  // As a seed, it continues this sequence.
  std::uint64_t state() const { return state_; }

  std::uint64_t next() {
    std::uint64_t z = state_ += 0x9e3779b97f4a7c15;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
  }
  int below(std::size_t count) { return static_cast<int>(((next() >> 32) * count) >> 32); }
  double uniform() { return static_cast<double>(next() >> 11) * 0x1p-53; }
  double uniform(double low, double high) { return low + (high - low) * uniform(); }

  template <typename T>
  void shuffle(std::vector<T>& items) {
    for (std::size_t i = items.size(); i > 1; --i) std::swap(items[i - 1], items[below(i)]);
  }

 private:
  std::uint64_t state_;
};

}  // namespace pathloom
