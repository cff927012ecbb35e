#include "server/service/http/gzip.h"

#include <zlib.h>

#include <memory>
#include <stdexcept>

namespace pathloom::service {

std::string gzip(std::string_view bytes, int level) {
  constexpr int kGzipWindowBits = 16 + MAX_WBITS, kMemoryLevel = 8;
  z_stream stream = {};
  if (deflateInit2(&stream, level, Z_DEFLATED, kGzipWindowBits, kMemoryLevel, Z_DEFAULT_STRATEGY) != Z_OK) {
    throw std::bad_alloc();
  }
  const std::unique_ptr<z_stream, int (*)(z_stream*)> owner(&stream, deflateEnd);
  std::string packed(deflateBound(&stream, bytes.size()), '\0');
  stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(bytes.data()));  // zlib only reads it
  stream.avail_in = bytes.size();
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = packed.size();
  if (deflate(&stream, Z_FINISH) != Z_STREAM_END) throw std::runtime_error("zlib could not compress");
  packed.resize(stream.total_out);
  return packed;
}

}  // namespace pathloom::service
