#include "common/process/ccf/fibre_state.h"

#include "common/model/partition.h"
#include "common/model/random.h"
#include "common/process/ccf/fibre_cost.h"
#include "common/process/ccf/fibre_facts.h"

namespace pathloom {
namespace {

// Shaping: second passes should head for work, and work near the start should be done before moving out,
// so that no island of it is left behind.
constexpr double kDetourWeight = 0.5, kOutwardWeight = 0.3;
constexpr double kHopelessRegret = 1;  // over the best move's
constexpr std::size_t kStartsOffered = 24;
constexpr double kIslandCost = 6, kOddNodeCost = 2;  // roughly, in second passes; only training uses them

// The paper's A: 1 up to 60°, 0.9 up to 120°, then 0.
double turn_reward(double angle_deg) {
  const auto past = [&](double limit_deg) { return 1 / (1 + std::exp((limit_deg - angle_deg) / 3)); };
  return 1 - past(kMediumTurnDeg) + 0.9 * (past(kMediumTurnDeg) - past(kSharpTurnDeg));
}

class FibreState final : public ProcessState {
 public:
  FibreState(const Problem& problem, std::uint64_t seed, std::shared_ptr<JunctionCosts> junctions)
      : problem_(problem),
        graph_(problem.graph),
        parts_(connected_parts(graph_)),
        laid_{std::vector<int>(graph_.edge_count()), std::vector<int>(graph_.node_count())},
        due_in_part_(parts_.count),
        cuts_(graph_),
        junctions_(std::move(junctions)),
        work_(graph_),
        facts_(problem, laid_, *junctions_, work_),
        seed_(seed) {
    require_flexible_passes(problem);
    for (EdgeId edge = 0; edge < graph_.edge_count(); ++edge) {
      count_due(graph_.forward(edge), due(edge));
      work_.count_passes(edge, due(edge));
    }
    due_at_first_ = due_;
  }

  const Problem& problem() const override { return problem_; }
  std::array<std::string, 3> term_names() const override { return {"turn", "second pass", "outlook"}; }
  NodeId position() const override { return laid_.stroke.empty() ? start_ : laid_.stroke.back().to; }

  void legal_moves(std::vector<Move>& moves) override {
    moves.clear();
    if (stroke_is_complete()) return;
    for (const Move& move : graph_.moves_from(position())) {
      if (laid_.passes[move.edge] < 2 && allows(move)) moves.push_back(move);
    }
    if (problem_.options.learning.shaping) drop_hopeless(moves);
  }

  Reward try_move(Move move) override {
    const FibreOptions& weights = problem_.options.ccf;
    Reward reward;
    reward.measure = turn_into_deg(move);
    reward.terms[0] = weights.turn_weight * turn_reward(reward.measure);
    if (laid_.passes[move.edge] > 0) {
      reward.terms[1] = -weights.fibre_weight * graph_.length_mm(move.edge) / graph_.max_length_mm();
    }
    if (problem_.options.learning.shaping) reward.terms[2] = -regret(move);
    lay(move);
    return reward;
  }

  void undo() override {
    const Move move = laid_.stroke.back();
    laid_.stroke.pop_back();
    count_due(move, -due(move.edge));
    --laid_.passes[move.edge];
    count_due(move, due(move.edge));
  }

  // Only a finished stroke has no legal move, and that is better than any turn.
  double idle_reward() override { return problem_.options.ccf.turn_weight + 1; }

  void commit(Move move) override {
    if (due(move.edge) > 0) work_.count_passes(move.edge, -1);
    if (!laid_.stroke.empty()) {
      cost_ += turn_cost(problem_, turn_into_deg(move));
      over_best_pairings_ += junctions_->turn(laid_.stroke.back(), move, laid_.passes).added_cost;
    }
    if (laid_.passes[move.edge] > 0) cost_ += second_pass_cost(problem_, move.edge);
    lay(move);
    append_move(toolpath_, move);
    facts_.note_committed_move();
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
    return (laid_.stroke.empty() || stroke_is_complete()) && graph_.degree(node) > 0 &&
           due_in_part_[parts_.of_node[node]] > 0;
  }

  void jump_to(NodeId node) override {
    start_ = node;
    laid_.stroke.clear();
    laid_.from_start_mm = path_lengths_mm(graph_, {&node, 1});
    facts_.note_new_stroke();
  }

  bool finished() const override { return due_ == 0 && stroke_is_complete(); }
  double fraction_done() const override { return 1 - static_cast<double>(due_) / due_at_first_; }
  const Toolpath& toolpath() const override { return toolpath_; }
  float edge_value(EdgeId edge) const override {
    return due(edge) > 0 ? 1 : laid_.passes[edge] == 1 ? -1 : 0;
  }

  float node_value(NodeId node) const override {
    float open = 0;
    for (const Move& move : graph_.moves_from(node)) open += due(move.edge) > 0 ? 1 : 0;
    return open / graph_.degree(node);
  }

  float move_value(Move move) override {
    return problem_.options.learning.shaping ? static_cast<float>(regret(move)) : 0;
  }

  const FactNames& fact_names() const override { return FibreFacts::names(); }

  void list_moves(ChoiceTable& table) override {
    if (stroke_is_complete()) return;
    const bool is_homing = due_in_part_[parts_.of_node[start_]] == 0;
    for (const Move& move : graph_.moves_from(position())) {
      if (laid_.passes[move.edge] < 2) facts_.add_move(table, move, is_homing, fraction_done());
    }
  }

