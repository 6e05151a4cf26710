// The data that several contests work on.
#pragma once

#include <algorithm>
#include <random>
#include <vector>

namespace contests {

inline std::vector<double> normal_deviates(std::size_t n, unsigned seed = 1) {
    std::mt19937_64 random(seed);
    std::normal_distribution<double> normal;
    std::vector<double> x(n);
    std::generate(x.begin(), x.end(), [&] { return normal(random); });
    return x;
}

}  // namespace contests
