#include "command/files/encoding.hpp"

#include <simfloat/arithmetic/errors.hpp>

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <memory>

namespace simfloat::app {
namespace {

using namespace std::string_view_literals;

std::string transcode(std::string& bytes, const char* encoding) {
    const std::unique_ptr<void, int (*)(iconv_t)> converter(iconv_open("UTF-8", encoding),
                                                            iconv_close);
    // A character takes at most three bytes for each of its own, or for each two in a wide
    // encoding.
    std::string text(bytes.size() * 3 / (encoding == "WINDOWS-1252"sv ? 1 : 2), '\0');
    char* in = bytes.data();
    char* out = text.data();
    std::size_t in_left = bytes.size();
    std::size_t out_left = text.size();
    iconv(converter.get(), &in, &in_left, &out, &out_left);
    text.resize(text.size() - out_left);
    if (in_left != 0) {
        throw InputError(
            fmt::format("line {}: the text starts as {}, but breaks off or is damaged here",
                        std::count(text.begin(), text.end(), '\n') + 1, encoding));
    }
    return text;
}

}  // namespace

const char* wide_encoding_of(std::string_view bytes) {
    const auto is_zero = [&](std::size_t i) { return i < bytes.size() && bytes[i] == '\0'; };
    if (is_zero(0) && is_zero(1)) {
        return "UTF-32BE";
    }
    if (is_zero(2) && is_zero(3)) {
        return "UTF-32LE";
    }
    if (bytes.starts_with("\xFE\xFF") || is_zero(0)) {
        return "UTF-16BE";
    }
    return bytes.starts_with("\xFF\xFE") || is_zero(1) ? "UTF-16LE" : nullptr;
}

std::string script_to_utf8(std::string bytes) {
    return legacy_to_utf8(to_utf8(std::move(bytes)));
}

std::string legacy_to_utf8(std::string bytes) {
    try {
        return transcode(bytes, "UTF-8");
    } catch (const InputError&) {
        return transcode(bytes, "WINDOWS-1252");
    }
}

std::string to_utf8(std::string bytes) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 13> binary_kinds{
        {{"PK\3\4", "a workbook, an .npz or another ZIP file"},
         {"\xD0\xCF\x11\xE0", "a workbook"},
         {"\x1F\x8B", "a compressed file"},
         {"BZh9", "a compressed file"},
         {"\xFD"
          "7zXZ",
          "a compressed file"},
         {"MATLAB 5.0 MAT-file", "a MATLAB file"},
         {"MATLAB 7.3 MAT-file", "a MATLAB file"},
         {"Octave-1-", "a binary Octave file"},
         {"\x89HDF", "an HDF5 file"},
         {"PAR1\x15", "a Parquet file"},
         {"ARROW1", "a Feather file"},
         {"\x80\4\x95", "a Python pickle"},
         {"\x80\5\x95", "a Python pickle"}}};
    for (const auto& [start, kind] : binary_kinds) {
        if (bytes.starts_with(start)) {
            throw InputError(
                fmt::format("this is {}, and not text; save it as CSV or unpack it", kind));
        }
    }
    if (const char* encoding = wide_encoding_of(bytes)) {
        bytes = transcode(bytes, encoding);
    }
    if (bytes.starts_with("\xEF\xBB\xBF"sv)) {
        bytes.erase(0, 3);
    }
    if (const auto zero = std::find(bytes.begin(), bytes.end(), '\0'); zero != bytes.end()) {
        throw InputError(fmt::format("line {} holds a zero byte, so this is not text",
                                     std::count(bytes.begin(), zero, '\n') + 1));
    }
    return bytes;
}

}  // namespace simfloat::app
