#include "common/physics/statics.h"

#include <Eigen/SparseCholesky>
#include <numeric>

#include "common/physics/cantilever.h"

namespace pathloom {

std::vector<Vec3> solve_displacements(const Frame& frame, std::span<const EdgeId> struts) {
  const Graph& graph = frame.graph;
  std::vector<int> first_row(graph.node_count(), kNone);
  int size = 0;
  for (const EdgeId strut : struts) {
    for (const NodeId end : {graph.edge(strut).a, graph.edge(strut).b}) {
      if (!frame.grounded[end] && first_row[end] == kNone) first_row[end] = std::exchange(size, size + 6);
    }
  }
  std::vector<Vec3> displacements(graph.node_count());
  if (size == 0) return displacements;

  std::vector<Eigen::Triplet<double>> lower;
  Eigen::VectorXd load = Eigen::VectorXd::Zero(size);
  for (const EdgeId strut : struts) {
    const Move move = graph.forward(strut);
    const Cantilever beam(graph.offset(move), frame.material);
    const Matrix6 tip_stiffness = beam.flexibility.llt().solve(Matrix6::Identity());
    // The strut strains by its tip's motion less what the root's motion carries there.
    const std::array<Matrix6, 2> strain{-rigid_transfer(graph.offset(move)), Matrix6::Identity()};
    const std::array<int, 2> rows{first_row[move.from], first_row[move.to]};
    if (rows[0] != kNone) load.segment<6>(rows[0]) += beam.root_load;
    for (int i = 0; i < 2; ++i) {
      if (rows[i] == kNone) continue;
      const Matrix6 force = strain[i].transpose() * tip_stiffness;
      load.segment<6>(rows[i]) += force * beam.droop;
      for (int j = 0; j < 2; ++j) {
        if (rows[j] == kNone || rows[j] > rows[i]) continue;
        const Matrix6 block = force * strain[j];
        for (int k = 0; k < 36; ++k)
          lower.emplace_back(rows[i] + k % 6, rows[j] + k / 6, block(k % 6, k / 6));
      }
    }
  }
  Eigen::SparseMatrix<double> stiffness(size, size);
  stiffness.setFromTriplets(lower.begin(), lower.end());
  lower = {};
  const Eigen::VectorXd motion = Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>>(stiffness).solve(load);
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    const int row = first_row[node];
    if (row != kNone) displacements[node] = {motion[row], motion[row + 1], motion[row + 2]};
  }
  return displacements;
}

Sag solve_sag(const Frame& frame, std::span<const EdgeId> struts) {
  const std::vector<Vec3> displacements = solve_displacements(frame, struts);
  Sag sag;
  for (NodeId node = 0; node < displacements.size(); ++node) {
    if (norm(displacements[node]) > sag.mm) sag = {norm(displacements[node]), node};
  }
  return sag;
}

Sag solve_finished_sag(const Frame& frame) {
  std::vector<EdgeId> struts(frame.graph.edge_count());
  std::iota(struts.begin(), struts.end(), 0);
  return solve_sag(frame, struts);
}

}  // namespace pathloom
