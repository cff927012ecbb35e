// Scales that read the same with any common colour blindness: each rises steadily in lightness.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace pathloom {

using Rgb = std::uint32_t;  // 0xRRGGBB, in sRGB

// Evenly spaced stops of "viridis", "plasma" or "pair" (Okabe and Ito's blue and orange).
// Throws InputError for any other name.
std::span<const Rgb> colour_stops(std::string_view scale);

Rgb mix(Rgb from, Rgb to, double share);
// Values beyond the range take its ends' colours.
Rgb colour_at(std::span<const Rgb> stops, double value, double low, double high);

}  // namespace pathloom
