#include "common/formats/zip_archive.h"

#include "common/formats/byte_reader.h"
#include "common/formats/stb_decoders.h"
#include "common/model/limits.h"

namespace pathloom {
namespace {

constexpr std::uint32_t kSeeZip64 = 0xffffffff;

// Moves to the first entry of the central directory, and returns how many there are.
std::uint64_t seek_directory(std::string_view bytes, ByteReader& reader) {
  constexpr std::size_t kLocatorBytes = 20;
  const std::size_t end = bytes.rfind("PK\5\6");
  if (end == std::string_view::npos) throw InputError("this is not a ZIP archive, or its end is cut off");
  std::uint64_t count = 0;
  if (end >= kLocatorBytes && bytes.substr(end - kLocatorBytes).starts_with("PK\6\7")) {
    reader.seek(end - kLocatorBytes + 8);
    reader.seek(reader.read<std::uint64_t>());
    reader.take(32);
    count = reader.read<std::uint64_t>();
    reader.take(8);
    reader.seek(reader.read<std::uint64_t>());
  } else {
    reader.seek(end + 10);
    count = reader.read<std::uint16_t>();
    reader.take(4);
    reader.seek(reader.read<std::uint32_t>());
  }
  return count;
}

}  // namespace

std::string ZipArchive::plain_name(std::string_view name) {
  std::string plain = lower_case(name);
  std::replace(plain.begin(), plain.end(), '\\', '/');
  return plain.erase(0, plain.find_first_not_of('/'));
}

ZipArchive::ZipArchive(std::string_view bytes) : bytes_(bytes) {
  ByteReader reader(bytes);
  for (std::uint64_t left = seek_directory(bytes, reader); left > 0; --left) {
    if (!reader.take(8).starts_with("PK\1\2")) throw InputError("the archive's directory is damaged");
    Member member{reader.read<std::uint16_t>(), reader.read<std::uint16_t>()};
    reader.take(4);
    member.crc = reader.read<std::uint32_t>();
    member.packed_size = reader.read<std::uint32_t>();
    member.size = reader.read<std::uint32_t>();
    const int name_size = reader.read<std::uint16_t>(), extra_size = reader.read<std::uint16_t>();
    const int comment_size = reader.read<std::uint16_t>();
    reader.take(8);
    member.offset = reader.read<std::uint32_t>();
    const std::string_view name = reader.take(name_size);
    for (ByteReader extras(reader.take(extra_size)); extras.left() >= 4;) {
      const bool zip64 = extras.read<std::uint16_t>() == 1;
      ByteReader extra(extras.take(extras.read<std::uint16_t>()));
      for (std::uint64_t* field : {&member.size, &member.packed_size, &member.offset}) {
        if (zip64 && *field == kSeeZip64) *field = extra.read<std::uint64_t>();
      }
    }
    reader.take(comment_size);
    members_[plain_name(name)] = member;
  }
}

std::string ZipArchive::unpack(std::string_view name) {
  constexpr int kStored = 0, kDeflated = 8;
  if (!has(name)) throw InputError("the archive has no such member");
  const Member& member = members_[plain_name(name)];
  if (member.flags & 1) throw InputError("it is encrypted");
  if (member.method != kStored && member.method != kDeflated) {
    throw InputError(strprintf("it is packed by method %d, but only deflate can be read", member.method));
  }
  check_limit(unpacked_bytes_ += static_cast<double>(member.size), kMostUnpackedBytes, "bytes to unpack");
  ByteReader reader(bytes_);
  reader.seek(member.offset);
  reader.take(26);
  const int name_size = reader.read<std::uint16_t>();
  reader.take(name_size + reader.read<std::uint16_t>());
  const std::string_view packed = reader.take(member.packed_size);
  std::string content = member.method == kStored ? std::string(packed) : inflate_exactly(packed, member.size);
  if (content.size() != member.size) throw InputError("its size is not the one stated");
  check_crc32(content, member.crc);
  return content;
}

}  // namespace pathloom
