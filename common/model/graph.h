// An immutable undirected graph in space, with adjacency lists.
#pragma once

#include <span>
#include <string>
#include <utility>
#include <vector>

#include "common/model/model.h"

namespace pathloom {

// One way along an edge.
struct Move {
  NodeId from = kNone, to = kNone;
  EdgeId edge = kNone;

  Move reversed() const { return {to, from, edge}; }
  friend bool operator==(const Move&, const Move&) = default;
};

class Graph {
 public:
  Graph() = default;
  // Throws InputError for a coordinate that is not finite, and for a stray, repeated or zero-length edge.
  Graph(std::vector<Vec3> nodes, std::vector<Edge> edges);

  int node_count() const { return static_cast<int>(nodes_.size()); }
  int edge_count() const { return static_cast<int>(edges_.size()); }
  const std::vector<Vec3>& nodes() const { return nodes_; }
  const std::vector<Edge>& edges() const { return edges_; }
  const Vec3& position(NodeId node) const { return nodes_[node]; }
  const Edge& edge(EdgeId id) const { return edges_[id]; }
  double length_mm(EdgeId id) const { return lengths_mm_[id]; }
  double mean_length_mm() const { return mean_length_mm_; }
  double max_length_mm() const { return max_length_mm_; }

  std::span<const Move> moves_from(NodeId node) const {
    return {moves_.data() + first_move_[node], static_cast<std::size_t>(degree(node))};
  }
  int degree(NodeId node) const { return first_move_[node + 1] - first_move_[node]; }
  Move forward(EdgeId id) const { return {edges_[id].a, edges_[id].b, id}; }
  Vec3 offset(Move move) const { return nodes_[move.to] - nodes_[move.from]; }
  Vec3 midpoint(EdgeId id) const { return (nodes_[edges_[id].a] + nodes_[edges_[id].b]) / 2; }
  EdgeId find_edge(NodeId a, NodeId b) const;  // kNone if there is none

 private:
  std::vector<Vec3> nodes_;
  std::vector<Edge> edges_;
  std::vector<double> lengths_mm_;
  std::vector<int> first_move_;
  std::vector<Move> moves_;
  double mean_length_mm_ = 0, max_length_mm_ = 0;
};

// The connected part of each node, numbered from 0; kNone for a node without edges.
struct Parts {
  std::vector<int> of_node;
  int count = 0;
};
Parts connected_parts(const Graph& graph);

// The length of the shortest path along edges from any source; infinite where there is none.
std::vector<double> path_lengths_mm(const Graph& graph, std::span<const NodeId> sources);

// "3-7, 7-9 and 12 more", by node numbers, for messages.
std::string list_edges(const Graph& graph, std::span<const EdgeId> edges);

}  // namespace pathloom
