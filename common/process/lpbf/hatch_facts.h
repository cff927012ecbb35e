// What a trained network is told about a move of the beam, and about the hatches that it could jump to.
// It follows a scan as lumps of heat, and so also has a quick estimate of the scan's cost.
#pragma once

#include "common/model/random.h"
#include "common/process/choice_table.h"
#include "common/process/lpbf/heat_lumps.h"
#include "common/process/lpbf/scan.h"
#include "common/process/lpbf/toolpath_follower.h"

namespace pathloom {

class HatchFacts {
 public:
  static const FactNames& names();

  // The problem must outlive it.
  explicit HatchFacts(const Problem& problem);

  // Takes in the cells that the toolpath has gained since the last call.
  void follow(const Toolpath& toolpath);
  // `melted` counts tried moves too. `before` is the stroke's cell before `at`, or kNone.
  void add_moves(ChoiceTable& table, NodeId before, NodeId at, const std::vector<bool>& melted) const;
  // Both ends of a sample of the open hatches.
  void add_jumps(ChoiceTable& table, std::uint64_t seed, const std::vector<bool>& melted);
  double cost_so_far();

 private:
  // The cells from `first` to `last`, along a row or a column.
  struct Stretch {
    NodeId first = kNone, last = kNone;
    int cells = 0;
    double middle_s = 0;
  };
  // How many cells each square of a coarse grid has, and how many of them are yet to melt.
  struct Census {
    int side = 1, columns = 0;
    std::vector<int> cells, left;

    int square_of(Cell cell) const { return (cell.row / side + 1) * columns + cell.column / side + 1; }
  };
  struct Surroundings {
    double share_left = 0, density_left = 0, density = 0;
  };
  // A hatch that could come next, and its preheat now and after two waits.
  struct Offer {
    Stretch stretch;
    double now_k = 0, soon_k = 0, later_k = 0;
  };
  struct Preheat {
    double mean_k = 0, cells = 0;
  };

  void melt(NodeId node, bool starts_stroke);
  void close_stretch();
  // Its place in the direction across the hatches.
  double across_mm(const Stretch& stretch) const;
  HeatLump lump_of(const Stretch& stretch) const;
  double preheat_k(const Stretch& stretch, double later_s) const;
  Stretch open_stretch(int hatch, const std::vector<bool>& melted) const;
  Surroundings surroundings(const Census& census, const Stretch& stretch) const;
  std::vector<Offer> draw_offers(Random random, const std::vector<bool>& melted);
  std::array<double, 5> stride_facts(const Stretch& stretch, double lowest_mm, double highest_mm) const;

  const Problem* problem_;
  HeatLaw law_;
  ScanBudget budget_;
  double dwell_s_, mean_hatch_cells_ = 0, mean_jump_s_ = 0;
  std::vector<double> own_trail_k_;  // by a stretch's cells: the preheat that they give each other, summed
  Toolpath hatches_;
  bool is_along_rows_ = true;
  std::vector<int> hatch_of_, cells_left_, open_hatches_;
  std::array<Census, 3> censuses_;

  ToolpathFollower follower_;
  std::size_t strokes_seen_ = 0;
  int melted_count_ = 0;
  NodeId position_ = kNone;
  double now_s_ = 0, heat_sum_k_ = 0;
  Stretch stretch_;                // the one being melted
  std::array<Stretch, 3> last_;    // those before it, the latest first
  std::vector<LumpBlock> recent_;  // a ring of the last stretches
  std::vector<Preheat> preheats_;  // of every stretch
};

}  // namespace pathloom
