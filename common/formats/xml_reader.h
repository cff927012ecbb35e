// Steps through the tags of an XML document without building a tree. Text between tags is skipped, and
// entities are left as they are: the attributes that matter hold numbers.
#pragma once

#include <optional>
#include <string_view>
#include <utility>
#include <vector>

namespace pathloom {

// Names come without their namespace prefix.
struct XmlTag {
  std::string_view name;
  bool prefixed = false;
  bool closes = false;  // <a/> gives an opening and a closing tag
  std::vector<std::pair<std::string_view, std::string_view>> attributes;

  std::optional<std::string_view> find(std::string_view attribute) const;
  // Throws InputError if it is missing.
  std::string_view operator[](std::string_view attribute) const;
};

class XmlReader {
 public:
  // `text` must outlive the reader and its tags.
  explicit XmlReader(std::string_view text) : rest_(text) {}

  // Throws InputError if tags are malformed, do not match, or nest past the limit.
  bool next(XmlTag& tag);
  const int& line() const { return line_; }

 private:
  std::string_view advance(std::size_t count);
  std::string_view advance_past(std::string_view end);
  std::string_view take_name();
  void skip_spaces();
  void skip_declaration();
  void read_attributes(XmlTag& tag);

  std::string_view rest_;
  std::vector<std::string_view> open_;
  bool close_next_ = false;
  int line_ = 1;
};

}  // namespace pathloom
