// The numbers of a file that gives them in some other order than row by row, or leaves out zeros.
#pragma once

#include "command/columns/cells.hpp"
#include "command/columns/table.hpp"

#include <simfloat/arithmetic/errors.hpp>

namespace simfloat::app {

class PlacedNumbers {
public:
    struct Entry {
        std::size_t row;  ///< from 1, as the column and the line are
        std::size_t column;
        std::size_t line;
        std::string_view real;
        std::string_view imaginary;
        bool negates_real = false;
        bool negates_imaginary = false;
    };

    // Each of these throws InputError.
    PlacedNumbers(std::size_t rows, std::size_t columns);
    void place(const Entry& entry);
    /// Gives the chosen columns to the sink, with 0 wherever nothing was placed.
    Shape deliver(const Dialect& dialect, const TableSink& sink) &&;

private:
    std::size_t rows_;
    std::size_t columns_;
    std::vector<Entry> entries_;
};

}  // namespace simfloat::app
