#include "common/process/ccf/fibre_state.h"

#include "common/model/random.h"
#include "common/process/ccf/fibre_cost.h"
#include "common/process/ccf/junction_costs.h"
#include "common/process/ccf/nearest_work.h"
#include "common/process/cut_finder.h"

namespace pathloom {
namespace {

// Shaping: second passes should head for work, and work near the start should be done before moving out,
// so that no island of it is left behind.
constexpr double kDetourWeight = 0.5, kOutwardWeight = 0.3;
constexpr double kHopelessRegret = 1;  // over the best move's

// The paper's A: 1 up to 60°, 0.9 up to 120°, then 0.
double turn_reward(double angle_deg) {
  const auto past = [&](double limit_deg) { return 1 / (1 + std::exp((limit_deg - angle_deg) / 3)); };
  return 1 - past(kMediumTurnDeg) + 0.9 * (past(kMediumTurnDeg) - past(kSharpTurnDeg));
}

class FibreState final : public ProcessState {
 public:
  FibreState(const Problem& problem, std::uint64_t seed)
      : problem_(problem),
        graph_(problem.graph),
        parts_(connected_parts(graph_)),
        passes_(graph_.edge_count()),
        due_in_part_(parts_.count),
        cuts_(graph_),
        junctions_(problem),
        work_(graph_),
        seed_(seed) {
    require_flexible_passes(problem);
    for (EdgeId edge = 0; edge < graph_.edge_count(); ++edge) {
      due_in_part_[parts_.of_node[graph_.edge(edge).a]] += due(edge);
      due_at_first_ += due(edge);
      work_.count_passes(edge, due(edge));
    }
    due_ = due_at_first_;
  }

  const Problem& problem() const override { return problem_; }
  std::array<std::string, 3> term_names() const override { return {"turn", "second pass", "outlook"}; }
  NodeId position() const override { return stroke_.empty() ? start_ : stroke_.back().to; }

  void legal_moves(std::vector<Move>& moves) override {
    moves.clear();
    if (stroke_is_complete()) return;
    for (const Move& move : graph_.moves_from(position())) {
      if (passes_[move.edge] == 0 || (passes_[move.edge] == 1 && !cuts_off_work(move))) moves.push_back(move);
    }
    if (problem_.options.learning.shaping) drop_hopeless(moves);
  }

  Reward try_move(Move move) override {
    const FibreOptions& weights = problem_.options.ccf;
    Reward reward;
    reward.measure = turn_into_deg(move);
    reward.terms[0] = weights.turn_weight * turn_reward(reward.measure);
    if (passes_[move.edge] > 0) {
      reward.terms[1] = -weights.fibre_weight * graph_.length_mm(move.edge) / graph_.max_length_mm();
    }
    if (problem_.options.learning.shaping) reward.terms[2] = -regret(move);
    lay(move);
    return reward;
  }

  void undo() override {
    const Move move = stroke_.back();
    stroke_.pop_back();
    count_due(move, -due(move.edge));
    --passes_[move.edge];
    count_due(move, due(move.edge));
  }

  // Only a finished stroke has no legal move, and that is better than any turn.
  double idle_reward() override { return problem_.options.ccf.turn_weight + 1; }

  void commit(Move move) override {
    if (due(move.edge) > 0) work_.count_passes(move.edge, -1);
    lay(move);
    append_move(toolpath_, move);
  }

  NodeId restart_node() override {
    if (toolpath_.empty() && problem_.options.start) return *problem_.options.start;
    Random random(seed_);
    std::pair<double, NodeId> best{HUGE_VAL, kNone};
    for (NodeId node = 0; node < graph_.node_count(); ++node) {
      if (!can_jump_to(node)) continue;
      const double away = position() == kNone ? random.uniform()
                                              : distance(graph_.position(node), graph_.position(position()));
      // Starting at a dead end saves turning back there.
      best = std::min(best, {away + (graph_.degree(node) == 1 ? 0 : 1e9), node});
    }
    return best.second;
  }

  bool can_jump_to(NodeId node) override {
    return (stroke_.empty() || stroke_is_complete()) && graph_.degree(node) > 0 &&
           due_in_part_[parts_.of_node[node]] > 0;
  }

  void jump_to(NodeId node) override {
    start_ = node;
    stroke_.clear();
    from_start_mm_ = path_lengths_mm(graph_, {&node, 1});
  }

