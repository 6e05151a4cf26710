#include "command/commands/shared.hpp"
#include "command/system/progress.hpp"
#include "common/results/discovery.hpp"

namespace simfloat::app {
namespace {

/// A number that calls a function at each of its operations.
class Watched {
public:
    Watched(DynamicFloat value, const std::function<void()>& tick)
        : value_(std::move(value)), tick_(&tick) {}

    [[nodiscard]] auto arithmetic() const {
        return [*this](int n) { return with(value_.arithmetic()(n)); };
    }

    Watched operator+(const Watched& b) const { return with(value_ + b.value_); }
    Watched operator-(const Watched& b) const { return with(value_ - b.value_); }
    Watched operator*(const Watched& b) const { return with(value_ * b.value_); }
    Watched operator/(const Watched& b) const { return with(value_ / b.value_); }
    Watched operator-() const { return with(-value_); }
    bool operator==(const Watched& b) const { return value_ == b.value_; }
    bool operator<(const Watched& b) const { return value_ < b.value_; }

private:
    [[nodiscard]] Watched with(DynamicFloat value) const {
        (*tick_)();
        return {std::move(value), *tick_};
    }

    DynamicFloat value_;
    const std::function<void()>* tick_;
};

/// The probe's operations grow in step with the digits. So two quick runs with few digits tell
/// about how many the real run will take.
Discovery probe_with_progress(const Arithmetic& arithmetic) {
    constexpr int few_digits = 192;
    const Format& format = arithmetic.format();
    if (format.digits < 10 * few_digits) {
        return probe(arithmetic(1));
    }
    const auto operations_at = [&](int digits) {
        double count = 0;
        probe(Watched(Arithmetic(Format{format.radix, digits, format.rounding, format.guard})(1),
                      [&] { ++count; }));
        return count;
    };
    const double at_few = operations_at(few_digits);
    const double per_digit = std::max(operations_at(2 * few_digits) - at_few, 0.0) / few_digits;
    const double expected = at_few + per_digit * (format.digits - few_digits);
    ProgressBar bar;
    double done = 0;
    return probe(Watched(arithmetic(1), [&] { bar.show(std::min(++done / expected, 0.99)); }));
}

Discovery probe_named(const std::string& name) {
    if (name == "float") {
        return probe<float>();
    }
    if (name == "double") {
        return probe<double>();
    }
    return name == "long-double" ? probe<long double>() : probe_with_progress(Arithmetic(name));
}

int run_probe(const Arguments& arguments) {
    const Discovery found =
        probe_named(to_lower(arguments.text("arithmetic").value_or("ibm360-short")));
    return deliver(arguments, discovery_output(found));
}

}  // namespace

Command probe_command() {
    Option arithmetic = arithmetic_option(
        "the arithmetic, or this machine's float, double or long-double (default: ibm360-short)");
    arithmetic.suggestions.insert(arithmetic.suggestions.end(), {"float", "double", "long-double"});
    return {"probe",
            "discover an arithmetic's parameters from its operations alone",
            "Discovers the radix, digits, underflow, guard digit and rounding of an arithmetic by "
            "Malcolm's method: from the results of + - * / alone, without reading its parameters.",
            {arithmetic, format_option()},
            {"simfloat probe -a double", "simfloat probe -a radix=10,digits=4,guard=0"},
            run_probe};
}

}  // namespace simfloat::app
