#include "command/commands/scripts.hpp"
#include "command/commands/shared.hpp"
#include "common/results/blackboard.hpp"

#include <fmt/format.h>

namespace simfloat::app {
namespace {

int run_explain(const Arguments& arguments) {
    const Arithmetic arithmetic = chosen_arithmetic(arguments);
    const std::size_t most = most_explained(arithmetic.format());
    std::vector<Operation> operations;
    std::optional<Operation> last;
    const auto record = [&](const Operation& operation) {
        last = operation;
        if (needs_explaining(operation)) {
            operations.push_back(operation);
        }
        if (operations.size() > most) {
            throw LimitError(
                fmt::format("explain is limited to {} operations in this format; `simfloat run` "
                            "takes longer scripts",
                            most));
        }
    };
    const Script script = chosen_script(arguments);
    show_warnings(script, {arithmetic});
    require_value(run(script, arithmetic, {.on_operation = record}));
    if (operations.empty() && last) {
        operations.push_back(*last);
    }
    Output output = blackboard_output(arithmetic, operations);
    if (operations.empty()) {
        output.page = {Paragraph{"Nothing was rounded."}};
    }
    return deliver(arguments, output);
}

}  // namespace

Command explain_command() {
    return {"explain",
            "show each operation of an expression as on a blackboard",
            "Shows each rounded literal and each operation in the format's radix: the alignment, "
            "the guard digits and what fell off, the exact result, its two neighbours, which was "
            "chosen and why, the error in ulps, and the flags.",
            {expression_option(), script_file_option(), arithmetic_option(), format_option()},
            {"simfloat explain '1 - bits(3FFFFFFF)'",
             "simfloat explain -a radix=10,digits=3 '1.24 + 0.005'"},
            run_explain};
}

}  // namespace simfloat::app
