#include "server/service/secrets.h"

#include <sodium.h>

#include <stdexcept>
#include <vector>

namespace pathloom::service {
namespace {

void need_sodium() {
  static const bool ready = sodium_init() >= 0;
  if (!ready) throw std::runtime_error("libsodium did not start");
}

std::string to_hex(const std::vector<unsigned char>& bytes) {
  std::string hex(2 * bytes.size(), '\0');
  sodium_bin2hex(hex.data(), hex.size() + 1, bytes.data(), bytes.size());
  return hex;
}

std::string random_hex(std::size_t byte_count) {
  need_sodium();
  std::vector<unsigned char> bytes(byte_count);
  randombytes_buf(bytes.data(), bytes.size());
  return to_hex(bytes);
}

}  // namespace

std::string new_id() { return random_hex(8); }
std::string new_secret() { return random_hex(24); }

std::string digest(std::string_view bytes) {
  need_sodium();
  std::vector<unsigned char> hash(crypto_generichash_BYTES);
  crypto_generichash(hash.data(), hash.size(), reinterpret_cast<const unsigned char*>(bytes.data()),
                     bytes.size(), nullptr, 0);
  return to_hex(hash);
}

bool same_secret(std::string_view a, std::string_view b) {
  // Digests have one length, so the secret's own stays hidden too.
  const std::string first = digest(a), second = digest(b);
  return sodium_memcmp(first.data(), second.data(), first.size()) == 0;
}

}  // namespace pathloom::service
