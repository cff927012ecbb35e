// Sag and give of a growing frame, strut by strut, without ever refactorising.
//
// All that the printed structure means to later struts is its compliance at the front: the nodes that
// have both printed and unprinted struts. A strut to a new node adds rows and columns to that matrix, one
// that closes a loop is a rank-6 update, and a finished node drops its columns. Updates wait in a short
// queue and reach a column when it is next used, which turns them into matrix products.
//
// Displacements are exact, for the whole partial structure, at the nodes that are followed: the front,
// and up to `watched` finished nodes, of which the least displaced is forgotten first.
//
// Time grows with the square of the front, so the nodes that are coupled to each other can be limited. The
// one that has waited longest is then parked: it keeps its own compliance and displacement, but no longer
// feels the others. That keeps what happens near the nozzle, and loses the bending of the frame as a whole,
// so the results become estimates.
#pragma once

#include <stdexcept>
#include <unordered_map>

#include "common/physics/deflection.h"
#include "common/physics/panel.h"

namespace pathloom {

// The compliance would outgrow its memory: the order keeps too many nodes unfinished at once.
class FrontTooWide : public std::runtime_error {
 public:
  FrontTooWide() : std::runtime_error("too many nodes are unfinished at once to follow sag strut by strut") {}
};

class FrontFea {
 public:
  static constexpr int kMostTrialStruts = 16;
  static constexpr double kMostBytes = 400e6;

  // The frame's parts must outlive it. Copies are independent. At least two nodes must be coupled.
  FrontFea(const Frame& frame, int watched, std::optional<int> most_coupled = std::nullopt);

  // `strut.from` must be grounded or reached. Throws FrontTooWide.
  void add(Move strut);
  Sag sag() const;
  // The give at the end of the strut that was added last.
  double give_mm() const { return give_mm_; }
  // What these struts would cause if added in turn. Nothing changes. A strut that closes a loop only stiffens
  // the node at its end, so its give is not worked out, and counts as 0.
  Deflection deflection_with(std::span<const Move> struts);
  double sag_with_mm(std::span<const Move> struts);
  // 0 for a node that is not followed.
  double displacement_mm(NodeId node) const;
  int front_size() const { return coupled_ + static_cast<int>(parked_.size()); }

 private:
  // How the followed nodes move under six loads: shifts by row, turns by front slot.
  struct Response {
    Panel shifts, turns;
    int updates_seen = 0;
  };
  struct Place {
    int row = kNone, slot = kNone, struts_left = 0, used_at = 0;
  };
  struct ParkedNode {
    std::array<double, 36> compliance;
    std::array<double, 6> motion;
  };
  class Algebra;
  class Trial;

  Response blank_response() const;
  const Response& compliance(NodeId node);
  void enter_front(NodeId node);
  void leave_front(NodeId node);
  void make_room_beside(Move strut);
  int take_row();
  template <typename Visit>
  void for_each_response(Visit visit);

  const Graph* graph_;
  const std::vector<bool>* grounded_;
  StrutMaterial material_;
  int watched_, coupled_ = 0, struts_added_ = 0;
  std::optional<int> most_coupled_;
  double give_mm_ = 0;
  std::unordered_map<NodeId, ParkedNode> parked_;
  std::vector<Place> places_;
  std::vector<NodeId> row_nodes_, slot_nodes_;
  std::vector<Response> compliances_;  // by slot: under loads at that node
  std::vector<Response> updates_;      // W, where the compliance is yet to lose W Wᵀ
  Response motion_;                    // under self-weight, in the first column
};

}  // namespace pathloom
