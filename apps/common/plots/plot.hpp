// A plot is data. gnuplot draws it, or the explorer.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace simfloat::app {

struct Point {
    double x;
    double y;
};

/// Series differ in shape or dash as well as in colour.
enum class Style { line, dashes, short_dashes, marked_line, dots, crosses };

struct Series {
    std::string label;
    Style style;
    std::vector<Point> points{};
};

struct Axis {
    enum class Scale {
        linear,
        logarithmic,
        exponents,  ///< the values are log₁₀ already, since a double cannot hold them
        whole,      ///< linear, with ticks at whole numbers only
    };

    std::string label;
    Scale scale = Scale::linear;
    std::optional<std::pair<double, double>> range{};
    std::vector<std::string> categories{};  ///< the names of 0, 1, 2, …
};

struct Plot {
    std::string name;  ///< for a file
    std::string caption;
    Axis x;
    Axis y;
    std::vector<Series> series{};
    double height = 0.9;  ///< over the width
};

}  // namespace simfloat::app
