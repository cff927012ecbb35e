// The move sequences that one step's episodes have tried, so that none is simulated twice.
#pragma once

#include "common/encoding/move_features.h"
#include "common/encoding/state.h"
#include "common/search/step_loop.h"

namespace pathloom {

class EpisodeTree {
 public:
  static constexpr int kRoot = 0;

  struct Branch {
    Move move;
    int action = 0;  // the place of move.to in the local graph
    int parent = kNone, depth = 0;
    MoveFeatures features{};
    // The rest is known once it has been visited.
    bool visited = false;
    double reward = 0;  // weighted
    StateChanges state;
    int first_child = 0, child_count = 0, unexplored_children = 0;
  };

  // Moves that leave the local graph are left out. The arguments must outlive the tree.
  EpisodeTree(ProcessState& process, const LocalGraph& local, const Discount& discount,
              const std::vector<Move>& legal);
  EpisodeTree(const EpisodeTree&) = delete;
  EpisodeTree& operator=(const EpisodeTree&) = delete;
  ~EpisodeTree() { go_to(kRoot); }

  const State& first_state() const { return tracker_.first(); }
  const Branch& operator[](int branch) const { return branches_[branch]; }
  int size() const { return static_cast<int>(branches_.size()); }
  // Its parent must have been visited. References to branches do not survive it.
  void visit(int branch);
  // Whether every sequence through the branch has been tried.
  bool fully_explored(int branch) const {
    return branches_[branch].visited && branches_[branch].unexplored_children == 0;
  }

 private:
  void add_children(int parent, const std::vector<Move>& moves);
  void go_to(int branch);

  ProcessState& process_;
  const LocalGraph& local_;
  const Discount& discount_;
  StateTracker tracker_;
  std::vector<Branch> branches_;
  int at_ = kRoot;  // the sequence that the process is trying
  std::vector<Move> scratch_;
};

}  // namespace pathloom
