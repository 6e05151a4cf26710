#include "support/testing.hpp"

#include <numeric>
#include <thread>
#include <unordered_set>

namespace {

using Decimal4 = SimFloat<10, 4, Rounding::nearest_even>;

template <class A, class B>
concept Mixes = requires(A a, B b) {
    a + b;
};

static_assert(std::is_trivially_copyable_v<Ibm360Long> && std::is_trivially_copyable_v<Decimal128>);
static_assert(Number<Ibm360Short> && Number<DynamicFloat> && Number<double> && !Number<int>);
static_assert(Mixes<Decimal4, int> && Mixes<Decimal4, double> && !Mixes<Decimal4, Binary32>);
static_assert((Ibm360Short(1) / 10).to_bits() == 0x40199999);
static_assert(static_cast<double>(sqrt(Decimal4(2))) == 1.414);
static_assert(fma(Binary128(3), Binary128(0.5), 1) == Binary128(2.5));
static_assert(static_cast<int>(Decimal4(0.1) * 10'000) == 1000);

template <class T, class Native>
constexpr bool has_limits_of() {
    using Ours = std::numeric_limits<T>;
    using Theirs = std::numeric_limits<Native>;
    return Ours::digits == Theirs::digits && Ours::digits10 == Theirs::digits10 &&
           Ours::max_digits10 == Theirs::max_digits10 &&
           Ours::min_exponent == Theirs::min_exponent &&
           Ours::max_exponent == Theirs::max_exponent &&
           Ours::min_exponent10 == Theirs::min_exponent10 &&
           Ours::max_exponent10 == Theirs::max_exponent10 &&
           Ours::epsilon() == T(Theirs::epsilon()) && Ours::min() == T(Theirs::min()) &&
           Ours::lowest() == T(Theirs::lowest()) && Ours::denorm_min() == T(Theirs::denorm_min()) &&
           Ours::round_error() == T(Theirs::round_error());
}

template <class T>
T hypotenuse(const T& a, const T& b) {
    using std::abs, std::sqrt;
    return sqrt(abs(a * a + b * b));
}

}  // namespace

TEST_CASE("numeric_limits describes the format") {
    CHECK(has_limits_of<Binary32, float>());
    CHECK(has_limits_of<Binary64, double>());
    using Half = std::numeric_limits<Binary16>;
    CHECK((Half::digits == 11 && Half::digits10 == 3 && Half::epsilon() == Binary16(0x1p-10)));
    CHECK((std::numeric_limits<Decimal64>::digits10 == 16 &&
           std::numeric_limits<Decimal64>::max_exponent10 == 384));
    CHECK_FALSE(std::numeric_limits<Ibm360Short>::has_infinity);
    CHECK(std::numeric_limits<Binary256>::epsilon() == scalbn(Binary256(1), -236));
}

TEST_CASE("generic code and the standard library take both types") {
    CHECK(hypotenuse<Ibm360Short>(3, 4) == 5);
    CHECK(hypotenuse(Arithmetic("radix=7,digits=40")(3), Arithmetic("radix=7,digits=40")(4)) == 5);
    const std::vector<Decimal4> terms(3, Decimal4(1) / 3);
    CHECK(std::accumulate(terms.begin(), terms.end(), Decimal4()) == Decimal4("0.9999"));
    CHECK(std::unordered_set<Decimal4>{Decimal4(0.0), Decimal4(-0.0), 1, Decimal4("1.0")}.size() ==
          2);
}

TEST_CASE("the twin refuses to mix arithmetics") {
    CHECK(contains(error_of([] { (void)(Arithmetic("binary16")(1) + Arithmetic("e4m3")(1)); }),
                   "binary16 with one of e4m3"));
    CHECK(contains(error_of([] { (void)(DynamicFloat() + DynamicFloat()); }), "no arithmetic"));
}

TEST_CASE("flags are sticky, scoped and per thread") {
    clear_flags();
    (void)(Binary16(1) / 0);
    {
        const FlagScope scope;
        std::thread([] { (void)sqrt(Binary16(-1)); }).join();
        CHECK(scope.raised() == Flags::none);
        (void)(Binary16(1) / 3 + 0);
        CHECK(scope.raised() == Flags::inexact);
    }
    CHECK(raised_flags() == (Flags::inexact | Flags::divide_by_zero));
}

TEST_CASE("a product in place rounds as any other") {
    Decimal4 x("1.111");
    x *= x;
    CHECK(x == Decimal4("1.234"));
}

TEST_CASE("exact conversions refuse what is no rational, and keep a zero") {
    const Arithmetic wide("radix=2,digits=5,emin=-999999999,emax=999999999");
    CHECK(contains(error_of([&] { to_rational(wide("inf")); }), "not a rational"));
    CHECK(contains(error_of([&] { to_rational(wide.max()); }), "limit of 2^26 bits"));
    CHECK(contains(error_of([&] { from_rational(wide, mpq_class(1, 0)); }), "denominator 0"));
    CHECK(from_rational(wide, 0) == 0);
}
