#include "command/files/solution_file.hpp"

#include "command/files/file_io.hpp"
#include "common/data.hpp"

namespace simfloat::app {
namespace {

std::string csv_header(const Shape& shape) {
    Json names = shape.names;
    for (std::size_t column = shape.names.size(); column < shape.columns; ++column) {
        names.push_back(shape.columns == 1 ? "x" : fmt::format("x{}", column + 1));
    }
    return csv_row(names);
}

}  // namespace

std::string solution_layout(const std::string& path, const std::optional<std::string>& format) {
    constexpr std::string_view unwritten =
        " .xlsx .xls .xlsm .xlsb .ods .npz .mat .mtx .h5 .hdf .hdf5 .nc .parquet .feather .arrow "
        ".pkl .pickle "
        ".rds .rda .rdata .gz .bz2 .xz .zst .zip .xml .html .pdf .png .svg .docx .sqlite ";
    const std::string extension = extension_of(path);
    if (!extension.empty() && unwritten.find(' ' + extension + ' ') != std::string_view::npos) {
        throw InputError(
            fmt::format("cannot write a {} file; the formats are .npy, .csv, .tsv, .json, and "
                        "plain text such as .txt",
                        extension));
    }
    if (extension == ".npy" && format) {
        throw InputError("--format does not apply to a .npy file");
    }
    return format ? "." + *format : extension;
}

template <class T>
std::string render_solution(const Columns<T>& x, const std::string& layout,
                            const std::string& report) {
    if (layout == ".npy") {
        return columns_npy(x);
    }
    if (layout == ".csv") {
        return csv_header(x.shape) + columns_text(x, ",");
    }
    if (layout == ".json") {
        // Written directly, since a JSON library would round each number to a double.
        return fmt::format("{{{}\"x\": [\n{}]}}\n",
                           report.empty() ? "" : "\"report\": " + report + ",\n",
                           columns_text(x, ", ", true));
    }
    return columns_text(x, layout == ".tsv" ? "\t" : " ");
}

template std::string render_solution(const Columns<double>&, const std::string&,
                                     const std::string&);
template std::string render_solution(const Columns<DynamicFloat>&, const std::string&,
                                     const std::string&);

}  // namespace simfloat::app
