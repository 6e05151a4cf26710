#include "support/systems.hpp"

namespace {

/// A `double` that counts its operations, and how many of its kind are alive.
class Counted {
public:
    static inline std::size_t operations = 0;
    static inline std::size_t alive = 0;
    static inline std::size_t most_alive = 0;

    Counted(double value = 0) : value_(value) { most_alive = std::max(most_alive, ++alive); }
    Counted(const Counted& other) : Counted(other.value_) {}
    Counted& operator=(const Counted&) = default;
    ~Counted() { --alive; }

    Counted operator+(const Counted& b) const { return count(value_ + b.value_); }
    Counted operator-(const Counted& b) const { return count(value_ - b.value_); }
    Counted operator*(const Counted& b) const { return count(value_ * b.value_); }
    Counted operator/(const Counted& b) const { return count(value_ / b.value_); }
    Counted operator-() const { return -value_; }
    bool operator==(const Counted& b) const { return value_ == b.value_; }
    bool operator<(const Counted& b) const { return value_ < b.value_; }
    friend bool isfinite(const Counted& x) { return std::isfinite(x.value_); }

private:
    static Counted count(double result) {
        ++operations;
        return result;
    }

    double value_;
};

}  // namespace

TEST_CASE("it takes 5n + 2k - 3 operations, or 4n + 2k - 3 for b = 1, and memory for k") {
    for (const double b : {1.0, 3.0}) {
        for (const std::size_t n : {100U, 20'000U}) {
            const ToeplitzSolver<Counted> solver(4 * b, b);
            std::vector<Counted> x = random_vector<Counted>(n);
            Counted::operations = Counted::most_alive = 0;
            const std::size_t k = solver.solve(x).k;
            CHECK(static_cast<std::int64_t>(k) == trace(4.0).k_stationary);
            CHECK(Counted::operations == (b == 1 ? 4 : 5) * n + 2 * k - 3);
            CHECK(Counted::most_alive <= n + 3 * k + 20);
        }
    }
}

TEST_CASE("on an IBM 360 it equals the full LU bit for bit, unless k is cut short") {
    using T = Ibm360Short;
    constexpr std::size_t n = 120;
    const T a("6.3");
    const T b = 3;
    std::vector<T> full = random_vector<T>(n);
    std::vector<T> l{1 / (a / b)};
    for (std::size_t i = 1; i < n; ++i) {
        full[i] -= l.back() * full[i - 1];
        l.push_back(1 / (a / b - l.back()));
    }
    T z = 0;
    for (std::size_t i = n; i-- > 0;) {
        z = l[i] * (full[i] - z);
        full[i] = (1 / b) * z;
    }
    std::vector<T> x(n);
    CHECK(ToeplitzSolver<T>(a, b).solve(random_vector<T>(n), x).k == 22);
    CHECK(x == full);
    CHECK(ToeplitzSolver<T>(a, b, {.k = 5}).solve(random_vector<T>(n), x).k == 5);
    CHECK(x != full);
}
