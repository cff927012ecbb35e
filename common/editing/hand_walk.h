// A path that the user steps by hand, with each move's reward laid open.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "common/process/process_state.h"
#include "common/search/scoring_network.h"

namespace pathloom {

struct MovePreview {
  Move move;
  Reward reward;
  bool legal = false;
  // Wire frames: the head's present axis, if it would collide and so has to turn, and the struts that it
  // would hit. With none, it is the bed or its own trail.
  std::optional<Vec3> blocked_axis;
  std::vector<EdgeId> struts_hit;
  // The trained network's, less that of the choice that it scores highest, which may be to end the stroke.
  std::optional<double> score;
};

class HandWalk {
 public:
  // The problem must outlive it. Throws NoPlanError if the model cannot be printed.
  explicit HandWalk(const Problem& problem);

  const ProcessState& state() const { return *state_; }
  bool can_go_back() const { return !turns_.empty(); }
  // Every move from the tool along an open edge: the legal ones first, and the best of them in front.
  std::vector<MovePreview> moves();

  // Moves there if it is next to the tool, and else begins a stroke there. Throws InputError if the rules
  // allow neither.
  void go_to(NodeId node);
  // Takes the move of the best reward, that many times or until the print is finished.
  void take_best(int steps);
  // Undoes the last `go_to` or `take_best`.
  void go_back();

 private:
  struct Action {
    NodeId node = kNone;
    bool jump = false;
  };
  void perform(Action action);
  void restart_if_stuck();
  void add_scores(std::vector<MovePreview>& previews);

  const Problem& problem_;
  std::unique_ptr<ProcessState> empty_print_;  // its copies need not prepare again
  std::unique_ptr<ProcessState> state_;
  std::optional<ScoringNetwork> network_;
  std::vector<Action> actions_;
  std::vector<std::size_t> turns_;  // the count of actions before each of the user's
};

}  // namespace pathloom
