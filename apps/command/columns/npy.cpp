#include "command/columns/npy.hpp"

#include "common/text.hpp"

#include <simfloat/arithmetic/errors.hpp>
#include <simfloat/arithmetic/sim_float.hpp>

#include <fmt/format.h>

#include <charconv>

namespace simfloat::app {
namespace {

constexpr std::string_view npy_magic = "\x93NUMPY";

std::uint64_t read_unsigned(std::string_view bytes, bool big_endian) {
    std::uint64_t n = 0;
    for (std::size_t i = 0; i < bytes.size(); ++i) {
        n = n << 8U | static_cast<unsigned char>(bytes[big_endian ? i : bytes.size() - 1 - i]);
    }
    return n;
}

void append_little_endian(std::string& bytes, std::uint64_t n, std::size_t size) {
    for (; size > 0; --size, n >>= 8U) {
        bytes += static_cast<char>(n & 0xFFU);
    }
}

/// The header is a Python dictionary. This gives the text from a key's value on.
std::string_view header_value(std::string_view header, std::string_view key) {
    const std::size_t colon = header.find(':', header.find(key));
    if (colon == std::string_view::npos) {
        throw InputError(fmt::format("the .npy header lacks '{}'", key));
    }
    return trim(header.substr(colon + 1));
}

class ElementType {
public:
    explicit ElementType(std::string_view value) {
        const std::string_view name = value.substr(0, value.find(','));
        constexpr std::string_view known = " b1 i1 i2 i4 i8 u1 u2 u4 u8 f2 f4 f8 f16 c8 c16 c32 ";
        const std::string code(name.size() >= 5 ? name.substr(2, name.size() - 3) : "?");
        if (known.find(' ' + code + ' ') == std::string_view::npos ||
            code.find(' ') != std::string::npos ||
            std::string_view("<>|").find(name[1]) == std::string_view::npos) {
            throw InputError(fmt::format(
                "the .npy type {} is not supported; save floats, complex numbers or integers",
                quote(name)));
        }
        big_endian_ = name[1] == '>';
        is_complex_ = code.front() == 'c';
        kind_ = is_complex_ ? 'f' : code.front();
        size_ = std::stoul(code.substr(1)) / (is_complex_ ? 2 : 1);
    }

    [[nodiscard]] std::size_t size() const { return is_complex_ ? 2 * size_ : size_; }

    void give(std::string_view data, std::size_t index, const TakeNative& take) const {
        is_complex_ ? take(read_part(data, 2 * index), read_part(data, 2 * index + 1))
                    : take(read_part(data, index), std::nullopt);
    }

private:
    [[nodiscard]] long double read_part(std::string_view data, std::size_t index) const {
        if (size_ ==
            16) {  // the file does not say which long double it has, so we take it to be ours
            std::array<char, 16> bytes{};
            data.copy(bytes.data(), bytes.size(), index * size_);
            std::reverse(bytes.begin(), big_endian_ ? bytes.end() : bytes.begin());
            return std::bit_cast<long double>(bytes);
        }
        const std::uint64_t bits = read_unsigned(data.substr(index * size_, size_), big_endian_);
        if (kind_ != 'f') {
            const std::size_t unused = 64 - 8 * size_;
            return kind_ != 'i' ? static_cast<long double>(bits)
                                : static_cast<long double>(
                                      static_cast<std::int64_t>(bits << unused) >> unused);
        }
        if (size_ == 2) {
            return static_cast<double>(Binary16::from_bits(static_cast<std::uint16_t>(bits)));
        }
        return size_ == 4 ? std::bit_cast<float>(static_cast<std::uint32_t>(bits))
                          : std::bit_cast<double>(bits);
    }

