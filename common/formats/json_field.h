// Checked access to parsed JSON, with errors that name the field. The parser's header is heavy, so only
// the JSON readers include this one.
#pragma once

#include <nlohmann/json.hpp>

#include "common/formats/plan_json.h"

namespace pathloom {

// Throws InputError with the line and the cause, also past the limit on nesting.
Json parse_json(std::string_view bytes);

// A value and the way to it. It must not outlive the value.
class JsonField {
 public:
  explicit JsonField(const Json& value, std::string path = "") : value_(&value), path_(std::move(path)) {}

  const Json& json() const { return *value_; }
  bool has(const std::string& key) const;  // and it is not null
  JsonField operator[](const std::string& key) const;
  JsonField item(std::size_t index) const;
  std::size_t size() const;  // of a list
  std::vector<std::string> keys() const;

  double number() const;
  double positive() const;
  bool flag() const;  // true, false, 1 or 0
  const std::string& text() const;
  // A whole number from 0 to count - 1.
  int index(std::size_t count) const;
  // Lists whose length is a multiple of `group`.
  std::vector<double> numbers(std::size_t group = 1) const;
  std::vector<int> indices(std::size_t count, std::size_t group = 1) const;

  [[noreturn]] void refuse(const std::string& fault) const;

 private:
  const Json* value_;
  std::string path_;
};

}  // namespace pathloom
