// The members of a ZIP or ZIP64 archive held in memory, stored or deflated.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>

namespace pathloom {

// Names are compared without case and without a leading slash, as 3MF's packaging asks.
class ZipArchive {
 public:
  // `bytes` must outlive the archive. Throws InputError if its directory is damaged.
  explicit ZipArchive(std::string_view bytes);

  static std::string plain_name(std::string_view name);
  bool has(std::string_view name) const { return members_.contains(plain_name(name)); }
  // Throws InputError if the member is missing or damaged, or if all that was unpacked passes the limit.
  std::string unpack(std::string_view name);

 private:
  struct Member {
    std::uint16_t flags = 0, method = 0;
    std::uint32_t crc = 0;
    std::uint64_t packed_size = 0, size = 0, offset = 0;
  };

  std::string_view bytes_;
  std::map<std::string, Member> members_;
  double unpacked_bytes_ = 0;
};

}  // namespace pathloom
