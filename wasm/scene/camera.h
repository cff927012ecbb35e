// A parallel projection with z up, under Three.js's orbit controls.
#pragma once

#include "common/editing/picking.h"
#include "wasm/js_values.h"

namespace pathloom {

// Independent of the window's size, so that a link shows the same on another screen.
struct Pose {
  Vec3 target;
  double azimuth_deg = 0;    // 0 looks from the front, along +y
  double elevation_deg = 0;  // 90 looks down
  double span_mm = 100;      // across the view's shorter side
};

class Camera {
 public:
  Camera(const val& three, const val& canvas);
  ~Camera() { controls_.call<void>("dispose"); }
  Camera(const Camera&) = delete;
  Camera& operator=(const Camera&) = delete;

  const val& object() const { return camera_; }
  const val& controls() const { return controls_; }
  void resize(double width_px, double height_px);
  // Keeps whatever lies within `reach_mm` of the target between the clipping planes.
  void set_reach(double reach_mm);

  Pose pose() const;
  void set_pose(const Pose& pose);
  // Keeps the direction of view.
  void fit(const std::vector<Vec3>& points, double least_span_mm);

  Projection projection() const;
  // To and from CSS pixels, measured from the top left corner.
  Pixel from_css(double x, double y) const { return {x - width_px_ / 2, height_px_ / 2 - y}; }
  Pixel to_css(Pixel pixel) const { return {pixel.x + width_px_ / 2, height_px_ / 2 - pixel.y}; }

 private:
  val camera_, controls_;
  double width_px_ = 1, height_px_ = 1, reach_mm_ = 1000;
};

}  // namespace pathloom
