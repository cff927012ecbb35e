#include "server/planning/wireframe/regions.h"

#include <map>
#include <numeric>
#include <queue>
#include <set>

#include "common/base/text.h"
#include "common/process/wireframe/guide.h"
#include "server/planning/disjoint_sets.h"

namespace pathloom {
namespace {

constexpr int kMostRegions = 10;

template <typename Visit>
void for_each_meeting(const Graph& graph, Visit visit) {
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    for (const Move& a : graph.moves_from(node)) {
      for (const Move& b : graph.moves_from(node)) visit(a.edge, b.edge);
    }
  }
}

// Merges the smallest group into the neighbour that it touches most, while there are too many.
void absorb_slivers(const Graph& graph, DisjointSets& groups, int most_regions) {
  std::map<int, std::map<int, int>> contacts;
  std::map<int, int> sizes;
  for (EdgeId strut = 0; strut < graph.edge_count(); ++strut) ++sizes[groups.find(strut)];
  for_each_meeting(graph, [&](EdgeId a, EdgeId b) {
    if (groups.find(a) != groups.find(b)) ++contacts[groups.find(a)][groups.find(b)];
  });
  const auto by_value = [](const auto& a, const auto& b) { return a.second < b.second; };
  while (sizes.size() > 1) {
    const auto [small, size] = *std::min_element(sizes.begin(), sizes.end(), by_value);
    if (sizes.size() <= most_regions && size * 100 >= graph.edge_count()) return;
    sizes.erase(small);
    const std::map<int, int> own = contacts[small];
    const int into = (own.empty() ? std::min_element(sizes.begin(), sizes.end(), by_value)
                                  : std::max_element(own.begin(), own.end(), by_value))
                         ->first;
    groups.join(small, into);
    sizes[into] += size;
    for (const auto& [other, count] : own) {
      contacts[other].erase(small);
      if (other != into) contacts[into][other] = contacts[other][into] += count;
    }
  }
}

// Finds the order of regions with the least peak of sag between regions, best first.
class RegionSearch {
 public:
  RegionSearch(PlanningRun& run, const std::vector<int>& regions, const std::vector<Move>& bottom_up)
      : run_(run), problem_(run.problem()), regions_(regions), bottom_up_(bottom_up), clearance_(problem_) {}

  std::vector<int> best_order() {
    const int count = 1 + *std::max_element(regions_.begin(), regions_.end());
    // Orders rank by regions that collide, then by peak sag, then by how far they have come.
    using Order = std::tuple<int, double, int, unsigned, std::vector<int>>;
    std::priority_queue<Order, std::vector<Order>, std::greater<>> open;
    open.emplace(0, solve_finished_sag(problem_.frame()).mm, 0, 0, std::vector<int>{});
    std::vector<bool> settled(1U << count);
    while (!open.empty()) {
      const auto [collisions, peak_mm, rank, done, order] = open.top();
      open.pop();
      if (order.size() == count) return order;
      if (settled[done]) continue;
      settled[done] = true;
      for (int region = 0; region < count; ++region) {
        const unsigned with = done | 1U << region;
        if (settled[with] || sag_mm(with) == HUGE_VAL) continue;
        std::vector<int> longer = order;
        longer.push_back(region);
        open.emplace(collisions + (collides(done, region) ? 1 : 0), std::max(peak_mm, sag_mm(with)), rank - 1,
                     with, longer);
      }
    }
    std::vector<int> by_height(count);
    std::iota(by_height.begin(), by_height.end(), 0);
    return by_height;
  }

 private:
  bool has(unsigned set, EdgeId strut) const { return (set >> regions_[strut] & 1U) != 0; }

  // Of these regions' struts, as far as they reach the bed; infinite if a region would hang in the air.
  double sag_mm(unsigned set) {
    if (const auto known = sags_mm_.find(set); known != sags_mm_.end()) return known->second;
    run_.poll();
    std::vector<double> keys(regions_.size());
    for (EdgeId strut = 0; strut < keys.size(); ++strut) keys[strut] = has(set, strut) ? 0 : 1;
    std::vector<EdgeId> standing;
    unsigned begun = 0;
    for (const Move& move : grow_by_key(problem_, keys)) {
      if (!has(set, move.edge)) break;
      standing.push_back(move.edge);
      begun |= 1U << regions_[move.edge];
    }
    return sags_mm_[set] = begun == set ? solve_sag(problem_.frame(), standing).mm : HUGE_VAL;
  }

