// The part of Q that carries over from step to step: how much better a move is than the others from the same
// state, as a linear function of its features. It is fitted by least squares, for each depth of an episode.
#pragma once

#include <vector>

#include "common/search/episode_tree.h"

namespace pathloom {

class MoveValues {
 public:
  // The normal equations of one depth, in which older steps count for less.
  struct Evidence {
    std::array<double, std::size_t{kMoveFeatures} * kMoveFeatures> products{};
    std::array<double, kMoveFeatures> targets{};
  };

  explicit MoveValues(std::vector<Evidence> evidence = {});

  // 0 until it has learned.
  float advantage(const EpisodeTree::Branch& branch) const;
  // From the best return that the step's episodes found after each move.
  void learn(const EpisodeTree& tree);
  const std::vector<Evidence>& evidence() const { return evidence_; }

 private:
  void compare_children(const EpisodeTree& tree, int parent, const std::vector<double>& returns);
  void solve();

  std::vector<Evidence> evidence_;
  std::vector<MoveFeatures> weights_;
};

// A collision's -1000 would swamp the squared error of everything else.
inline double trained_reward(const EpisodeTree::Branch& branch) {
  return std::clamp(branch.reward, -10.0, 10.0);
}

}  // namespace pathloom
