#include "common/process/wireframe/precedence.h"

namespace pathloom {
namespace {

// These bound the time for each strut in a frame of any size.
constexpr std::size_t kLaterStrutsSearched = 600, kMostStrutsInTheWay = 24;

// The later struts that are each in the way of every axis that is free for the strut of this rank.
std::vector<Move> struts_that_shut_in(const Graph& graph, const Witness& witness, Clearance& clearance,
                                      int rank) {
  const Move move = witness.order[rank];
  const std::span<const Move> later = std::span(witness.order).subspan(rank + 1);
  // The witness's own axes turn as a print goes on, and the result must not depend on when it is asked for.
  const AxisId free_axis = clearance.nearest_free(move, kUpright, rank);
  if (free_axis == kNone) throw std::logic_error("a strut of the witness has no free axis");
  const GuardedHead planned = clearance.guarded_sweep(move, free_axis);
  std::vector<Move> in_the_way;
  for (const Move& other : later.first(std::min(later.size(), kLaterStrutsSearched))) {
    if (planned.may_hit(graph.midpoint(other.edge), graph.length_mm(other.edge) / 2) &&
        planned.hits(path_of(graph, other)))
      in_the_way.push_back(other);
    if (in_the_way.size() == kMostStrutsInTheWay) break;
  }
  for (const AxisId axis : clearance.axes().nearest_to(free_axis)) {
    if (in_the_way.empty()) break;
    if (!clearance.allows_motion(move, axis)) continue;
    const GuardedHead head = clearance.guarded_sweep(move, axis);
    const auto is_missed = [&](Move other) { return !head.hits(path_of(graph, other)); };
    if (std::any_of(in_the_way.begin(), in_the_way.end(), is_missed) && clearance.is_free(move, axis, rank))
      std::erase_if(in_the_way, is_missed);
  }
  return in_the_way;
}

}  // namespace

std::vector<Precedence> find_precedences(const Problem& problem, const Witness& witness) {
  Clearance clearance(problem, witness.leniencies);
  for (int rank = 0; rank < witness.order.size(); ++rank) clearance.set_time(witness.order[rank].edge, rank);
  std::vector<Precedence> precedences(witness.order.size());
  for (int rank = 0; rank < witness.order.size(); ++rank) {
    const Move move = witness.order[rank];
    Precedence& own = precedences[move.edge];
    for (const Move& later : struts_that_shut_in(problem.graph, witness, clearance, rank)) {
      std::array<EdgeId, 4>& waits_for = precedences[later.edge].waits_for;
      std::shift_right(waits_for.begin(), waits_for.end(), 1);
      waits_for[0] = move.edge;
      if (own.waiting++ == 0) own.first_waiting = later.edge;
    }
    if (clearance.nearest_free(move.reversed(), kUpright, rank) == kNone) own.only_from = move.from;
  }
  return precedences;
}

}  // namespace pathloom
