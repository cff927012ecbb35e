#include "server/learning/guided_print.h"

#include "common/search/decisions.h"
#include "common/search/network_file.h"

namespace pathloom {
namespace {

// A move's shortfall is how far the network scores it below its best. It weighs heavily, since the paper's
// rewards see only the next few moves, and at less they overrule the network for the worse.
constexpr float kWidestShortfall = 2, kRewardPerShortfall = 5;
constexpr std::size_t kLeastMoves = 2;  // however sure the network is, the episodes have something to try

class GuidedPrint final : public ProcessState {
 public:
  GuidedPrint(std::unique_ptr<ProcessState> print, std::shared_ptr<const ScoringNetwork> network)
      : print_(std::move(print)), network_(std::move(network)) {}

  const Problem& problem() const override { return print_->problem(); }
  std::array<std::string, 3> term_names() const override { return print_->term_names(); }
  NodeId position() const override { return print_->position(); }

  void legal_moves(std::vector<Move>& moves) override {
    moves.clear();
    for (const Rated& rated : rated_moves()) moves.push_back(rated.move);
  }

  Reward try_move(Move move) override {
    const float shortfall = shortfall_of(move);
    Reward reward = print_->try_move(move);
    reward.terms[2] = -kRewardPerShortfall * shortfall;
    rated_.emplace_back();
    return reward;
  }

  void undo() override {
    print_->undo();
    rated_.pop_back();
  }

  double idle_reward() override { return print_->idle_reward(); }

  void commit(Move move) override {
    print_->commit(move);
    rated_ = {std::nullopt};
  }

  NodeId restart_node() override {
    table_.clear();
    print_->list_jumps(table_);
    network_->jumps.score(table_.facts, scores_);
    jump_ = table_.choices.at(best_allowed(*print_, table_, scores_));
    return jump_.from;
  }

  bool can_jump_to(NodeId node) override { return print_->can_jump_to(node); }

  void jump_to(NodeId node) override {
    print_->jump_to(node);
    rated_ = {std::nullopt};
    // A jump that was chosen together with its first move leaves no other.
    if (jump_.from == node && jump_.edge != kNone) rated_[0] = {{jump_, 0}};
    jump_ = {};
  }

  bool finished() const override { return print_->finished(); }
  double fraction_done() const override { return print_->fraction_done(); }
  const Toolpath& toolpath() const override { return print_->toolpath(); }
  float edge_value(EdgeId edge) const override { return print_->edge_value(edge); }
  float node_value(NodeId node) const override { return print_->node_value(node); }
  float move_value(Move move) override { return shortfall_of(move) / kWidestShortfall; }
  void list_moves(ChoiceTable& table) override { print_->list_moves(table); }
  bool allows(Move move) override { return print_->allows(move); }

  std::unique_ptr<ProcessState> copy_for_trials() const override {
    std::unique_ptr<ProcessState> copy = print_->copy_for_trials();
    return copy ? std::make_unique<GuidedPrint>(std::move(copy), network_) : nullptr;
  }

 private:
  struct Rated {
    Move move;
    float shortfall = 0;
  };

  // The best first; none if the network would rather end the stroke.
  const std::vector<Rated>& rated_moves() {
    if (rated_.back()) return *rated_.back();
    std::vector<Rated>& rated = rated_.back().emplace();
    table_.clear();
    if (position() != kNone) print_->list_moves(table_);
    network_->moves.score(table_.facts, scores_);
    const int best = best_allowed(*print_, table_, scores_);
    if (best == kNone || table_.choices[best] == kEndStroke) return rated;
    const float highest = scores_[best];
    for (int next = best; next != kNone; next = best_allowed(*print_, table_, scores_)) {
      const float shortfall = highest - std::exchange(scores_[next], -HUGE_VALF);
      if (shortfall > kWidestShortfall && rated.size() >= kLeastMoves) break;
      if (table_.choices[next] != kEndStroke)
        rated.push_back({table_.choices[next], std::min(shortfall, 2 * kWidestShortfall)});
    }
    return rated;
  }

  float shortfall_of(Move move) {
    for (const Rated& rated : rated_moves()) {
      if (rated.move == move) return rated.shortfall;
    }
    return 2 * kWidestShortfall;
  }

  std::unique_ptr<ProcessState> print_;
  std::shared_ptr<const ScoringNetwork> network_;
  std::vector<std::optional<std::vector<Rated>>> rated_{1};  // now, then after each tried move; once known
  Move jump_;                                                // what restart_node() chose
  ChoiceTable table_;
  std::vector<float> scores_;
};

}  // namespace

std::unique_ptr<ProcessState> guide_by_network(std::unique_ptr<ProcessState> print) {
  const LearningOptions& options = print->problem().options.learning;
  std::optional<ScoringNetwork> network =
      options.learning && options.shaping ? find_network(print->problem()) : std::nullopt;
  if (!network) return print;
  check_facts(*network, print->fact_names());
  return std::make_unique<GuidedPrint>(std::move(print),
                                       std::make_shared<ScoringNetwork>(std::move(*network)));
}

}  // namespace pathloom
