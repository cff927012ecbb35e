// arm_audit SCRIPT [BED_Z_MM]: counts the collisions of a wire frame's UR5e program, independently.
#include <cstdio>

#include "server/system/files.h"
#include "tests/machines/support/script_audit.h"

int main(int argc, char** argv) try {
  if (argc < 2) throw std::invalid_argument("usage: arm_audit SCRIPT [BED_Z_MM]");
  const auto audit =
      pathloom::test::audit_script(pathloom::read_file(argv[1]), argc > 2 ? std::stod(argv[2]) : 10);
  std::printf(
      "%zu struts, %d straight moves: %d head and %d arm collisions, %d with a pose out of reach; least gap "
      "%.1f mm; joints up to %.0f° and %.0f°/s\n",
      audit.struts.size(), audit.moves, audit.head_collisions, audit.arm_collisions, audit.lost_poses,
      audit.least_arm_gap_mm, audit.largest_joint_deg, audit.fastest_joint_deg_s);
  return audit.head_collisions + audit.arm_collisions + audit.lost_poses == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
