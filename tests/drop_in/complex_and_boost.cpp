// The standard library and Boost, run unchanged on simulated numbers.
#include "drop_in/testing.hpp"

#include <simfloat/std_math.hpp>

#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <boost/math/quadrature/tanh_sinh.hpp>
#include <boost/math/quadrature/trapezoidal.hpp>
#include <boost/math/tools/roots.hpp>
#include <boost/numeric/odeint.hpp>

#include <complex>
#include <numbers>

namespace {

template <class T>
std::vector<std::complex<T>> complex_functions() {
    const std::complex<T> z(0.5, -0.75);
    return {z * z / (z + T(1.0)),
            abs(z),
            arg(z),
            norm(z),
            std::polar(T(2), T(0.5)),
            sqrt(z),
            exp(z),
            log(z),
            log10(z),
            pow(z, z),
            pow(z, 3),
            sin(z),
            cos(z),
            tan(z),
            sinh(z),
            cosh(z),
            tanh(z),
            asin(z),
            acos(z),
            atan(z),
            asinh(z),
            acosh(z),
            atanh(z)};
}

template <class T>
using State = std::array<T, 2>;

/// x″ = −x, whose solution from (1, 0) is the cosine.
template <class T>
void oscillate(const State<T>& x, State<T>& slope, T /*time*/) {
    slope = {x[1], -x[0]};
}

template <class T>
T cosine_by_fixed_steps() {
    State<T> x{1.0, 0.0};
    boost::numeric::odeint::runge_kutta4<State<T>, T> stepper;
    boost::numeric::odeint::integrate_n_steps(stepper, oscillate<T>, x, T(0.0), T(1.0 / 64), 64);
    return x[0];
}

template <class T>
T cosine_by_adaptive_steps() {
    namespace odeint = boost::numeric::odeint;
    State<T> x{1.0, 0.0};
    const auto stepper =
        odeint::make_controlled(T(1e-6), T(1e-6), odeint::runge_kutta_dopri5<State<T>, T>());
    odeint::integrate_adaptive(stepper, oscillate<T>, x, T(0.0), T(1.0), T(0.1));
    return x[0];
}

template <class T>
std::vector<T> square_roots_of_two() {
    namespace tools = boost::math::tools;
    const auto f = [](T x) { return x * x - 2.0; };
    const auto with_slope = [&](T x) { return std::pair(f(x), 2.0 * x); };
    const auto is_narrow = [](T a, T b) { return b - a < 8 * std::numeric_limits<T>::epsilon(); };
    std::uintmax_t steps = 100;
    return {tools::toms748_solve(f, T(1), T(2), is_narrow, steps).first,
            tools::bisect(f, T(1), T(2), is_narrow).first,
            tools::newton_raphson_iterate(with_slope, T(1.5), T(1), T(2), 40)};
}

/// Each is ∫ 4/(1 + x²) from 0 to 1.
template <class T>
std::vector<T> integrals_for_pi() {
    namespace quadrature = boost::math::quadrature;
    const auto f = [](T x) { return 4.0 / (1.0 + x * x); };
    return {quadrature::trapezoidal(f, T(0), T(1), T(1e-6)),
            quadrature::tanh_sinh<T>(4, T(1e-30)).integrate(f, T(0), T(1)),
            quadrature::gauss<T, 10>::integrate(f, T(0), T(1)),
            quadrature::gauss_kronrod<T, 15>::integrate(f, T(0), T(1))};
}

}  // namespace

TEMPLATE_TEST_CASE("generic code runs unchanged", "", Binary32, Decimal64, Ibm360Long) {
    const auto expected = complex_functions<double>();
    for (std::size_t i = 0; const auto& z : complex_functions<TestType>()) {
        INFO("function " << i);
        CHECK((is_near(z.real(), expected[i].real(), 16) &&
               is_near(z.imag(), expected[i].imag(), 16)));
        ++i;
    }
    CHECK(abs(cosine_by_fixed_steps<TestType>() - std::cos(1)) < 1e-6);
    CHECK(abs(cosine_by_adaptive_steps<TestType>() - std::cos(1)) < 1e-5);
    for (const TestType& root : square_roots_of_two<TestType>()) {
        CHECK(is_near(root, std::numbers::sqrt2, 8));
    }
    for (const TestType& integral : integrals_for_pi<TestType>()) {
        CHECK(abs(integral - std::numbers::pi) < 1e-5);
    }
}

TEST_CASE("Binary64 gives the very bits of double, where the code uses only the basic operations") {
    const auto are_same = [](const auto& ours, const auto& theirs) {
        return std::equal(ours.begin(), ours.end(), theirs.begin(), theirs.end());
    };
    CHECK(cosine_by_fixed_steps<Binary64>() == cosine_by_fixed_steps<double>());
    CHECK(are_same(square_roots_of_two<Binary64>(), square_roots_of_two<double>()));
    CHECK(are_same(integrals_for_pi<Binary64>(), integrals_for_pi<double>()));
}

TEST_CASE("the opt-in header serves calls that name std") {
    CHECK(std::hypot(std::sqrt(Decimal64(9)), std::fabs(Decimal64(-4))) == 5);
    CHECK(std::isfinite(std::pow(Ibm360Long(2), 0.5)));
}
