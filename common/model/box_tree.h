// Finds which of many boxes overlap another, by a hierarchy split at medians.
#pragma once

#include <vector>

#include "common/model/vec3.h"

namespace pathloom {

inline Box box_around(Vec3 a, Vec3 b, double margin = 0) {
  Box box;
  box.add(a);
  box.add(b);
  const Vec3 all_round{margin, margin, margin};
  return {box.low - all_round, box.high + all_round};
}

class BoxTree {
 public:
  explicit BoxTree(const std::vector<Box>& boxes);

  // Calls visit(index) for each box that overlaps `query`. A drawing in which everything overlaps would
  // take quadratic time, so this throws InputError once all searches together pass a limit.
  template <typename Visit>
  void for_each_overlap(const Box& query, const Visit& visit) {
    std::size_t tests = 0;
    for (std::size_t at = 0; at < nodes_.size(); ++tests) {
      const Box& box = nodes_[at].box;
      const bool overlaps = box.low.x <= query.high.x && query.low.x <= box.high.x &&
                            box.low.y <= query.high.y && query.low.y <= box.high.y &&
                            box.low.z <= query.high.z && query.low.z <= box.high.z;
      if (overlaps && nodes_[at].size == 1) visit(nodes_[at].index);
      at += overlaps ? 1 : nodes_[at].size;
    }
    spend(tests);
  }

 private:
  // In depth-first order, so that skipping `size` nodes skips a branch.
  struct Node {
    Box box;
    int size = 1, index = 0;
  };

  void build(Node* first, Node* last);
  void spend(std::size_t tests);

  std::vector<Node> nodes_;
  double tests_left_;
};

}  // namespace pathloom