  bool finished() const override { return due_ == 0 && stroke_is_complete(); }
  double fraction_done() const override { return 1 - static_cast<double>(due_) / due_at_first_; }
  const Toolpath& toolpath() const override { return toolpath_; }
  float edge_value(EdgeId edge) const override { return due(edge) > 0 ? 1 : passes_[edge] == 1 ? -1 : 0; }

  float node_value(NodeId node) const override {
    float open = 0;
    for (const Move& move : graph_.moves_from(node)) open += due(move.edge) > 0 ? 1 : 0;
    return open / graph_.degree(node);
  }

  float move_value(Move move) override {
    return problem_.options.learning.shaping ? static_cast<float>(regret(move)) : 0;
  }

 private:
  int due(EdgeId edge) const { return std::max(problem_.passes[edge].least - passes_[edge], 0); }

  void count_due(Move move, int change) {
    due_ += change;
    due_in_part_[parts_.of_node[move.from]] += change;
  }

  void lay(Move move) {
    count_due(move, due(move.edge) > 0 ? -1 : 0);
    ++passes_[move.edge];
    stroke_.push_back(move);
  }

  bool stroke_is_complete() const {
    return start_ == kNone || (due_in_part_[parts_.of_node[start_]] == 0 &&
                               (!problem_.options.ccf.closed_loop || position() == start_));
  }

  bool cuts_off_work(Move last_pass) {
    const std::span<const NodeId> side = cuts_.side_cut_off(
        last_pass, [&](EdgeId edge) { return passes_[edge] < 2; }, [](NodeId) { return false; });
    if (side.empty()) return false;
    int due_ends = 0;
    for (const NodeId node : side) {
      for (const Move& move : graph_.moves_from(node))
        due_ends += move.edge == last_pass.edge ? 0 : due(move.edge);
    }
    if (side[0] == last_pass.from) return due_ends > 0;
    return due_ends / 2 < due_in_part_[parts_.of_node[last_pass.to]] - due(last_pass.edge);
  }

  double turn_into_deg(Move move) const {
    return stroke_.empty() ? 0 : turn_deg(graph_, stroke_.back().from, move.from, move.to);
  }

  // So that episodes are not spent on sharp turns that another move avoids.
  void drop_hopeless(std::vector<Move>& moves) {
    double least = HUGE_VAL;
    for (const Move& move : moves) least = std::min(least, regret(move));
    std::erase_if(moves, [&](Move move) { return regret(move) > least + kHopelessRegret; });
  }

  // How much worse the move leaves things than the best pairing at its node would have, and where it heads.
  double regret(Move move) {
    double cost = 0;
    if (!stroke_.empty()) {
      const EdgeId arrival = stroke_.back().edge;
      const auto spare_half = [&](EdgeId edge) {
        return due(edge) > 0 ? 0 : second_pass_cost(problem_, edge) / 2;
      };
      --passes_[arrival];
      cost += spare_half(arrival) - junctions_.cost_left(move.from, passes_);
      ++passes_[arrival];
      cost += spare_half(move.edge) + turn_cost(problem_, turn_into_deg(move));
      ++passes_[move.edge];
      cost += junctions_.cost_left(move.from, passes_);
      --passes_[move.edge];
    }
    const double detour_mm = due(move.edge) > 0 ? 0 : from_work_mm(move.to) - from_work_mm(move.from);
    const double outward_mm = from_start_mm_[move.to] - from_start_mm_[move.from];
    return cost + (kDetourWeight * detour_mm + kOutwardWeight * outward_mm) / graph_.mean_length_mm();
  }

  // The way to the nearest pass that is due; or, at last, back to the start.
  double from_work_mm(NodeId node) {
    return due_in_part_[parts_.of_node[start_]] == 0 ? from_start_mm_[node] : work_.distance_mm(node);
  }

  const Problem& problem_;
  const Graph& graph_;
  Parts parts_;
  std::vector<int> passes_, due_in_part_;
  int due_ = 0, due_at_first_ = 0;
  CutFinder cuts_;
  JunctionCosts junctions_;
  NearestWork work_;  // as of the committed moves
  std::vector<double> from_start_mm_;
  std::uint64_t seed_;
  NodeId start_ = kNone;
  std::vector<Move> stroke_;  // committed, then tried
  Toolpath toolpath_;
};

}  // namespace

std::unique_ptr<ProcessState> start_fibre(const Problem& problem, std::uint64_t seed) {
  return std::make_unique<FibreState>(problem, seed);
}

}  // namespace pathloom
