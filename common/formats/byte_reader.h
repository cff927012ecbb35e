// Checked reading of binary files.
#pragma once

#include <cstring>
#include <string_view>

#include "common/formats/text_input.h"

namespace pathloom {

class ByteReader {
 public:
  explicit ByteReader(std::string_view bytes, bool big_endian = false)
      : bytes_(bytes), big_endian_(big_endian) {}

  std::size_t position() const { return position_; }
  std::size_t left() const { return bytes_.size() - position_; }
  void seek(std::uint64_t position) {
    position_ = 0;
    take(position);
  }

  // Throws InputError if the file ends first.
  std::string_view take(std::uint64_t count) {
    if (count > left()) throw InputError("the file ends too soon; is it cut off?");
    position_ += count;
    return bytes_.substr(position_ - count, count);
  }

  // Both targets are little-endian.
  template <typename Number>
  Number read() {
    std::array<char, sizeof(Number)> raw{};
    take(raw.size()).copy(raw.data(), raw.size());
    if (big_endian_) std::reverse(raw.begin(), raw.end());
    Number value{};
    std::memcpy(&value, raw.data(), raw.size());
    return value;
  }

  // Runs `read`, and puts the position before the message of an InputError.
  template <typename Read>
  auto naming_position(const Read& read) {
    return with_place([this] { return "byte " + std::to_string(position_); }, read);
  }

 private:
  std::string_view bytes_;
  bool big_endian_;
  std::size_t position_ = 0;
};

// The checksum of ZIP and PNG.
inline std::uint32_t crc32_of(std::string_view bytes) {
  static constexpr auto kTable = [] {
    std::array<std::uint32_t, 256> table{};
    for (std::uint32_t i = 0; i < table.size(); ++i) {
      table[i] = i;
      for (int bit = 0; bit < 8; ++bit) table[i] = table[i] >> 1 ^ (table[i] & 1 ? 0xedb88320 : 0);
    }
    return table;
  }();
  std::uint32_t crc = ~0U;
  for (const char byte : bytes) crc = kTable[(crc ^ static_cast<unsigned char>(byte)) & 0xff] ^ crc >> 8;
  return ~crc;
}

inline void check_crc32([[maybe_unused]] std::string_view bytes, [[maybe_unused]] std::uint32_t stated) {
#ifndef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION  // a fuzzer would never get past it
  if (crc32_of(bytes) != stated) throw InputError("a checksum is wrong: the file is damaged");
#endif
}

}  // namespace pathloom
