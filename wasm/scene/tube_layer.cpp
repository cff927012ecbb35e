#include "wasm/scene/tube_layer.h"

namespace pathloom {
namespace {

// `corner` is (which end, which side, thickness / 4).
constexpr const char* kTubeVertexShader = R"(
attribute vec3 other;
attribute vec4 corner, tint;
uniform float radius_mm, least_radius_px, lift, haze, mm_per_px, model_radius_mm, lowest_z, highest_z;
uniform vec3 model_centre;
varying vec4 v_tint;
varying vec2 v_place, v_along;
varying float v_length, v_haze, v_radius_px;
void main() {
  vec3 here = (modelViewMatrix * vec4(position, 1.0)).xyz;
  vec2 span = (modelViewMatrix * vec4(other - position, 0.0)).xy;
  vec2 signs = corner.xy * 2.0 - 1.0;
  float base = max(radius_mm, least_radius_px * mm_per_px), radius = base * corner.z * 4.0;
  v_length = length(span) / radius;
  v_along = v_length > 1e-3 ? -signs.x * normalize(span) : vec2(1.0, 0.0);
  v_place = vec2(signs.x + corner.x * v_length, signs.y);
  v_radius_px = radius / mm_per_px;
  v_tint = tint;
  float behind = (modelViewMatrix * vec4(model_centre, 1.0)).z - here.z;
  v_haze = haze * smoothstep(-0.35, 0.6, behind / model_radius_mm);
  here += vec3((v_along * signs.x + vec2(-v_along.y, v_along.x) * signs.y) * radius, lift * base);
  bool cut = min(position.z, other.z) > highest_z || max(position.z, other.z) < lowest_z;
  gl_Position = cut ? vec4(2.0, 2.0, 2.0, 1.0) : projectionMatrix * vec4(here, 1.0);
})";

constexpr const char* kTubeFragmentShader = R"(
uniform float shading;
uniform vec3 background;
varying vec4 v_tint;
varying vec2 v_place, v_along;
varying float v_length, v_haze, v_radius_px;
void main() {
  vec2 off = vec2(v_place.x - clamp(v_place.x, 0.0, v_length), v_place.y);
  float out_by = length(off);
  float cover = off.x == 0.0 ? 1.0 : clamp((1.0 - out_by) * v_radius_px + 0.5, 0.0, 1.0);
  if (cover < 0.1) discard;
  vec3 normal = vec3(v_along * off.x + vec2(-v_along.y, v_along.x) * off.y, sqrt(max(1.0 - out_by * out_by, 0.0)));
  float lit = clamp(dot(normal, vec3(-0.3, 0.45, 0.84)), 0.0, 1.0);
  vec3 shaded = v_tint.rgb * (0.58 + 0.48 * lit) + 0.13 * pow(lit, 20.0);
  vec3 colour = mix(v_tint.rgb, shaded, shading * smoothstep(0.4, 1.6, v_radius_px));
  gl_FragColor = vec4(mix(colour, background, v_haze), v_tint.a * cover);
})";

}  // namespace

TubeLayer::TubeLayer(const Stage& stage, Depth depth)
    : MeshLayer(stage, kTubeVertexShader, kTubeFragmentShader, depth) {
  set({}, {});
}

void TubeLayer::set(const std::vector<Tube>& tubes, const TubeStyle& style) {
  std::vector<float> positions, others;
  std::vector<std::uint8_t> corners, tints;
  for (auto* numbers : {&positions, &others}) numbers->reserve(12 * tubes.size());
  for (auto* bytes : {&corners, &tints}) bytes->reserve(16 * tubes.size());
  for (const Tube& tube : tubes) {
    for (int corner = 0; corner < 4; ++corner) {
      const bool at_end = corner == 1 || corner == 2;
      push_point(positions, at_end ? tube.to : tube.from);
      push_point(others, at_end ? tube.from : tube.to);
      push_colour(tints, at_end ? tube.to_colour : tube.from_colour, tube.opacity);
      corners.push_back(at_end ? 255 : 0);
      corners.push_back(corner >= 2 ? 255 : 0);
      corners.push_back(std::lround(255 * std::min(tube.thickness / 4, 1.0)));
      corners.push_back(0);
    }
  }
  count_ = tubes.size();
  reserve(count_, 4);
  fill("position", borrowed_array(positions), 3);
  fill("other", borrowed_array(others), 3);
  fill("corner", borrowed_array(corners), 4);
  fill("tint", borrowed_array(tints), 4);
  show_first(count_);
  set_uniform("radius_mm", style.radius_mm);
  set_uniform("least_radius_px", style.least_radius_px);
  set_uniform("shading", style.shading);
  set_uniform("haze", style.haze);
  set_uniform("lift", style.lift);
}

}  // namespace pathloom
