// A print in progress: the one face that every process shows to the step-by-step planners.
//
// Moves are either committed, or tried on top of the committed ones and undone. While none is being
// tried, every legal move leaves the print completable, so no planner can trap itself. Deeper in a
// trial only the local rules apply.
#pragma once

#include <array>
#include <memory>
#include <string>
#include <vector>

#include "common/process/choice_table.h"
#include "common/process/problem.h"
#include "common/process/toolpath.h"

namespace pathloom {

inline constexpr double kCollisionReward = -1000;

struct Reward {
  std::array<double, 3> terms{};  // weighted, and named by ProcessState::term_names
  // What the terms were computed from. Wire frame: sag in mm; fibre: turn in degrees; metal: heat in K.
  double measure = 0;
  Vec3 axis = kUp;        // wire frame: the head's axis for this move
  bool collides = false;  // wire frame: no axis is free, which ends the episode

  double total() const { return terms[0] + terms[1] + terms[2]; }
};

// A print's cost so far, with what is already sure to be added to it. Training takes a rise in this as a sign
// that the last few choices were bad. In the end its parts add up to about the plan's cost, less a constant.
struct CostInSight {
  double summed = 0;              // what the steps add up to, such as turns or strokes
  std::array<double, 2> peaks{};  // what only the worst step counts for, such as sag
};

class ProcessState {
 public:
  virtual ~ProcessState() = default;

  virtual const Problem& problem() const = 0;
  virtual std::array<std::string, 3> term_names() const = 0;

  // Where the tool is, tried moves included; kNone before the first jump.
  virtual NodeId position() const = 0;
  virtual void legal_moves(std::vector<Move>& moves) = 0;
  // Takes any move from position() along an edge that is still open, legal or not.
  virtual Reward try_move(Move move) = 0;
  virtual void undo() = 0;
  // What each move left in an episode is worth when there is no legal one, so that getting stuck never pays.
  virtual double idle_reward() = 0;

  // These need every tried move undone.
  virtual void commit(Move legal_move) = 0;
  // Where to start, or to go on when there is no legal move.
  virtual NodeId restart_node() = 0;
  virtual bool can_jump_to(NodeId node) = 0;
  virtual void jump_to(NodeId node) = 0;
  virtual bool finished() const = 0;
  virtual double fraction_done() const = 0;
  virtual const Toolpath& toolpath() const = 0;

  // For the state matrices, tried moves included. An edge is 1 while open, -1 while it may be passed
  // again, and 0 when closed. A node's value is its heat, sag or work left, about 0 to 1.
  virtual float edge_value(EdgeId edge) const = 0;
  virtual float node_value(NodeId node) const = 0;
  // A further feature of a legal move, of about -1 to 1, that costs far less than trying it.
  virtual float move_value(Move /*move*/) { return 0; }

  // Null, unless trying a move can leave a trace in caches or rounding. Then a copy, on which a jump to where
  // the tool stands does no harm.
  virtual std::unique_ptr<ProcessState> copy_for_trials() const { return nullptr; }

  // The rest is for trained networks, and takes no shaping into account. A process may leave all of it as it
  // is: its networks then see the rewards and the shape of each legal move, and jump to restart_node().
  virtual const FactNames& fact_names() const;
  // Adds the moves from position(), tried moves included, and kEndStroke if the stroke may end by choice.
  virtual void list_moves(ChoiceTable& table);
  // Adds some ways to begin the next stroke, of which at least one is allowed. Each lands on its `from`, and
  // if it has an edge also prints that.
  virtual void list_jumps(ChoiceTable& table);
  // Whether a listed move, or a jump with an edge, keeps the print completable. It is asked only of the best
  // choices, so it suits checks that are slow.
  virtual bool allows(Move /*listed*/) { return true; }
  virtual void take_jump(Move listed);
  // A quick estimate of what the committed moves cost, which in the end is near the assessment's. Without
  // one, training assesses each finished plan.
  virtual std::optional<double> cost_so_far() { return std::nullopt; }
  virtual CostInSight cost_in_sight() { return {cost_so_far().value_or(0)}; }
  // Of a print that is still empty: another, with that seed. The two may share caches, and so one thread.
  virtual std::unique_ptr<ProcessState> copy_with_seed(std::uint64_t seed) const;

  Reward preview(Move move) {
    const Reward reward = try_move(move);
    undo();
    return reward;
  }
};

// The empty print of `problem`, which must outlive it. The seed picks the start, unless the options do.
// Throws NoPlanError, with the struts at fault, if the model cannot be printed.
std::unique_ptr<ProcessState> start_process(const Problem& problem, std::uint64_t seed);

}  // namespace pathloom
