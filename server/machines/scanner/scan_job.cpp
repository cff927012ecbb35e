#include "server/machines/scanner/scan_job.h"

#include "common/base/errors.h"
#include "common/base/text.h"
#include "server/machines/programs/placement.h"
#include "server/planning/lpbf/hatch_ends.h"
#include "server/planning/lpbf/part_powers.h"

namespace pathloom::machines {
namespace {

void check_laser(const MetalOptions& laser, const ScannerSettings& scanner) {
  if (laser.laser_power_w > scanner.max_power_w) {
    throw NoPlanError(
        strprintf("the plan needs %g W, but max-power is %g", laser.laser_power_w, scanner.max_power_w));
  }
  const double speed_mm_s = std::max(laser.scan_speed_mm_s, laser.jump_speed_mm_s);
  if (speed_mm_s > scanner.max_scan_speed_mm_s) {
    throw NoPlanError(strprintf("the plan needs %g mm/s, but max-scan-speed is %g", speed_mm_s,
                                scanner.max_scan_speed_mm_s));
  }
}

// What must be known of all the layers before the first is written.
class ScanSurvey {
 public:
  ScanSurvey(const ScanJob& job, double turn_deg) : job_(job), outermost_(turn_deg) {}

  void add(const std::vector<LaserVector>& vectors, double z_mm) {
    const MetalOptions& laser = job_.laser;
    const double height_mm = z_mm - std::exchange(last_z_, z_mm);
    std::optional<Vec3> at;
    for (const LaserVector& vector : vectors) {
      if (at && vector.follows_jump)
        time_s_ += laser.jump_delay_ms / 1e3 + distance(*at, vector.from) / laser.jump_speed_mm_s;
      for (const Vec3& point : {vector.from, vector.to}) outermost_.add(point + kUp * z_mm);
      at = vector.to;
      lit_mm_ += vector.length_mm();
      time_s_ += vector.length_mm() / vector.speed_mm_s;
      energy_j_ += vector.power_w * vector.length_mm() / vector.speed_mm_s;
      volume_mm3_ += vector.length_mm() * job_.pitch_mm * height_mm;
      greatest_.laser_power_w = std::max(greatest_.laser_power_w, vector.power_w);
      greatest_.scan_speed_mm_s = std::max(greatest_.scan_speed_mm_s, vector.speed_mm_s);
    }
    vectors_ += static_cast<double>(vectors.size());
  }

  const std::vector<Vec3>& outermost() const { return outermost_.points(); }
  // The laser's settings, with the greatest power and speed of any vector.
  const MetalOptions& greatest() const { return greatest_; }

  Figures figures() const {
    return {{"time_s", time_s_},
            {"moves", vectors_},
            {"layers", static_cast<double>(job_.layer_count)},
            {"scan_length_mm", lit_mm_},
            {"energy_j", energy_j_},
            {"mass_g", volume_mm3_ * job_.laser.density_kg_m3 * 1e-6}};
  }

