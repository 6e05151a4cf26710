#include "script/runner.hpp"

#include <fmt/format.h>

namespace simfloat {
namespace {

/// A word that lacks digits gets zeros in front. But a data file may have dropped its last ones.
std::vector<std::string> short_word_warnings(const detail::Program& program, const Format& format) {
    std::vector<std::string> warnings;
    for (const auto& [kind, text] : program.literals) {
        if (kind != Operation::Kind::bits) {
            continue;
        }
        const auto [hex, source] = detail::EncodedWord(text, format);
        const bool has_prefix = hex.starts_with("0x") || hex.starts_with("0X");
        const auto given = std::ssize(hex) - (has_prefix ? 2 : 0);
        const int full = (encoding_width(source) + 3) / 4;
        if (given >= full || hex.find_first_not_of("0xX") == std::string_view::npos) {
            continue;
        }
        warnings.push_back(fmt::format(
            "bits({}) has {} of the {} digits of a word of {}, so zeros were put in front", hex,
            given, full, to_string(source)));
        if (encoding_of(source) == Encoding::ibm && given > 2 && given < 16) {
            warnings.back() += fmt::format(
                "; if its last bytes were dropped, write bits({}, ibm360-long,digits={})", hex,
                given - 2);
        }
    }
    return warnings;
}

}  // namespace

Script::Script(std::string_view text, std::string_view file_name) {
    detail::Symbols symbols;
    program_ = std::make_shared<const detail::Program>(detail::compile(
        detail::parse(text, file_name, [](std::string_view) { return false; }), symbols));
}

std::vector<std::vector<std::string>> Script::prints() const {
    std::vector<std::vector<std::string>> labels;
    for (const detail::PrintCode& print : program_->prints) {
        labels.push_back(print.labels);
    }
    return labels;
}

std::vector<std::string> Script::warnings(const Arithmetic& arithmetic) const {
    return short_word_warnings(*program_, arithmetic.format());
}

RunResult run(const Script& script, const Arithmetic& arithmetic, const RunOptions& options) {
    std::vector<detail::Cell> cells;
    return detail::run_program(*detail::Access::program(script), arithmetic, options, cells);
}

struct Calculator::State {
    Arithmetic arithmetic;
    detail::Symbols symbols{};
    std::vector<detail::Cell> cells{};
    std::vector<std::string> warnings{};
};

Calculator::Calculator(const Arithmetic& arithmetic) : state_(new State{arithmetic}) {}

Calculator::~Calculator() = default;

const std::vector<std::string>& Calculator::warnings() const {
    return state_->warnings;
}

RunResult Calculator::run(std::string_view text, const RunOptions& options) {
    const auto is_assigned = [&](std::string_view name) {
        return state_->symbols.registers.contains(name);
    };
    const auto syntax = detail::parse(text, "", is_assigned);
    detail::Symbols symbols = state_->symbols;
    // A later text cannot make an earlier one's real numbers more precise, so all start higher.
    constexpr int first_level = 1;
    const detail::Program program = detail::compile(syntax, symbols);
    RunResult result =
        detail::run_program(program, state_->arithmetic, options, state_->cells, first_level);
    state_->warnings = short_word_warnings(program, state_->arithmetic.format());
    state_->symbols = std::move(symbols);
    if (result.value) {
        const detail::Register answer = state_->symbols.register_of("ans");
        state_->cells.resize(state_->symbols.names.size());
        state_->cells[answer].set(*result.value);
    }
    return result;
}

}  // namespace simfloat
