#include "common/process/wireframe/wireframe_state.h"

#include "common/model/random.h"
#include "common/process/wireframe/strut_facts.h"
#include "common/process/wireframe/wireframe_process.h"

namespace pathloom {
namespace {

constexpr double kJumpReward = -0.5;
// Shaping: how far ahead of the witness a strut may be, in struts for each node of the front.
constexpr double kLeadPerFrontNode = 5, kLeastLead = 24;
constexpr double kNewPeakWeight = 10;

class WireframeState final : public ProcessState {
 public:
  WireframeState(const Problem& problem, std::uint64_t seed, Witness witness,
                 std::optional<DeflectionCap> cap = std::nullopt, Deflection* true_peak = nullptr)
      : problem_(problem),
        graph_(problem.graph),
        shaping_(problem.options.learning.shaping),
        frame_(problem, std::move(witness)),
        cap_(cap ? *cap : lowest_cap(problem, solve_finished_sag(problem.frame()).mm, frame_.is_exact())),
        peak_(cap_.limit),
        true_peak_(true_peak),
        seed_(seed) {}

  const Problem& problem() const override { return problem_; }
  std::array<std::string, 3> term_names() const override { return {"rotation", "sag", "outlook"}; }
  NodeId position() const override { return frame_.tried().empty() ? position_ : frame_.tried().back().to; }

  void legal_moves(std::vector<Move>& moves) override {
    moves.clear();
    if (position() == kNone || frame_.tried().size() == FrontFea::kMostTrialStruts) return;
    for (const Move& move : graph_.moves_from(position())) {
      if (is_legal(move)) moves.push_back(move);
    }
  }

  Reward try_move(Move move) override {
    const WireframeOptions& weights = problem_.options.wireframe;
    const AxisId before = poses_.back().axis, axis = frame_.nearest_free_axis(move, before);
    frame_.push(move);
    Reward reward;
    reward.collides = axis == kNone;
    const Deflection caused = reward.collides ? Deflection{poses_.back().sag_mm} : frame_.deflection();
    poses_.push_back({reward.collides ? before : axis, caused.sag_mm});
    reward.axis = frame_.axes()[poses_.back().axis];
    reward.measure = poses_.back().sag_mm;
    reward.terms[0] = reward.collides ? kCollisionReward
                                      : -weights.rotation_weight * frame_.axes().rotation_rad(before, axis);
    reward.terms[1] = sag_reward();
    if (shaping_) {
      reward.terms[2] = -frame_.lead(move.edge) / most_lead() -
                        weights.sag_weight * kNewPeakWeight * (cap_.excess(caused) - 1);
    }
    return reward;
  }

  void undo() override {
    frame_.pop();
    poses_.pop_back();
  }

  double idle_reward() override {
    // A stroke that ends where struts are left in pairs costs no extra stroke later.
    const bool wasteful = shaping_ && frame_.open_degree(position()) % 2 == 1;
    return sag_reward() + kJumpReward * problem_.options.wireframe.stroke_weight * (wasteful ? 3 : 1);
  }

  void commit(Move move) override {
    const AxisId axis = frame_.nearest_free_axis(move, poses_.back().axis);
    frame_.commit(move);
    for (const NodeId end : {move.from, move.to})
      odd_nodes_gained_ += frame_.open_degree(end) % 2 == 1 ? 1 : -1;
    const Deflection caused = frame_.deflection();
    if (!toolpath_.empty()) {
      handling_.travel_mm +=
          distance(graph_.position(toolpath_.back().nodes.back()), graph_.position(move.from));
      handling_.rotation_deg += degrees(frame_.axes().rotation_rad(poses_.back().axis, axis));
    }
    peak_.include(caused);
    if (true_peak_ != nullptr) true_peak_->include(caused);
    poses_.back() = {axis, caused.sag_mm};
    cap_.make_room_for(caused);
    last_resort_ = {};
    position_ = move.to;
    append_move(toolpath_, move, frame_.axes()[axis]);
    handling_.strokes = static_cast<int>(toolpath_.size());
  }

  NodeId restart_node() override {
    if (toolpath_.empty() && problem_.options.start) return *problem_.options.start;
    Random random(seed_);
    std::vector<std::pair<double, NodeId>> candidates;
    for (const NodeId node : frame_.open_nodes(shaping_ ? most_lead() : graph_.edge_count()))
      candidates.emplace_back(position_ == kNone ? random.uniform() : restart_cost(node), node);
    std::sort(candidates.begin(), candidates.end());
    for (const auto& [cost, node] : candidates) {
      if (has_legal_move(node)) return node;
    }
    return last_resort().from;
  }

  bool can_jump_to(NodeId node) override {
    return !finished() && frame_.is_reached(node) &&
           (node == frame_.queue().front().from || has_legal_move(node) || node == last_resort().from);
  }

  void jump_to(NodeId node) override {
    position_ = node;
    last_resort_ = {};
    if (finished() || !shaping_ || has_legal_move(node)) return;
    const bool is_first = toolpath_.empty() && problem_.options.start;
    const Move least_bad = is_first ? frame_.queue().front() : last_resort();
    last_resort_ = least_bad.from == node ? least_bad : frame_.queue().front();
  }
  bool finished() const override { return frame_.finished(); }
  double fraction_done() const override {
    return static_cast<double>(frame_.printed().size()) / graph_.edge_count();
  }
  const Toolpath& toolpath() const override { return toolpath_; }
  float edge_value(EdgeId edge) const override { return frame_.is_open(edge) ? 1 : 0; }
  float node_value(NodeId node) const override {
    return static_cast<float>(frame_.displacement_mm(node) / cap_.limit.sag_mm);
  }
  float move_value(Move move) override { return static_cast<float>(frame_.lead(move.edge) / most_lead()); }
  std::unique_ptr<ProcessState> copy_for_trials() const override {
    return std::make_unique<WireframeState>(*this);
  }

