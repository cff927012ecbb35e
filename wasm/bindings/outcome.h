// A C++ exception reaches JavaScript without its message, so whatever can fail returns an outcome:
// {value}, or {error: {code, message, edges}} with the codes of the HTTP API.
#pragma once

#include <type_traits>

#include "wasm/js_values.h"

namespace pathloom {

// Describes the exception that is being handled.
val failed_outcome();

template <typename Work>
val outcome_of(const Work& work) {
  try {
    val outcome = val::object();
    if constexpr (std::is_void_v<decltype(work())>) {
      work();
    } else {
      outcome.set("value", work());
    }
    return outcome;
  } catch (...) {
    return failed_outcome();
  }
}

// `guarded<&f>` is the function or method f, returning an outcome.
template <auto function>
struct Guarded;

template <typename Result, typename... Arguments, Result (*function)(Arguments...)>
struct Guarded<function> {
  static val call(Arguments... arguments) {
    return outcome_of([&] { return function(arguments...); });
  }
};

template <typename Result, typename Class, typename... Arguments, Result (Class::*method)(Arguments...)>
struct Guarded<method> {
  static val call(Class& object, Arguments... arguments) {
    return outcome_of([&] { return (object.*method)(arguments...); });
  }
};

template <auto function>
// NOLINTNEXTLINE(bugprone-dynamic-static-initializers): it is a constant
inline constexpr auto guarded = &Guarded<function>::call;

}  // namespace pathloom
