#include "common/process/wireframe/sag_order.h"

#include <set>

#include "common/physics/strut_tree.h"
#include "common/process/wireframe/following.h"
#include "common/process/wireframe/strut_order.h"

namespace pathloom {
namespace {

// A deferred strut is tried again when a neighbour is printed, or after this many steps.
constexpr int kRetryAfterSteps = 24;
constexpr int kMostTrialsPerStep = 300;

class CappedOrder {
 public:
  CappedOrder(const Problem& problem, const std::vector<Move>& wish, DeflectionCap cap)
      : graph_(problem.graph),
        wish_(wish),
        cap_(cap),
        fea_(Following(problem, wish).start(problem)),
        reached_(problem.grounded),
        ranks_(wish.size()),
        retry_at_(wish.size()) {
    for (int rank = 0; rank < wish.size(); ++rank) ranks_[wish[rank].edge] = rank;
    for (const NodeId node : grounded_nodes(problem)) offer_struts_at(node);
  }

  StrutSequence run(const std::function<void(double)>& on_progress) {
    while (!ready_.empty()) {
      const Move move = choose();
      fea_.add(move);
      order_.push_back(move);
      peak_.include(fea_.deflection_with({}));
      cap_.make_room_for(peak_);
      ready_.erase(ranks_[move.edge]);
      retry_at_[ranks_[move.edge]] = kNever;
      reached_[move.to] = true;
      offer_struts_at(move.from);
      offer_struts_at(move.to);
      on_progress(static_cast<double>(order_.size()) / wish_.size());
    }
    return {order_, peak_};
  }

 private:
  void offer_struts_at(NodeId node) {
    for (const Move& move : graph_.moves_from(node)) {
      const int rank = ranks_[move.edge];
      if (retry_at_[rank] == kNever) continue;
      retry_at_[rank] = 0;
      ready_.insert(rank);
    }
  }

  Move supported(int rank) const { return reached_[wish_[rank].from] ? wish_[rank] : wish_[rank].reversed(); }

  Move choose() {
    const int step = static_cast<int>(order_.size());
    std::pair<double, int> least{HUGE_VAL, *ready_.begin()};
    for (const bool overdue_only : {true, false}) {
      int trials = 0;
      for (const int rank : ready_) {
        if (trials == kMostTrialsPerStep) break;
        if (overdue_only ? retry_at_[rank] > step : retry_at_[rank] == step + kRetryAfterSteps) continue;
        ++trials;
        const Move move = supported(rank);
        const Deflection caused = fea_.deflection_with({&move, 1});
        if (cap_.allows(caused)) return move;
        least = std::min(least, {cap_.excess(caused), rank});
        retry_at_[rank] = step + kRetryAfterSteps;
      }
    }
    return supported(least.second);
  }

  const Graph& graph_;
  const std::vector<Move>& wish_;
  DeflectionCap cap_;
  Deflection peak_;
  FrontFea fea_;
  std::vector<bool> reached_;
  std::vector<int> ranks_, retry_at_;  // the second by rank, and kNever once printed
  std::set<int> ready_;
  std::vector<Move> order_;
};

}  // namespace

StrutSequence order_under_cap(const Problem& problem, const std::vector<Move>& wish, DeflectionCap cap,
                              const std::function<void(double)>& on_progress) {
  return CappedOrder(problem, wish, cap).run(on_progress);
}

}  // namespace pathloom
