// What Emscripten 3.1.6 lacks. Every source of the WebAssembly build includes this first.
#pragma once

#include <bit>
#include <compare>
#include <memory>

// These are the standard's own names, which this libc++ does not have
#ifdef __EMSCRIPTEN__
namespace std {

template <class To, class From>
constexpr To bit_cast(const From& x) {
    return __builtin_bit_cast(To, x);
}

template <class Array>
unique_ptr<Array> make_unique_for_overwrite(size_t size) {
    return unique_ptr<Array>(new remove_extent_t<Array>[size]);
}

constexpr bool is_eq(partial_ordering order) {
    return order == 0;
}

}  // namespace std
#endif