  // Whether the finished regions alone leave one of this region's struts without an axis.
  bool collides(unsigned done, int region) {
    for (EdgeId strut = 0; strut < regions_.size(); ++strut)
      clearance_.set_time(strut, has(done, strut) ? 0 : kNever);
    return std::any_of(bottom_up_.begin(), bottom_up_.end(), [&](Move move) {
      return regions_[move.edge] == region && clearance_.nearest_free(move, kUpright, 1) == kNone &&
             clearance_.nearest_free(move.reversed(), kUpright, 1) == kNone;
    });
  }

  PlanningRun& run_;
  const Problem& problem_;
  const std::vector<int>& regions_;
  const std::vector<Move>& bottom_up_;
  Clearance clearance_;
  std::map<unsigned, double> sags_mm_;
};

}  // namespace

std::vector<int> reeb_regions(const Graph& graph, int most_regions) {
  // The connected pieces of slabs of height stand for level sets; two struts thick, so that rings stay whole.
  const double lowest = bounds(graph.nodes()).low.z;
  const auto slab = [&](EdgeId strut) {
    return static_cast<int>((graph.midpoint(strut).z - lowest) / (2 * graph.mean_length_mm()));
  };
  DisjointSets groups(graph.edge_count());
  for_each_meeting(graph, [&](EdgeId a, EdgeId b) {
    if (slab(a) == slab(b)) groups.join(a, b);
  });
  std::map<int, std::set<int>> above, below;
  for_each_meeting(graph, [&](EdgeId a, EdgeId b) {
    if (slab(a) >= slab(b)) return;
    above[groups.find(a)].insert(groups.find(b));
    below[groups.find(b)].insert(groups.find(a));
  });
  for (const auto& [piece, next] : above) {
    if (next.size() == 1 && below[*next.begin()].size() == 1) groups.join(piece, *next.begin());
  }
  absorb_slivers(graph, groups, most_regions);

  std::vector<EdgeId> by_height(graph.edge_count());
  std::iota(by_height.begin(), by_height.end(), 0);
  std::stable_sort(by_height.begin(), by_height.end(), [&](EdgeId a, EdgeId b) { return slab(a) < slab(b); });
  std::map<int, int> numbers;
  std::vector<int> regions(graph.edge_count());
  for (const EdgeId strut : by_height)
    regions[strut] = numbers.emplace(groups.find(strut), numbers.size()).first->second;
  return regions;
}

Witness guide_for(PlanningRun& run) {
  const Problem& problem = run.problem();
  if (!problem.options.wireframe.regions) return find_guide(problem, [&] { run.poll(); });
  const std::vector<Move> bottom_up = bottom_up_order(problem);
  const std::vector<int> regions = reeb_regions(problem.graph, kMostRegions);
  const std::vector<int> order = RegionSearch(run, regions, bottom_up).best_order();
  std::vector<int> stages(regions.size());
  std::vector<double> keys(regions.size());
  for (std::size_t rank = 0; rank < bottom_up.size(); ++rank) {
    const EdgeId strut = bottom_up[rank].edge;
    stages[strut] = static_cast<int>(std::find(order.begin(), order.end(), regions[strut]) - order.begin());
    keys[strut] = stages[strut] + static_cast<double>(rank) / bottom_up.size();
  }
  std::string listed;
  for (const int region : order) listed += (listed.empty() ? "" : ", ") + std::to_string(region);
  run.add_note("Planned in " + counted(order.size(), "region") + ", numbered from the bed up, in the order " +
               listed + ".");
  Witness witness = find_witness(problem, grow_by_key(problem, keys));
  witness.stages = std::move(stages);
  return witness;
}

}  // namespace pathloom