    bool big_endian_ = false;
    bool is_complex_ = false;
    char kind_ = 0;
    std::size_t size_ = 0;  ///< of a real number, or of one part of a complex one
};

Shape parse_shape(std::string_view value) {
    const std::string_view tuple = value.substr(0, value.find(')'));
    std::vector<std::size_t> extents;
    for (std::size_t start = 1; start < tuple.size();) {
        const std::string_view item = tuple.substr(start, tuple.find(',', start) - start);
        const std::string_view digits = trim(item);
        if (!digits.empty() &&
            std::from_chars(digits.begin(), digits.end(), extents.emplace_back()).ec !=
                std::errc{}) {
            throw InputError("the .npy header has a damaged shape");
        }
        start += item.size() + 1;
    }
    if (extents.empty() || extents.size() > 2) {
        throw InputError(
            fmt::format("the .npy array has {} dimensions, and must have 1 or 2", extents.size()));
    }
    if (extents.front() == 0 || extents.back() == 0) {
        throw InputError("the .npy array holds no numbers");
    }
    return {extents.front(), extents.size() == 2 ? extents.back() : 1, extents.size() == 1};
}

}  // namespace

bool is_npy(std::string_view bytes) {
    return bytes.starts_with(npy_magic);
}

Shape read_npy(std::string_view bytes, const Dialect& dialect, const TakeNative& take) {
    const auto take_bytes = [&](std::size_t count) {
        if (count > bytes.size()) {
            throw InputError("the .npy file ends within its header");
        }
        return std::exchange(bytes, bytes.substr(count)).substr(0, count);
    };
    const int version =
        static_cast<unsigned char>(take_bytes(npy_magic.size() + 2)[npy_magic.size()]);
    if (version < 1 || version > 3) {
        throw InputError(fmt::format("the .npy version {} is not supported", version));
    }
    const std::string_view header =
        take_bytes(read_unsigned(take_bytes(version == 1 ? 2 : 4), false));
    const ElementType type(header_value(header, "descr"));
    Shape shape = parse_shape(header_value(header, "shape"));
    const bool by_columns = header_value(header, "fortran_order").starts_with("True");
    const std::size_t count = bytes.size() / type.size();
    if (bytes.size() % type.size() != 0 || count % shape.columns != 0 ||
        count / shape.columns != shape.rows) {
        throw InputError(
            fmt::format("the .npy header promises {} by {} values of {} bytes, but {} bytes follow",
                        shape.rows, shape.columns, type.size(), bytes.size()));
    }
    const std::vector<std::size_t> chosen = chosen_columns(dialect, shape.columns);
    for (std::size_t row = 0; row < shape.rows; ++row) {
        for (const std::size_t column : chosen) {
            try {
                type.give(bytes,
                          by_columns ? column * shape.rows + row : row * shape.columns + column,
                          take);
            } catch (const InputError& error) {
                throw InputError(
                    fmt::format("row {}, column {}: {}", row + 1, column + 1, error.what()));
            }
        }
    }
    shape.columns = chosen.size();
    return shape;
}

std::string write_npy(const Shape& shape, std::span<const double> real,
                      std::span<const double> imaginary) {
    std::string header =
        fmt::format("{{'descr': '<{}', 'fortran_order': False, 'shape': ({},{}), }}",
                    imaginary.empty() ? "f8" : "c16", shape.rows,
                    shape.is_vector ? "" : fmt::format(" {}", shape.columns));
    // The data starts at a multiple of 64 bytes: after the magic, the version and the length.
    header.append(63 - (npy_magic.size() + 4 + header.size()) % 64, ' ');
    header += '\n';
    std::string bytes(npy_magic);
    append_little_endian(bytes, 1, 2);
    append_little_endian(bytes, header.size(), 2);
    bytes += header;
    bytes.reserve(bytes.size() + 8 * (real.size() + imaginary.size()));
    for (std::size_t i = 0; i < real.size(); ++i) {
        const std::size_t place = i % shape.columns * shape.rows + i / shape.columns;
        append_little_endian(bytes, std::bit_cast<std::uint64_t>(real[place]), 8);
        if (!imaginary.empty()) {
            append_little_endian(bytes, std::bit_cast<std::uint64_t>(imaginary[place]), 8);
        }
    }
    return bytes;
}

}  // namespace simfloat::app
