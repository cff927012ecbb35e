#include "server/learning/move_values.h"

#include <Eigen/Cholesky>
#include <numeric>

namespace pathloom {
namespace {

constexpr double kKeptEachStep = 0.998, kRidge = 0.1;

using FeatureMatrix = Eigen::Matrix<double, kMoveFeatures, kMoveFeatures>;
using FeatureVector = Eigen::Matrix<double, kMoveFeatures, 1>;
using SingleFeatureVector = Eigen::Matrix<float, kMoveFeatures, 1>;

auto products_of(MoveValues::Evidence& evidence) { return FeatureMatrix::Map(evidence.products.data()); }
auto targets_of(MoveValues::Evidence& evidence) { return FeatureVector::Map(evidence.targets.data()); }
FeatureVector features_of(const EpisodeTree::Branch& branch) {
  return SingleFeatureVector::Map(branch.features.data()).cast<double>();
}

}  // namespace

MoveValues::MoveValues(std::vector<Evidence> evidence) : evidence_(std::move(evidence)) { solve(); }

float MoveValues::advantage(const EpisodeTree::Branch& branch) const {
  if (branch.depth > weights_.size()) return 0;
  return std::inner_product(branch.features.begin(), branch.features.end(),
                            weights_[branch.depth - 1].begin(), 0.0F);
}

void MoveValues::learn(const EpisodeTree& tree) {
  for (Evidence& evidence : evidence_) {
    products_of(evidence) *= kKeptEachStep;
    targets_of(evidence) *= kKeptEachStep;
  }
  // Children come after their parents, so one pass from the end backs the returns up.
  std::vector<double> returns(tree.size(), -HUGE_VAL);
  for (int branch = tree.size() - 1; branch >= 0; --branch) {
    if (!tree[branch].visited) continue;
    compare_children(tree, branch, returns);
    const auto children = returns.begin() + tree[branch].first_child;
    const int count = tree[branch].child_count;
    returns[branch] =
        trained_reward(tree[branch]) + (count == 0 ? 0 : *std::max_element(children, children + count));
  }
  solve();
}

// Differences among siblings leave out the value of their state, which no feature of a move could explain.
void MoveValues::compare_children(const EpisodeTree& tree, int parent, const std::vector<double>& returns) {
  const int first = tree[parent].first_child, end = first + tree[parent].child_count;
  FeatureVector mean = FeatureVector::Zero();
  int tried = 0;
  for (int child = first; child < end; ++child) {
    if (!tree[child].visited) continue;
    mean += features_of(tree[child]);
    ++tried;
  }
  if (tried < 2) return;
  if (evidence_.size() <= tree[parent].depth) evidence_.resize(tree[parent].depth + 1);
  Evidence& evidence = evidence_[tree[parent].depth];
  for (int child = first; child < end; ++child) {
    if (!tree[child].visited) continue;
    const FeatureVector difference = features_of(tree[child]) - mean / tried;
    products_of(evidence).noalias() += difference * difference.transpose();
    targets_of(evidence) += difference * returns[child];
  }
}

void MoveValues::solve() {
  weights_.resize(evidence_.size());
  for (std::size_t depth = 0; depth < evidence_.size(); ++depth) {
    const FeatureMatrix products = products_of(evidence_[depth]) + kRidge * FeatureMatrix::Identity();
    SingleFeatureVector::Map(weights_[depth].data()) =
        products.llt().solve(targets_of(evidence_[depth])).cast<float>();
  }
}

}  // namespace pathloom