 private:
  const ScanJob& job_;
  OutermostPoints outermost_;
  MetalOptions greatest_ = job_.laser;
  double vectors_ = 0, lit_mm_ = 0, time_s_ = 0, energy_j_ = 0, volume_mm3_ = 0, last_z_ = 0;
};

std::vector<LaserVector> at_constant_power(const ScannedLayer& layer, const Beam& beam) {
  PowerPlanner powers(beam, std::nullopt, beam.metal.laser_power_w);
  const auto rule = [&](ScanKind kind) {
    return ScanRule{.kind = kind, .speed_mm_s = beam.metal.scan_speed_mm_s};
  };
  for (const Track& support : layer.tracks) powers.scan(support.points, rule(ScanKind::kSupport));
  for (const Path& hatch : layer.hatches) powers.scan(hatch, rule(ScanKind::kCore));
  for (const Loop& contour : layer.contours) powers.scan(closed_path(contour), rule(ScanKind::kContour));
  return powers.heat().vectors();
}

// CLI has no place for powers, so the operator is told the one that comes nearest.
void advise_on_cli(const ScanJob& job, const std::vector<double>& heights_mm, Program& program) {
  double power_w = job.laser.laser_power_w;
  if (job.powered) {
    double energy = 0, length_mm = 0;
    for (const LaserVector& vector : job.powered(job.layer_count / 2, heights_mm[job.layer_count / 2])()) {
      if (vector.kind == ScanKind::kSupport) continue;
      energy += vector.power_w * vector.length_mm();
      length_mm += vector.length_mm();
    }
    if (length_mm > 0) power_w = std::round(energy / length_mm);
    program.warnings.emplace_back(
        "CLI cannot carry the power of each vector, nor tell supports and skins from the core; .ovf can");
  }
  program.notes.push_back(
      strprintf("CLI holds no laser settings: set %g W and %g mm/s on the machine, and keep it from "
                "reordering the vectors.",
                power_w, job.laser.scan_speed_mm_s));
}

// A part need not stand at z = 0 in its file, but its first layer lies on the plate.
void stand_on_plate(ScanJob& job, const ScannerSettings& scanner, const StopCheck& should_stop) {
  const double first_z = job.layer(0).z_mm;
  const double drop_mm =
      first_z - (job.layer_count > 1 ? job.layer(1).z_mm - first_z : scanner.layer_thickness_mm);
  job.layer = [stored = job.layer, drop_mm, pitch_mm = job.pitch_mm, should_stop](int index) {
    if (should_stop && should_stop()) throw Cancelled();
    ScannedLayer layer = stored(index);
    layer.z_mm -= drop_mm;
    stretch_spots(layer, pitch_mm);
    return layer;
  };
}

void move_into_place(ScanJob& job, const Transform& placement) {
  job.layer = [unplaced = job.layer, placement](int index) {
    ScannedLayer layer = unplaced(index);
    for (auto* paths : {&layer.hatches, &layer.contours}) {
      for (std::vector<Vec3>& path : *paths)
        std::transform(path.begin(), path.end(), path.begin(), placement);
    }
    for (Track& support : layer.tracks)
      std::transform(support.points.begin(), support.points.end(), support.points.begin(), placement);
    return layer;
  };
  job.vectors = [unplaced = job.vectors, placement](int index) {
    std::vector<LaserVector> vectors = unplaced(index);
    for (LaserVector& vector : vectors) {
      vector.from = placement(vector.from);
      vector.to = placement(vector.to);
    }
    return vectors;
  };
}

void write_scan_file(const ScanJob& job, const ScannerSettings& scanner, ScanFormat format,
                     const ByteSink& write) {
  switch (format) {
    case ScanFormat::kCli:
      return (scanner.cli_encoding() == CliEncoding::kBinary ? write_binary_cli : write_ascii_cli)(job,
                                                                                                   write);
    case ScanFormat::kOvf:
      return write_ovf(job, scanner, write);
    case ScanFormat::kThesis:
      return write_3dthesis_path(job, scanner, write);
  }
}

}  // namespace

ScanJob scan_job_of(const Plan& plan, const Problem& problem, const Profile& profile) {
  const ScannedLayer layer{.z_mm = profile.own<ScannerSettings>().layer_thickness_mm,
                           .hatches = stroke_paths(problem, plan.strokes)};
  ScanJob job{program_label(plan.model.name) + " - ONE LAYER", problem.options.lpbf, problem.grid.pitch_mm(),
              1, [layer](int /*index*/) { return ScannedLayer(layer); }};
  if (const MeltOptions melt = melt_options(problem.options); melt.depth_mm > 0) {
    const Beam beam{job.laser, job.pitch_mm};
    PowerPlanner powers(beam, melt.depth_mm, melt.most_power_w);
    for (const Path& hatch : layer.hatches)
      powers.scan(hatch, {.solid_mm = melt.solid_mm(), .speed_mm_s = job.laser.scan_speed_mm_s});
    job.powered = [vectors = powers.heat().vectors()](int /*index*/, double /*height_mm*/) {
      return [vectors] { return vectors; };
    };
  }
  return job;
}

ScanJob scan_job_of(const std::shared_ptr<PartFile>& part) {
  ScanJob job{program_label(part->name()), part->options().lpbf, part->pitch_mm(), part->layer_count(),
              [part, pitch_mm = part->pitch_mm()](int index) {
                ScannedLayer layer = part->layer(index);
                layer.hatches = hatches_to_scan(layer, pitch_mm);
                return layer;
              }};
  // A file of version 1 does not show what lies beneath a layer, and keeps the one power that it was planned
  // for.
  if (!part->has_outlines()) return job;
  const auto powers = std::make_shared<PartPowers>(settings_in(*part), job.layer_count,
                                                   [part](int index) { return part->layer(index).outline; });
  job.powered = [part, powers](int index, double height_mm) {
    return [powers, height_mm, layer = part->layer(index), beneath = powers->substrate_of(index, height_mm)] {
      return powers->scan(layer, height_mm, beneath).vectors();
    };
  };
  return job;
}

void check_scan(const ScannedLayer& layer, const MetalOptions& laser, const Profile& profile) {
  check_laser(laser, profile.own<ScannerSettings>());
  // Turned, a part may fit where its box would not.
  if (std::fmod(profile.placement.turn_deg, 90) != 0) return;
  std::vector<Vec3> points = layer.contours.at(0);
  for (Vec3& point : points) point.z = layer.z_mm;
  Program unused;
  place_on_bed(points, profile.bed, profile.placement, unused);
}

Program scan_program(ScanJob job, const Profile& profile, ScanFormat format, const StopCheck& should_stop) {
  const auto& scanner = profile.own<ScannerSettings>();
  check_laser(job.laser, scanner);
  stand_on_plate(job, scanner, should_stop);
  std::vector<double> tops_mm, heights_mm;
  for (int index = 0; index < job.layer_count; ++index) {
    const double below_mm = index > 0 ? tops_mm.back() : 0;
    tops_mm.push_back(job.layer(index).z_mm);
    if (tops_mm.back() <= below_mm)
      throw InputError(strprintf("layer %d must be above the layer before", std::max(index, 1)));
    heights_mm.push_back(tops_mm.back() - below_mm);
  }
  if (job.powered && format != ScanFormat::kCli) {
    const auto spool = std::make_shared<VectorSpool>(job.layer_count, [&](int index) {
      if (should_stop && should_stop()) throw Cancelled();
      return job.powered(index, heights_mm[index]);
    });
    job.vectors = [spool](int index) { return spool->layer(index); };
  } else {
    job.vectors = [job](int index) { return at_constant_power(job.layer(index), {job.laser, job.pitch_mm}); };
  }
  ScanSurvey survey(job, profile.placement.turn_deg);
  for (int index = 0; index < job.layer_count; ++index) survey.add(job.vectors(index), tops_mm[index]);
  if (const double power_w = survey.greatest().laser_power_w; power_w > scanner.max_power_w) {
    throw NoPlanError(
        strprintf("a vector needs %g W, but the machine's max-power is %g; plan with --max-power %g", power_w,
                  scanner.max_power_w, scanner.max_power_w));
  }
  check_laser(survey.greatest(), scanner);
  if (survey.outermost().empty()) throw InputError("the part has nothing to scan");

  Program program{.figures = survey.figures()};
  place_on_bed(survey.outermost(), profile.bed, profile.placement, program);
  move_into_place(job, program.placement);
  for (const Vec3& point : survey.outermost()) job.extent.add(program.placement(point));
  job.extent.low.z = 0;
  if (format == ScanFormat::kCli) advise_on_cli(job, heights_mm, program);
  program.stream = [job, scanner, format](const ByteSink& write) {
    write_scan_file(job, scanner, format, write);
  };
  return program;
}

}  // namespace pathloom::machines
