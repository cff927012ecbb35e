#include "common/editing/hand_walk.h"

#include "common/base/errors.h"
#include "common/base/text.h"
#include "common/process/definition.h"
#include "common/process/wireframe/printability.h"
#include "common/search/network_file.h"

namespace pathloom {

HandWalk::HandWalk(const Problem& problem)
    : problem_(problem),
      empty_print_(start_process(problem, problem.options.seed)),
      state_(empty_print_->copy_with_seed(problem.options.seed)),
      network_(find_network(problem)) {
  if (network_) check_facts(*network_, state_->fact_names());
  restart_if_stuck();
}

std::vector<MovePreview> HandWalk::moves() {
  std::vector<MovePreview> previews;
  if (state_->finished()) return previews;
  const Graph& graph = problem_.graph;
  const Toolpath& done = state_->toolpath();
  const Vec3 held_axis = done.empty() || done.back().axes.empty() ? kUp : done.back().axes.back();
  std::vector<Move> legal;
  state_->legal_moves(legal);
  for (const Move& move : graph.moves_from(state_->position())) {
    const bool is_legal = std::find(legal.begin(), legal.end(), move) != legal.end();
    if (!is_legal && state_->edge_value(move.edge) == 0) continue;
    MovePreview preview{move, state_->preview(move), is_legal};
    if (preview.reward.collides || preview.reward.axis != held_axis) {
      preview.blocked_axis = held_axis;
      const GuardedHead head(problem_.head, HeadRules(problem_).guard(Leniency::kNone),
                             {graph.position(move.from), graph.position(move.to)}, held_axis, 0);
      for (EdgeId id = 0; id < graph.edge_count(); ++id) {
        const Segment strut{graph.position(graph.edge(id).a), graph.position(graph.edge(id).b)};
        if (state_->edge_value(id) == 0 && head.hits(strut)) preview.struts_hit.push_back(id);
      }
    }
    previews.push_back(std::move(preview));
  }
  std::stable_sort(previews.begin(), previews.end(), [](const MovePreview& a, const MovePreview& b) {
    return a.legal != b.legal ? a.legal : a.reward.total() > b.reward.total();
  });
  add_scores(previews);
  return previews;
}

void HandWalk::add_scores(std::vector<MovePreview>& previews) {
  if (!network_) return;
  ChoiceTable table;
  std::vector<float> scores;
  state_->list_moves(table);
  network_->moves.score(table.facts, scores);
  for (MovePreview& preview : previews) {
    const auto listed = std::find(table.choices.begin(), table.choices.end(), preview.move);
    if (listed != table.choices.end())
      preview.score =
          scores[listed - table.choices.begin()] - *std::max_element(scores.begin(), scores.end());
  }
}

void HandWalk::go_to(NodeId node) {
  if (node < 0 || node >= problem_.graph.node_count())
    throw InputError(strprintf("the model has no node %d", node));
  if (state_->finished()) throw InputError("the path is finished");
  const std::vector<MovePreview> open = moves();
  const auto found =
      std::find_if(open.begin(), open.end(), [node](const MovePreview& m) { return m.move.to == node; });
  const bool jump = found == open.end();
  if (!jump && !found->legal) {
    if (found->reward.collides) throw InputError("the head would collide at every tilt");
    throw InputError("that move is held back, since " + problem_.definition().why_held_back);
  }
  if (jump && !state_->can_jump_to(node))
    throw InputError(strprintf("no stroke can begin at node %d now", node));
  turns_.push_back(actions_.size());
  perform({node, jump});
  restart_if_stuck();
}

void HandWalk::take_best(int steps) {
  if (state_->finished()) return;
  turns_.push_back(actions_.size());
  for (; steps > 0 && !state_->finished(); --steps) {
    perform({moves().front().move.to, false});
    restart_if_stuck();
  }
}

// A committed move cannot be undone, so the path is walked again from its start.
void HandWalk::go_back() {
  if (turns_.empty()) return;
  std::vector<Action> kept = std::exchange(actions_, {});
  kept.resize(turns_.back());
  turns_.pop_back();
  state_ = empty_print_->copy_with_seed(problem_.options.seed);
  for (const Action& action : kept) perform(action);
}

void HandWalk::perform(Action action) {
  const NodeId from = state_->position();
  if (action.jump) {
    state_->jump_to(action.node);
  } else {
    state_->commit({from, action.node, problem_.graph.find_edge(from, action.node)});
  }
  actions_.push_back(action);
}

void HandWalk::restart_if_stuck() {
  std::vector<Move> legal;
  while (!state_->finished()) {
    if (state_->position() != kNone) state_->legal_moves(legal);
    if (!legal.empty()) return;
    perform({state_->restart_node(), true});
  }
}

}  // namespace pathloom
