// Files for a powder bed, from the plan of one layer or of a whole part.
#pragma once

#include "common/model/scanned_layer.h"
#include "server/machines/programs/program.h"

namespace pathloom::machines {

struct ScanJob {
  std::string name;
  MetalOptions laser;
  double pitch_mm = 0;
  std::vector<ScannedLayer> layers;
};

ScanJob scan_job_of(const Plan& plan, const Problem& problem, const Profile& profile);
// Nothing unless the text is what `pathloom part` saves. Throws InputError if it is that, but damaged.
std::optional<ScanJob> read_part_job(std::string_view json);

// Throws NoPlanError if the job passes a limit of the machine.
Program scan_program(ScanJob job, const Profile& profile, const std::string& format);

// Every path of a layer in the order of scanning. A contour repeats its first point.
std::vector<std::vector<Vec3>> scan_paths(const ScannedLayer& layer);

std::string write_ascii_cli(const ScanJob& job);
std::string write_binary_cli(const ScanJob& job);
std::string write_ovf(const ScanJob& job, const ScannerSettings& scanner);
std::string write_3dthesis_path(const ScanJob& job);

}  // namespace pathloom::machines
