// From what a reader found to what a planner needs, as the import options ask.
#pragma once

#include "common/formats/import_options.h"
#include "common/model/shape.h"
#include "common/model/slicing.h"

namespace pathloom {

// Both add the shape's own warnings first.
Model prepare_model(Shape shape, const ImportOptions& options, Warnings& warnings);
LayerStack prepare_layers(Shape shape, const ImportOptions& options, Warnings& warnings);

}  // namespace pathloom
