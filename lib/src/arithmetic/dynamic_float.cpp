#include <simfloat/arithmetic/sim_float.hpp>

#include <fmt/core.h>

#include <deque>
#include <mutex>

namespace simfloat {

const detail::Context& detail::context_of(const Format& format) {
    thread_local const Context* recent = nullptr;
    if (recent != nullptr && recent->big.format == format) {
        return *recent;
    }
    struct Registry {
        std::mutex mutex;
        std::deque<Context> contexts;
    };
    // Never destroyed, so that numbers with static storage stay valid to the end.
    static auto* const registry = new Registry;
    const std::scoped_lock lock(registry->mutex);
    for (const Context& known : registry->contexts) {
        if (known.big.format == format) {
            return *(recent = &known);
        }
    }
    registry->contexts.push_back(
        {BigGrid(format), fits_one_word(format) ? std::optional(WordGrid(format)) : std::nullopt});
    return *(recent = &registry->contexts.back());
}

Arithmetic::Arithmetic(const Format& format) {
    detail::validate(format);
    context_ = &detail::context_of(format);
}

Arithmetic::Arithmetic(std::string_view description) : Arithmetic(parse_format(description)) {}

namespace {

template <class Int>
DynamicFloat convert_into(const Arithmetic& arithmetic, const detail::Value<Int>& x,
                          const detail::Base& base) {
    const auto convert_on = [&](const auto& grid) {
        auto result = detail::convert(grid, x, base, detail::next_draw(grid.format));
        return detail::Access::make(arithmetic, detail::deliver(grid.format, std::move(result)));
    };
    const detail::Context& context = detail::Access::context(arithmetic);
    return context.word ? convert_on(*context.word) : convert_on(context.big);
}

}  // namespace

DynamicFloat Arithmetic::round(const detail::Value<detail::UInt64>& x,
                               const detail::Base& base) const {
    return convert_into(*this, x, base);
}

DynamicFloat Arithmetic::round(const detail::Value<detail::UInt128>& x,
                               const detail::Base& base) const {
    return convert_into(*this, x, base);
}

DynamicFloat Arithmetic::round(const detail::Value<detail::BigInt>& x,
                               const detail::Base& base) const {
    return convert_into(*this, x, base);
}

DynamicFloat Arithmetic::operator()(const DynamicFloat& x) const {
    return x.visit([&](const auto& grid, const auto& value) { return round(value, grid.radix); });
}

DynamicFloat Arithmetic::max() const {
    return with_value(detail::largest_finite(context_->big, false));
}

DynamicFloat Arithmetic::min() const {
    const detail::BigGrid& grid = context_->big;
    return with_value(detail::BigGrid::Value{grid.least, grid.min_exponent, detail::Kind::regular});
}

DynamicFloat Arithmetic::denorm_min() const {
    return with_value(detail::smallest_nonzero(context_->big, false));
}

void DynamicFloat::throw_mismatch(const DynamicFloat& other) const {
    if (context_ == nullptr || other.context_ == nullptr) {
        throw InputError(
            "a default-constructed DynamicFloat has no arithmetic; assign to it first");
    }
    throw InputError(fmt::format("cannot mix a number of {} with one of {}; convert one of them",
                                 to_string(context_->big.format),
                                 to_string(other.context_->big.format)));
}

DynamicFloat DynamicFloat::plus(const DynamicFloat& b) const {
    return detail::apply([](const auto&... all) { return detail::add(all...); }, *this, b);
}

DynamicFloat DynamicFloat::minus(const DynamicFloat& b) const {
    return detail::apply([](const auto&... all) { return detail::subtract(all...); }, *this, b);
}

DynamicFloat DynamicFloat::times(const DynamicFloat& b) const {
    return detail::apply([](const auto&... all) { return detail::multiply(all...); }, *this, b);
}

DynamicFloat DynamicFloat::over(const DynamicFloat& b) const {
    return detail::apply([](const auto&... all) { return detail::divide(all...); }, *this, b);
}

DynamicFloat sqrt(const DynamicFloat& x) {
    return detail::apply([](const auto&... all) { return detail::square_root(all...); }, x);
}

bool DynamicFloat::equals(const DynamicFloat& b) const {
    return visit([](const auto&, const auto&... both) { return detail::equal(both...); }, b);
}

std::partial_ordering DynamicFloat::compare(const DynamicFloat& b) const {
    return visit(
        [](const auto&, const auto&... both) { return detail::signalling_compare(both...); }, b);
}

}  // namespace simfloat
