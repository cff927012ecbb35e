// One reader for each format. Each throws InputError with the place in the file and the cause.
#pragma once

#include <string_view>

#include "common/model/shape.h"

namespace pathloom {

Shape read_obj(std::string_view bytes);

// A frame of the robotic-extrusion benchmark.
Shape read_frame_json(std::string_view bytes);

}  // namespace pathloom
