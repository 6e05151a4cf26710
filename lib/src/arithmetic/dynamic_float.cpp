#include "arithmetic/lasting.hpp"

#include <simfloat/arithmetic/sim_float.hpp>

#include <fmt/format.h>

namespace simfloat {

Arithmetic::Arithmetic(const Format& format) {
    detail::validate(format);
    context_ = &detail::context_of(format);
}

Arithmetic::Arithmetic(std::string_view description) : Arithmetic(parse_format(description)) {}

namespace {

using detail::BigGrid, detail::WordGrid;

/// Out of line, so that the path for words needs no room for GMP's temporaries.
template <auto Kernel, class... Values>
[[gnu::noinline]] DynamicFloat compute_on_gmp(const DynamicFloat& like, const BigGrid& grid,
                                              const Values&... values) {
    return detail::Access::make(
        like, detail::deliver(grid.format, Kernel(grid, values..., detail::Access::draw(like))));
}

template <auto WordKernel, auto BigKernel, class... Rest>
SIMFLOAT_INLINE inline DynamicFloat compute(const DynamicFloat& x, const Rest&... rest) {
    return detail::Access::visit(
        [&]<class G>(const G& grid, const auto&... values) __attribute__((always_inline)) {
            if constexpr (std::is_same_v<G, BigGrid>) {
                return compute_on_gmp<BigKernel>(x, grid, values...);
            } else {
                return detail::Access::make(
                    x, detail::deliver(grid.format,
                                       WordKernel(grid, values..., detail::Access::draw(x))));
            }
        },
        x, rest...);
}

template <class Int>
DynamicFloat convert_into(const Arithmetic& arithmetic, const detail::Value<Int>& x,
                          const detail::Base& base) {
    const auto convert_on = [&](const auto& grid) {
        auto result = detail::convert(grid, x, base, detail::next_draw(arithmetic.format()));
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

const DynamicFloat::BigValue& DynamicFloat::big_zero() {
    static const auto& zero = detail::lasting(BigValue{});
    return zero;
}

void DynamicFloat::throw_mismatch(const DynamicFloat& other) const {
    if (context_ == nullptr || other.context_ == nullptr) {
        throw InputError(
            "a default-constructed DynamicFloat has no arithmetic; assign to it first");
    }
    throw InputError(fmt::format("cannot mix a number of {} with one of {}; convert one of them",
                                 to_string(context_->format), to_string(other.context_->format)));
}

DynamicFloat DynamicFloat::plus(const DynamicFloat& b) const {
    return compute<detail::add<WordGrid>, detail::add<BigGrid>>(*this, b);
}

DynamicFloat DynamicFloat::minus(const DynamicFloat& b) const {
    return compute<detail::subtract<WordGrid>, detail::subtract<BigGrid>>(*this, b);
}

DynamicFloat DynamicFloat::times(const DynamicFloat& b) const {
    return compute<detail::multiply<WordGrid>, detail::multiply<BigGrid>>(*this, b);
}

DynamicFloat DynamicFloat::over(const DynamicFloat& b) const {
    return compute<detail::divide<WordGrid>, detail::divide<BigGrid>>(*this, b);
}

DynamicFloat sqrt(const DynamicFloat& x) {
    return compute<detail::square_root<WordGrid>, detail::square_root<BigGrid>>(x);
}

bool DynamicFloat::equals(const DynamicFloat& b) const {
    return visit([](const auto&, const auto&... both) { return detail::equal(both...); }, b);
}

std::partial_ordering DynamicFloat::compare(const DynamicFloat& b) const {
    return visit(
        [](const auto&, const auto&... both) { return detail::signalling_compare(both...); }, b);
}

}  // namespace simfloat
