#include "common/formats/json_field.h"

#include "common/formats/text_input.h"
#include "common/model/limits.h"

namespace pathloom {
namespace {

// Copying a value recurses, and an ordered object looks through all its keys for each new one.
void check_json_limits(std::string_view text) {
  constexpr std::size_t kMostKeys = 1000;
  std::vector<int> keys{0};
  bool in_string = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (c == '"') in_string = !in_string;
    if (in_string) {
      at += c == '\\';
    } else if (c == '[' || c == '{') {
      check_limit(keys.size(), kMostNesting, "levels of nesting");
      keys.push_back(0);
    } else if ((c == ']' || c == '}') && keys.size() > 1) {
      keys.pop_back();
    } else if (c == ':') {
      check_limit(++keys.back(), kMostKeys, "keys in one object");
    }
  }
}

bool is_index(const Json& value, std::size_t count) {
  if (!value.is_number()) return false;
  const double number = value.get<double>();
  return number >= 0 && number < static_cast<double>(count) && number == std::floor(number);
}

}  // namespace

Json parse_json(std::string_view bytes) {
  const std::string text = decode_text(bytes);
  check_json_limits(text);
  try {
    return Json::parse(text);
  } catch (const Json::exception& error) {
    // "[json.exception.parse_error.101] parse error at line 1, column 2: cause; last read: ..."
    std::string_view message = error.what();
    const std::size_t line = message.find("at line ");
    message.remove_prefix(line == std::string_view::npos ? message.find("] ") + 2 : line + 3);
    throw InputError(printable(message.substr(0, std::min<std::size_t>(message.find("; last read"), 200))));
  }
}

void JsonField::refuse(const std::string& fault) const {
  throw InputError((path_.empty() ? "the document" : "'" + printable(path_) + "'") + " " + fault);
}

bool JsonField::has(const std::string& key) const {
  return value_->contains(key) && !value_->at(key).is_null();
}

JsonField JsonField::operator[](const std::string& key) const {
  if (!value_->is_object()) refuse("must be an object");
  if (!value_->contains(key)) refuse("lacks '" + key + "'");
  return JsonField(value_->at(key), path_.empty() ? key : path_ + "." + key);
}

std::size_t JsonField::size() const {
  if (!value_->is_array()) refuse("must be a list");
  return value_->size();
}

JsonField JsonField::item(std::size_t index) const {
  if (index >= size()) refuse("must have at least " + counted(index + 1, "item"));
  return JsonField((*value_)[index], path_ + "[" + std::to_string(index) + "]");
}

std::vector<std::string> JsonField::keys() const {
  if (!value_->is_object()) refuse("must be an object");
  std::vector<std::string> names;
  for (const auto& member : value_->get_ref<const Json::object_t&>()) names.push_back(member.first);
  return names;
}

double JsonField::number() const {
  if (!value_->is_number()) refuse("must be a number");
  return value_->get<double>();
}

double JsonField::positive() const {
  if (number() <= 0) refuse("must be positive");
  return number();
}

bool JsonField::flag() const {
  if (value_->is_boolean()) return value_->get<bool>();
  if (!is_index(*value_, 2)) refuse("must be true or false");
  return number() == 1;
}

const std::string& JsonField::text() const {
  if (!value_->is_string()) refuse("must be text");
  return value_->get_ref<const std::string&>();
}

int JsonField::index(std::size_t count) const {
  if (!is_index(*value_, count)) {
    refuse(strprintf("is %.12g, but must be a whole number from 0 to %.0f", number(), count - 1.0));
  }
  return static_cast<int>(number());
}

std::vector<double> JsonField::numbers(std::size_t group) const {
  if (size() % group) refuse(strprintf("must hold a multiple of %zu numbers", group));
  std::vector<double> values;
  values.reserve(size());
  // Only a faulty item pays for its path.
  for (const Json& value : *value_) {
    values.push_back(value.is_number() ? value.get<double>() : item(values.size()).number());
  }
  return values;
}

std::vector<int> JsonField::indices(std::size_t count, std::size_t group) const {
  if (size() % group) refuse(strprintf("must hold a multiple of %zu numbers", group));
  std::vector<int> values;
  values.reserve(size());
  for (const Json& value : *value_) {
    values.push_back(is_index(value, count) ? value.get<int>() : item(values.size()).index(count));
  }
  return values;
}

}  // namespace pathloom
