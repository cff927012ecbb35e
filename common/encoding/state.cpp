#include "common/encoding/state.h"

namespace pathloom {
namespace {

// Diagonal and edge entries, in order, with the same value in every channel.
template <typename EdgeValue, typename NodeValue>
State lay_out_state(const LocalGraph& local, EdgeValue edge_value, NodeValue node_value) {
  State state;
  state.reserve(local.nodes.size() + local.edges.size());
  auto edge = local.edges.begin();
  for (int row = 0; row < local.nodes.size(); ++row) {
    const float own = node_value(local.nodes[row]);
    state.push_back({row, row, {own, own, own}});
    for (; edge != local.edges.end() && edge->a == row; ++edge) {
      const float value = edge->length * edge_value(edge->edge);
      state.push_back({row, edge->b, {value, value, value}});
    }
  }
  return state;
}

bool entry_precedes(const StateEntry& a, const StateEntry& b) {
  return std::pair(a.row, a.column) < std::pair(b.row, b.column);
}

// Where the entry of two nodes is in the state, or kNone.
int find_entry(const State& state, const LocalGraph& local, NodeId a, NodeId b) {
  const int i = local.place_of(a), j = local.place_of(b);
  if (i == kNone || j == kNone) return kNone;
  const StateEntry wanted{std::min(i, j), std::max(i, j)};
  return static_cast<int>(std::lower_bound(state.begin(), state.end(), wanted, entry_precedes) -
                          state.begin());
}

// Each row up to an edge's own has put its diagonal entry before it.
const LocalEdge& edge_of_entry(const State& state, const LocalGraph& local, int entry) {
  return local.edges[entry - state[entry].row - 1];
}

}  // namespace

NodeId previous_node(const ProcessState& process) {
  if (process.toolpath().empty()) return kNone;
  const std::vector<NodeId>& stroke = process.toolpath().back().nodes;
  return stroke.size() > 1 && stroke.back() == process.position() ? stroke[stroke.size() - 2] : kNone;
}

State encode_unprinted_state(const LocalGraph& local) {
  return lay_out_state(local, [](EdgeId) { return 1.0F; }, [](NodeId) { return 0.0F; });
}

State encode_state(const ProcessState& process, const LocalGraph& local) {
  State state = lay_out_state(
      local, [&](EdgeId edge) { return process.edge_value(edge); },
      [&](NodeId node) { return process.node_value(node); });
  if (previous_node(process) == kNone || !process.problem().options.learning.history) return state;
  const std::vector<NodeId>& stroke = process.toolpath().back().nodes;
  for (int ago = 1; ago < kStateChannels && ago < stroke.size(); ++ago) {
    const int entry = find_entry(state, local, stroke[stroke.size() - ago], stroke[stroke.size() - ago - 1]);
    if (entry == kNone) continue;
    std::fill(state[entry].values.begin() + ago, state[entry].values.end(),
              edge_of_entry(state, local, entry).length);
  }
  return state;
}

StateTracker::StateTracker(const ProcessState& process, const LocalGraph& local)
    : process_(process), local_(local), first_(encode_state(process, local)) {
  for (int entry = 0; entry < first_.size(); ++entry) {
    if (first_[entry].values.front() != first_[entry].values.back()) with_history_.push_back(entry);
  }
}

StateChanges StateTracker::after(const StateChanges& before, Move move) const {
  StateChanges changes = before;
  if (changes.empty()) {
    for (const int entry : with_history_) changes.push_back({entry, first_[entry].values});
  }
  for (StateChange& change : changes) change.values = {change.values[0], change.values[0], change.values[1]};
  const auto set = [&](int entry, float value) {
    auto change =
        std::find_if(changes.begin(), changes.end(), [&](const StateChange& c) { return c.entry == entry; });
    if (change == changes.end()) {
      if (value == first_[entry].values[0]) return;
      change = changes.insert(change, {entry, first_[entry].values});
    }
    change->values[0] = value;
    if (!process_.problem().options.learning.history) change->values.fill(value);
  };
  for (const Move& side : process_.problem().graph.moves_from(move.from)) {
    const int entry = find_entry(first_, local_, side.from, side.to);
    if (entry != kNone)
      set(entry, edge_of_entry(first_, local_, entry).length * process_.edge_value(side.edge));
  }
  set(find_entry(first_, local_, move.to, move.to), process_.node_value(move.to));
  return changes;
}

double similarity(const State& s, const State& t) {
  constexpr double kLambda = 0.76;
  double squared = 0;
  for (auto a = s.begin(), b = t.begin(); a != s.end() || b != t.end();) {
    const bool in_s = b == t.end() || (a != s.end() && !entry_precedes(*b, *a));
    const bool in_t = a == s.end() || (b != t.end() && !entry_precedes(*a, *b));
    const StateEntry& entry = in_s ? *a : *b;
    for (int c = 0; c < kStateChannels; ++c) {
      const double difference = (in_s ? a->values[c] : 0) - (in_t ? b->values[c] : 0);
      squared += (entry.row == entry.column ? 1 : 2) * difference * difference;
    }
    a += in_s ? 1 : 0;
    b += in_t ? 1 : 0;
  }
  return 1 / (kLambda * (1 + std::sqrt(squared)));
}

}  // namespace pathloom
