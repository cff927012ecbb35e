#include "common/search/episode_tree.h"

namespace pathloom {

EpisodeTree::EpisodeTree(ProcessState& process, const LocalGraph& local, const Discount& discount,
                         const std::vector<Move>& legal)
    : process_(process),
      local_(local),
      discount_(discount),
      tracker_(process, local),
      branches_{{.visited = true}} {
  add_children(kRoot, legal);
}

void EpisodeTree::add_children(int parent, const std::vector<Move>& moves) {
  const int first = size();
  const NodeId previous = parent == kRoot ? previous_node(process_) : branches_[parent].move.from;
  for (const Move& move : moves) {
    const int action = local_.place_of(move.to);
    if (action == kNone) continue;
    branches_.push_back(
        {move, action, parent, branches_[parent].depth + 1, describe_move(process_, previous, move)});
  }
  branches_[parent].first_child = first;
  branches_[parent].child_count = branches_[parent].unexplored_children = size() - first;
}

void EpisodeTree::go_to(int branch) {
  const auto step_back = [this] {
    process_.undo();
    at_ = branches_[at_].parent;
  };
  while (branches_[at_].depth > branches_[branch].depth) step_back();
  if (at_ == branch) return;
  go_to(branches_[branch].parent);
  process_.try_move(branches_[branch].move);
  at_ = branch;
}

void EpisodeTree::visit(int branch) {
  if (branches_[branch].visited) return;
  const Move move = branches_[branch].move;
  const int parent = branches_[branch].parent, depth = branches_[branch].depth;
  go_to(parent);
  const Reward reward = process_.try_move(move);
  at_ = branch;
  const bool last = depth == discount_.moves();
  if (!last && !reward.collides) {
    process_.legal_moves(scratch_);
    add_children(branch, scratch_);
  }
  Branch& own = branches_[branch];
  own.visited = true;
  own.reward = discount_.weigh(process_, reward, depth - 1, !last && own.child_count == 0);
  if (own.child_count > 0) {
    own.state = tracker_.after(branches_[parent].state, move);
    return;
  }
  for (int above = parent; above != kNone && --branches_[above].unexplored_children == 0;) {
    above = branches_[above].parent;
  }
}

}  // namespace pathloom
