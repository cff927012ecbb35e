// Plain values across the boundary with JavaScript.
#pragma once

#include <emscripten/val.h>

#include <string>
#include <vector>

#include "common/model/vec3.h"

namespace pathloom {

using emscripten::val;

// Valid only until the heap next grows.
template <typename Number>
val borrowed_array(const std::vector<Number>& numbers) {
  return val(emscripten::typed_memory_view(numbers.size(), numbers.data()));
}

template <typename Number>
val typed_array(const std::vector<Number>& numbers) {
  return borrowed_array(numbers).template call<val>("slice");
}

// From an array or a typed array; null and undefined give none.
template <typename Number>
std::vector<Number> numbers_of(const val& array) {
  if (array.isNull() || array.isUndefined()) return {};
  std::vector<Number> numbers(array["length"].as<std::size_t>());
  borrowed_array(numbers).template call<void>("set", array);
  return numbers;
}

inline Vec3 vec3_of(const val& array) {
  return {array[0].as<double>(), array[1].as<double>(), array[2].as<double>()};
}

inline val array_of(Vec3 point) { return val::array(std::vector<double>{point.x, point.y, point.z}); }

inline val js_from_json(const std::string& text) { return val::global("JSON").call<val>("parse", text); }

}  // namespace pathloom
