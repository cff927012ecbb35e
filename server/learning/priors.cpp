#include "server/learning/priors.h"

namespace pathloom {

PriorLibrary::Match PriorLibrary::most_similar(const State& state) const {
  Match best;
  for (const Prior& prior : priors_) {
    const double rho = similarity(state, prior.state);
    if (rho > best.similarity) best = {&prior, rho};
  }
  return best;
}

int PriorLibrary::least_distinct() const {
  const int count = static_cast<int>(priors_.size());
  int a = 0, b = 1;
  for (int i = 0; i < count; ++i) {
    for (int j = i + 1; j < count; ++j) {
      if (similarities_[i][j] > similarities_[a][b]) std::tie(a, b) = std::pair(i, j);
    }
  }
  double rho_a = 0, rho_b = 0;
  for (int other = 0; other < count; ++other) {
    if (other == a || other == b) continue;
    rho_a = std::max(rho_a, similarities_[a][other]);
    rho_b = std::max(rho_b, similarities_[b][other]);
  }
  return rho_a >= rho_b ? a : b;  // of equals, the older has learned less
}

void PriorLibrary::add(Prior prior) {
  std::vector<double> own;
  for (std::size_t i = 0; i < priors_.size(); ++i) {
    own.push_back(similarity(prior.state, priors_[i].state));
    similarities_[i].push_back(own.back());
  }
  own.push_back(0);
  similarities_.push_back(std::move(own));
  priors_.push_back(std::move(prior));
  if (priors_.size() <= std::max(capacity_, 1)) return;
  const int dropped = least_distinct();
  priors_.erase(priors_.begin() + dropped);
  similarities_.erase(similarities_.begin() + dropped);
  for (std::vector<double>& row : similarities_) row.erase(row.begin() + dropped);
}

}  // namespace pathloom
