// The sag that a print has in store: what the witness's hard steps would come to, now that some struts have
// been printed before their turn. Such a strut may be harmless at once, and yet weigh on an overhang that has
// still to be built. A step is "hard" if it has the most sag of its stretch of the witness, and at least half
// the most of all.
#pragma once

#include <deque>

#include "common/process/wireframe/forecast.h"
#include "common/process/wireframe/growing_frame.h"

namespace pathloom {

class SagInStore {
 public:
  struct HardStep {
    int rank = kNone;
    double sag_mm = 0;
  };
  struct Burden {
    double before_mm = 0, after_mm = 0;
  };

  // Takes in the struts that were printed since the last call. The forecasts are of the frame's witness.
  void catch_up(const GrowingFrame& frame, std::span<const Forecast> forecasts);

  // Of those that come soon. Its rank is kNone if none does.
  HardStep hardest_step() const;
  // What the frame's last tried strut does to the hardest step that it overtakes; zeros if there is none.
  Burden burden_of_tried(const GrowingFrame& frame);

 private:
  // The frame as it will stand after a hard step: the witness up to there, and all that is printed.
  struct Scout {
    HardStep step;
    FrontFea fea;
  };

  void send_scout(const GrowingFrame& frame, int rank);
  // Its place in scouts_, or kNone.
  int hardest_scout_before(int rank) const;

  std::deque<Scout> scouts_;  // by rising rank
  std::size_t printed_seen_ = 0;
  int ranks_scouted_ = 0;
};

}  // namespace pathloom
