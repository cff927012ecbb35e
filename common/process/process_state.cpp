#include "common/process/process_state.h"

#include "common/process/ccf/fibre_state.h"
#include "common/process/lpbf/metal_state.h"
#include "common/process/wireframe/wireframe_state.h"

namespace pathloom {

std::unique_ptr<ProcessState> start_process(const Problem& problem, std::uint64_t seed) {
  if (problem.process == Process::kCcf) return start_fibre(problem, seed);
  if (problem.process == Process::kLpbf) return start_metal(problem, seed);
  return start_wireframe(problem, seed, find_witness(problem, nearest_first_order(problem)));
}

}  // namespace pathloom
