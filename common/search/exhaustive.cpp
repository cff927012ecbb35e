#include "common/search/exhaustive.h"

namespace pathloom {
namespace {

class ExhaustiveChooser {
 public:
  ExhaustiveChooser(Discount discount, std::function<void()> poll)
      : discount_(std::move(discount)), poll_(std::move(poll)), moves_(discount_.moves()) {}

  void operator()(ProcessState& process, const std::vector<Move>& legal, StepReport& report) {
    double best = -HUGE_VAL;
    for (const Move& move : legal) {
      const double value = best_return(process, move, 0);
      report.candidates.push_back({move.to, value});
      if (value > best) report.move = move;
      best = std::max(best, value);
    }
  }

 private:
  double best_return(ProcessState& process, Move move, int depth) {
    if (poll_ && ++tries_ % 1024 == 0) poll_();
    const Reward reward = process.try_move(move);
    const bool last = depth + 1 == discount_.moves();
    std::vector<Move>& onward = moves_[depth];
    onward.clear();
    if (!last && !reward.collides) process.legal_moves(onward);
    const double own = discount_.weigh(process, reward, depth, !last && onward.empty());
    double rest = onward.empty() ? 0 : -HUGE_VAL;
    for (const Move& next : onward) rest = std::max(rest, best_return(process, next, depth + 1));
    process.undo();
    return own + rest;
  }

  Discount discount_;
  std::function<void()> poll_;
  std::vector<std::vector<Move>> moves_;  // by depth
  unsigned tries_ = 0;
};

}  // namespace

MoveChooser exhaustive_chooser(const LearningOptions& options, int moves, std::function<void()> poll) {
  return ExhaustiveChooser(Discount(options, moves), std::move(poll));
}

}  // namespace pathloom
