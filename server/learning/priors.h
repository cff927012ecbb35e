// Networks learned at earlier steps, each with the state that it was learned in (Huang et al. 2024, 3.4).
#pragma once

#include <string>
#include <string_view>

#include "common/encoding/state.h"
#include "server/learning/move_values.h"
#include "server/learning/weights.h"

namespace pathloom {

struct Prior {
  State state;
  Weights weights;
};

class PriorLibrary {
 public:
  // With no capacity it keeps just the last network, as the paper's scheme without reuse does.
  explicit PriorLibrary(int capacity) : capacity_(capacity) {}

  struct Match {
    const Prior* prior = nullptr;  // none while the library is empty
    double similarity = 0;
  };
  Match most_similar(const State& state) const;
  // When full, drops one of the most similar pair: whichever is also more like the rest.
  void add(Prior prior);
  const std::vector<Prior>& priors() const { return priors_; }

  MoveValues move_values;  // one for all steps

 private:
  int least_distinct() const;

  int capacity_;
  std::vector<Prior> priors_;
  std::vector<std::vector<double>> similarities_;
};

// A priors file is for one process and ring count, those of the problem.
std::string write_priors(const PriorLibrary& library, const Problem& problem);
// Empty bytes give an empty library. Throws InputError for a damaged, newer or unsuitable file.
PriorLibrary read_priors(std::string_view bytes, const Problem& problem);

}  // namespace pathloom
