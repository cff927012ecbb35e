// Random ids and tokens, and their comparison, from libsodium.
#pragma once

#include <string>
#include <string_view>

namespace pathloom::service {

std::string new_id();      // 64 random bits, in hex
std::string new_secret();  // 192 random bits, in hex

// BLAKE2b, in hex.
std::string digest(std::string_view bytes);

// Its time does not depend on where the two differ.
bool same_secret(std::string_view a, std::string_view b);

}  // namespace pathloom::service
