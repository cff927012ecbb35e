#include "common/process/wireframe/ways_on.h"

namespace pathloom {

bool WaysOn::is_held_back(EdgeId strut) const {
  for (const EdgeId earlier : precedences_[strut].waits_for) {
    if (earlier == kNone) break;
    if (is_open(earlier)) return true;
  }
  const EdgeId shut_in = frame_.last_refused_for(strut);
  return shut_in != kNone && is_open(shut_in);
}

OpenStruts WaysOn::open_struts_at(NodeId node) const {
  OpenStruts open;
  for (const Move& move : graph_.moves_from(node)) {
    if (!is_open(move.edge)) continue;
    const NodeId only_from = precedences_[move.edge].only_from;
    ++(only_from == kNone ? open.either_way : only_from == node ? open.leaving : open.arriving);
  }
  return open;
}

bool WaysOn::is_open(EdgeId strut) const {
  return frame_.is_open(strut) && std::none_of(supposed_.begin(), supposed_.begin() + depth_,
                                               [strut](Move move) { return move.edge == strut; });
}

int WaysOn::open_degree(NodeId node) const {
  int open = frame_.open_degree(node);
  for (int i = 0; i < depth_; ++i) open -= supposed_[i].from == node || supposed_[i].to == node ? 1 : 0;
  return open;
}

bool WaysOn::is_reached(NodeId node) const {
  return frame_.is_reached(node) || open_degree(node) < frame_.open_degree(node);
}

WaysOn::Found WaysOn::soonest_from(NodeId node, int most, bool may_grow) const {
  Found found;
  for (const Move& move : graph_.moves_from(node)) {
    const int lead = frame_.lead(move.edge);
    if (lead >= most_lead_ || !is_open(move.edge) || !can_run(move) || is_held_back(move.edge)) continue;
    const bool grows = !is_reached(move.to);
    if (grows && !may_grow) continue;
    int place = found.count;
    for (; place > 0 && frame_.lead(found.ways[place - 1].first.edge) > lead; --place) {
      if (place < most) found.ways[place] = found.ways[place - 1];
    }
    if (place < most) found.ways[place] = {move, grows};
    found.count = std::min(found.count + 1, most);
  }
  return found;
}

// Fills in the way's figures, by trying the soonest struts after its first.
void WaysOn::follow(WayOn& way) {
  supposed_[depth_++] = way.first;
  way.ends_well = open_degree(way.first.to) % 2 == 0;
  constexpr int kNoLead = -kNever;
  int to_end_well = way.ends_well ? kNoLead : kNever, to_go_on = depth_ == kStrutsInWay ? kNoLead : kNever;
  int least_sum = 0;
  if (depth_ < kStrutsInWay) {
    // Two struts in a row that end in the air mostly give too much.
    Found next = soonest_from(way.first.to, kMostBranches, !way.grows);
    for (WayOn& onward : std::span(next.ways).first(next.count)) {
      follow(onward);
      to_end_well = std::min(to_end_well, onward.lead_to_end_well);
      to_go_on = std::min(to_go_on, onward.lead_to_go_on);
      least_sum = std::min(least_sum, onward.least_sum_of_leads);
    }
  }
  const int lead = frame_.lead(way.first.edge);
  way.lead_to_end_well = std::max(lead, to_end_well);
  way.lead_to_go_on = std::max(lead, to_go_on);
  way.least_sum_of_leads = lead + least_sum;
  --depth_;
}

WaysOn::Found WaysOn::after_tried() {
  Found found = soonest_from(frame_.tried().back().to, kMostWays, true);
  for (WayOn& way : std::span(found.ways).first(found.count)) follow(way);
  return found;
}

PlainRun WaysOn::run_after_tried(bool has_grown, double most_lead) {
  PlainRun run;
  for (NodeId node = frame_.tried().back().to; depth_ < kStrutsInRun;) {
    const Found next = soonest_from(node, 1, !has_grown);
    const WayOn& way = next.ways[0];
    if (next.count == 0 || frame_.lead(way.first.edge) > most_lead) break;
    supposed_[depth_++] = way.first;
    node = way.first.to;
    has_grown = way.grows;
    if (frame_.lead(way.first.edge) < 0) ++run.overdue;
    if (open_degree(node) % 2 == 1) continue;
    ++run.good_ends;
    run.last_good_end = depth_;
  }
  run.struts = std::exchange(depth_, 0);
  return run;
}

}  // namespace pathloom
