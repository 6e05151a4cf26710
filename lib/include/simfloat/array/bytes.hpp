// Whole arrays to and from the bytes of their format's encoding.
//
// A word takes as many whole bytes as it needs, and any spare bits are its highest. Each function
// throws InputError if the format has no encoding.
#pragma once

#include <simfloat/array/array.hpp>

#include <vector>

namespace simfloat {

enum class ByteOrder : std::uint8_t {
    little,
    big,
    vax,  ///< as `big`, with the two bytes of each pair exchanged: a VAX's memory and files
};

/// Throws Trap for a value that an option added to the format, and that has no code.
std::vector<std::byte> encode(const ArrayView& x, ByteOrder order);

/// Throws InputError unless the bytes are a whole number of words.
Array decode(const Arithmetic& arithmetic, std::span<const std::byte> bytes, ByteOrder order);

/// The same for words of another format. Each is rounded once.
Array decode(const Arithmetic& arithmetic, std::span<const std::byte> bytes, ByteOrder order,
             const Format& source);

}  // namespace simfloat
