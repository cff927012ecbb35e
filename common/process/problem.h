// A model with its process and options: checked, and with everything that the rules derive from them.
#pragma once

#include <string_view>

#include "common/model/cell_grid.h"
#include "common/model/graph.h"
#include "common/options/plan_options.h"
#include "common/physics/head.h"
#include "common/physics/statics.h"

namespace pathloom {

enum class Process { kWireframe, kCcf, kLpbf };

std::string process_name(Process process);
// Throws InputError for any name but wireframe, ccf and lpbf.
Process parse_process(std::string_view name);
// No edges: metal. Level: fibre. Otherwise a wire frame.
Process guess_process(const Model& model);

// How often the fibre may run along an edge.
struct PassRange {
  int least = 1, most = 2;
};

struct Problem {
  Process process = Process::kWireframe;
  PlanOptions options;  // with `process` named
  Graph graph;          // the model's nodes and edges under the same ids; for metal, its grid's edges
  std::vector<Triangle> triangles;

  // Wire frame only.
  std::vector<bool> grounded;
  double bed_z = 0;
  StrutMaterial material;
  HeadShape head;
  Frame frame() const { return {graph, grounded, material}; }
  double max_tilt_deg() const { return options.wireframe.fixed_head ? 0 : options.wireframe.max_tilt_deg; }

  std::vector<PassRange> passes;  // fibre only, by edge
  CellGrid grid;                  // metal only
};

// Throws InputError if one is out of range.
void check_options(PlanOptions options);

// Throws InputError if an option is out of range, or the model does not suit the process.
Problem make_problem(const Model& model, const PlanOptions& options);

}  // namespace pathloom