  const FactNames& fact_names() const override { return StrutFacts::names(); }

  void list_moves(ChoiceTable& table) override {
    if (position() != kNone && !finished() && frame_.tried().size() < FrontFea::kMostTrialStruts)
      facts().add_moves(table);
  }
  void list_jumps(ChoiceTable& table) override { facts().add_jumps(table, seed_); }
  bool allows(Move move) override { return frame_.may_print(move); }
  void take_jump(Move first) override { commit(first); }
  std::optional<double> cost_so_far() override { return wireframe_cost(problem_, peak_, handling_); }

  // Each node with an odd number of open struts will be one end of a stroke.
  CostInSight cost_in_sight() override {
    const double idle = wireframe_cost(problem_, {1}, {});
    return {
        wireframe_cost(problem_, {1}, handling_) - idle + cost_of_stroke(problem_) * odd_nodes_gained_ / 2,
        {wireframe_cost(problem_, {peak_.sag_mm}, {}), wireframe_cost(problem_, {1, peak_.give_mm}, {})}};
  }

  std::unique_ptr<ProcessState> copy_with_seed(std::uint64_t seed) const override {
    auto copy = std::make_unique<WireframeState>(*this);
    copy->seed_ = seed;
    return copy;
  }

 private:
  struct Pose {
    AxisId axis = kUpright;
    double sag_mm = 0;
  };

  StrutFacts facts() {
    return {problem_, frame_, peak_, foresight(), sag_in_store(), position(), poses_.back().axis};
  }

  SagInStore& sag_in_store() {
    store_.catch_up(frame_, foresight().forecasts);
    return store_;
  }

  const Foresight& foresight() {
    if (foresight_->forecasts.empty()) {
      foresight_->precedences = find_precedences(problem_, frame_.witness());
      foresight_->forecasts = forecast_deflection(problem_, frame_.witness().order);
    }
    return *foresight_;
  }

  double sag_reward() const {
    return -problem_.options.wireframe.sag_weight * poses_.back().sag_mm / cap_.limit.sag_mm;
  }
  double most_lead() const { return std::max(kLeastLead, kLeadPerFrontNode * frame_.front_size()); }

  Move last_resort() { return frame_.least_bad(cap_, most_lead()); }

  bool has_legal_move(NodeId node) {
    const auto moves = graph_.moves_from(node);
    return std::any_of(moves.begin(), moves.end(), [&](Move move) { return is_legal(move); });
  }

  bool is_legal(Move move) {
    if (!frame_.is_open(move.edge)) return false;
    const bool committing = frame_.tried().empty();
    if (!shaping_) return !committing || frame_.may_print(move);
    if (committing && move == last_resort_) return true;
    if (frame_.lead(move.edge) > most_lead() || !frame_.may_print(move)) return false;
    return !committing || cap_.allows(frame_.deflection_with(move));
  }

  // The paper takes the nearest node that already has a printed strut.
  double restart_cost(NodeId node) const {
    const double lengths =
        distance(graph_.position(node), graph_.position(position_)) / graph_.mean_length_mm();
    if (!shaping_) return lengths + (frame_.open_degree(node) == graph_.degree(node) ? 1e9 : 0);
    int lead = graph_.edge_count();
    for (const Move& move : graph_.moves_from(node)) {
      if (frame_.is_open(move.edge)) lead = std::min(lead, frame_.lead(move.edge));
    }
    return lengths + (frame_.open_degree(node) % 2 == 0 ? 7 : 0) + 3 * lead / most_lead();
  }

  const Problem& problem_;
  const Graph& graph_;
  bool shaping_;
  GrowingFrame frame_;
  DeflectionCap cap_;
  Deflection peak_;        // of the committed struts, and no less than the lowest cap
  Deflection* true_peak_;  // the caller's, or null
  // Worked out when a network first asks, and shared with copies.
  std::shared_ptr<Foresight> foresight_ = std::make_shared<Foresight>();
  SagInStore store_;  // kept up only while a network asks
  Handling handling_;
  int odd_nodes_gained_ = 0;
  Move last_resort_;  // legal though it breaks the cap, after a jump to a node that has no other move
  std::uint64_t seed_;
  NodeId position_ = kNone;
  std::vector<Pose> poses_{{}};  // the committed one, then one for each tried move
  Toolpath toolpath_;
};

}  // namespace

std::unique_ptr<ProcessState> start_wireframe(const Problem& problem, std::uint64_t seed, Witness witness) {
  return std::make_unique<WireframeState>(problem, seed, std::move(witness));
}

std::unique_ptr<ProcessState> start_wireframe(const Problem& problem, std::uint64_t seed, Witness witness,
                                              DeflectionCap cap, Deflection& peak) {
  return std::make_unique<WireframeState>(problem, seed, std::move(witness), cap, &peak);
}

}  // namespace pathloom
