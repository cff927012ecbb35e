#include "wasm/scene/camera.h"

namespace pathloom {
namespace {

Vec3 read_vector(const val& v) { return {v["x"].as<double>(), v["y"].as<double>(), v["z"].as<double>()}; }
void write_vector(const val& v, Vec3 value) { v.call<void>("set", value.x, value.y, value.z); }

Vec3 toward_viewer(const Pose& pose) {
  // Just short of the poles, where the azimuth would be lost.
  const double azimuth = radians(pose.azimuth_deg),
               elevation = radians(std::clamp(pose.elevation_deg, -89.99, 89.99));
  return {std::sin(azimuth) * std::cos(elevation), -std::cos(azimuth) * std::cos(elevation),
          std::sin(elevation)};
}

}  // namespace

Camera::Camera(const val& three, const val& canvas)
    : camera_(three["OrthographicCamera"].new_()), controls_(val::null()) {
  write_vector(camera_["up"], kUp);
  controls_ = three["OrbitControls"].new_(camera_, canvas);
  controls_.set("zoomToCursor", true);
  set_pose({});
}

void Camera::resize(double width_px, double height_px) {
  width_px_ = std::max(width_px, 1.0);
  height_px_ = std::max(height_px, 1.0);
  const double shorter_px = std::min(width_px_, height_px_);
  camera_.set("right", width_px_ / shorter_px / 2);
  camera_.set("left", -width_px_ / shorter_px / 2);
  camera_.set("top", height_px_ / shorter_px / 2);
  camera_.set("bottom", -height_px_ / shorter_px / 2);
  camera_.call<void>("updateProjectionMatrix");
}

void Camera::set_reach(double reach_mm) {
  reach_mm_ = reach_mm;
  camera_.set("near", 0);
  camera_.set("far", 2 * reach_mm);
  controls_.set("minZoom", 0.2 / reach_mm);
  controls_.set("maxZoom", 1e5 / reach_mm);
  set_pose(pose());
}

Pose Camera::pose() const {
  const Vec3 target = read_vector(controls_["target"]), back = read_vector(camera_["position"]) - target;
  return {target, degrees(std::atan2(back.x, -back.y)),
          degrees(std::atan2(back.z, std::hypot(back.x, back.y))), 1 / camera_["zoom"].as<double>()};
}

void Camera::set_pose(const Pose& pose) {
  write_vector(controls_["target"], pose.target);
  write_vector(camera_["position"], pose.target + toward_viewer(pose) * reach_mm_);
  camera_.set("zoom", 1 / pose.span_mm);
  camera_.call<void>("updateProjectionMatrix");
  controls_.call<void>("update");
}

void Camera::fit(const std::vector<Vec3>& points, double least_span_mm) {
  constexpr double kMargin = 1.24;
  if (points.empty()) return;
  const Projection view = projection();
  Box seen;
  for (const Vec3& p : points) seen.add({dot(p, view.right), dot(p, view.up), dot(p, view.toward_viewer())});
  Pose fitted = pose();
  fitted.target =
      view.right * seen.centre().x + view.up * seen.centre().y + view.toward_viewer() * seen.centre().z;
  const double mm_per_px = std::max(seen.size().x / width_px_, seen.size().y / height_px_);
  fitted.span_mm = std::max(kMargin * mm_per_px * std::min(width_px_, height_px_), least_span_mm);
  set_pose(fitted);
}

Projection Camera::projection() const {
  const Pose now = pose();
  const Vec3 back = toward_viewer(now), right = normalized(cross(kUp, back));
  return {now.target, right, cross(back, right), now.span_mm / std::min(width_px_, height_px_)};
}

}  // namespace pathloom
