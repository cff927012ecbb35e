// The small languages within SVG's attributes. All throw InputError, quoting the place.
#pragma once

#include "common/formats/pen.h"

namespace pathloom {

std::vector<double> parse_svg_numbers(std::string_view text);
// In pixels, at 96 to the inch. A percentage is of `whole`.
double parse_svg_length(std::string_view text, double whole);
Transform parse_svg_transform(std::string_view text);
// `close_all` ends each subpath as filling does.
void draw_svg_path(std::string_view data, bool close_all, Pen& pen);

}  // namespace pathloom