  // Starts are offered in the part that restart_node() picks: its dead ends first, then a sample.
  void list_jumps(ChoiceTable& table) override {
    const NodeId usual = restart_node();
    if (toolpath_.empty() && problem_.options.start) return facts_.add_start(table, usual, 0);
    std::vector<NodeId> nodes;
    Box box;
    for (NodeId node = 0; node < graph_.node_count(); ++node) {
      if (parts_.of_node[node] != parts_.of_node[usual]) continue;
      nodes.push_back(node);
      box.add(graph_.position(node));
    }
    Random(seed_).shuffle(nodes);
    std::stable_partition(nodes.begin(), nodes.end(), [&](NodeId node) { return graph_.degree(node) == 1; });
    // Never all of them, or every seed would give the same plan.
    nodes.resize(std::min(nodes.size() / 4 + 1, kStartsOffered));
    const Vec3 centre = box.low + box.size() / 2;
    for (const NodeId node : nodes)
      facts_.add_start(table, node, 4 * distance(graph_.position(node), centre) / norm(box.size()));
  }

  bool allows(Move move) override { return laid_.passes[move.edge] == 0 || !cuts_off_work(move); }
  std::optional<double> cost_so_far() override { return cost_; }

  // Each island of work apart from the fibre's end must be travelled to, and each odd node needs a second
  // pass.
  CostInSight cost_in_sight() override {
    Partition islands(graph_.node_count());
    for (EdgeId edge = 0; edge < graph_.edge_count(); ++edge) {
      if (due(edge) > 0) islands.unite(graph_.edge(edge).a, graph_.edge(edge).b);
    }
    double to_come = 0;
    for (NodeId node = 0; node < graph_.node_count(); ++node) {
      const int ends = laid_.due_at[node] + (node == position() ? 1 : 0);
      to_come += (ends > 0 && islands.find(node) == node ? kIslandCost : 0) + kOddNodeCost * (ends % 2);
    }
    return {over_best_pairings_ + problem_.options.ccf.fibre_weight * to_come};
  }

  std::unique_ptr<ProcessState> copy_with_seed(std::uint64_t seed) const override {
    return std::make_unique<FibreState>(problem_, seed, junctions_);
  }

 private:
  int due(EdgeId edge) const { return std::max(problem_.passes[edge].least - laid_.passes[edge], 0); }

  void count_due(Move move, int change) {
    due_ += change;
    laid_.due_at[move.from] += change;
    laid_.due_at[move.to] += change;
    due_in_part_[parts_.of_node[move.from]] += change;
  }

  void lay(Move move) {
    count_due(move, due(move.edge) > 0 ? -1 : 0);
    ++laid_.passes[move.edge];
    laid_.stroke.push_back(move);
  }

  bool stroke_is_complete() const {
    return start_ == kNone || (due_in_part_[parts_.of_node[start_]] == 0 &&
                               (!problem_.options.ccf.closed_loop || position() == start_));
  }

  bool cuts_off_work(Move last_pass) {
    const std::span<const NodeId> side = cuts_.side_cut_off(
        last_pass, [&](EdgeId edge) { return laid_.passes[edge] < 2; }, [](NodeId) { return false; });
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
    return laid_.stroke.empty() ? 0 : turn_deg(graph_, laid_.stroke.back().from, move.from, move.to);
  }

  // So that episodes are not spent on sharp turns that another move avoids.
  void drop_hopeless(std::vector<Move>& moves) {
    double least = HUGE_VAL;
    for (const Move& move : moves) least = std::min(least, regret(move));
    std::erase_if(moves, [&](Move move) { return regret(move) > least + kHopelessRegret; });
  }

  // How much worse the move leaves things than the best pairing at its node would have, and where it heads.
  double regret(Move move) {
    const double cost =
        laid_.stroke.empty() ? 0 : junctions_->turn(laid_.stroke.back(), move, laid_.passes).added_cost;
    const double detour_mm = due(move.edge) > 0 ? 0 : from_work_mm(move.to) - from_work_mm(move.from);
    const double outward_mm = laid_.from_start_mm[move.to] - laid_.from_start_mm[move.from];
    return cost + (kDetourWeight * detour_mm + kOutwardWeight * outward_mm) / graph_.mean_length_mm();
  }

  // The way to the nearest pass that is due; or, at last, back to the start.
  double from_work_mm(NodeId node) {
    return due_in_part_[parts_.of_node[start_]] == 0 ? laid_.from_start_mm[node] : work_.distance_mm(node);
  }

  const Problem& problem_;
  const Graph& graph_;
  Parts parts_;
  LaidFibre laid_;
  std::vector<int> due_in_part_;
  int due_ = 0, due_at_first_ = 0;
  CutFinder cuts_;
  std::shared_ptr<JunctionCosts> junctions_;
  NearestWork work_;  // as of the committed moves
  FibreFacts facts_;
  std::uint64_t seed_;
  NodeId start_ = kNone;
  double cost_ = 0, over_best_pairings_ = 0;
  Toolpath toolpath_;
};

}  // namespace

std::unique_ptr<ProcessState> start_fibre(const Problem& problem, std::uint64_t seed) {
  return std::make_unique<FibreState>(problem, seed, std::make_shared<JunctionCosts>(problem));
}

}  // namespace pathloom
