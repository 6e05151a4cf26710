#include "arithmetic/interval.hpp"
#include "theory/axis.hpp"

#include <cmath>

namespace simfloat::detail {
namespace {

/// Turns a choice for each free variable into a case. A successor is not free.
class CaseMaker {
public:
    CaseMaker(const Domain& domain, const NumberLine& line,
              const std::function<void(const Case&)>& visit)
        : domain_(domain), line_(line), visit_(visit) {
        for (const Variable& variable : domain.numbers) {
            if (!variable.values.is_successor) {
                axes_.emplace_back(line, variable.values);
            }
        }
    }

    [[nodiscard]] const std::vector<Axis>& axes() const { return axes_; }

    [[nodiscard]] BigInt size() const {
        BigInt product = integers();
        for (const Axis& axis : axes_) {
            product *= axis.size();
        }
        return product;
    }

    void visit_all() const {
        std::vector<std::uint64_t> sizes;
        for (const Axis& axis : axes_) {
            sizes.push_back(axis.size().get_ui());
        }
        visit_product(sizes, integers(),
                      [&](std::size_t axis, std::uint64_t index) { return axes_[axis].at(index); });
    }

    /// Returns how many it visited, which is about `most` at the most.
    [[nodiscard]] std::uint64_t visit_boundaries(std::uint64_t most) const {
        const std::uint64_t few_integers = std::min<std::uint64_t>({integers(), 3, most});
        const auto room = static_cast<std::uint64_t>(
            std::pow(most / few_integers,
                     1.0 / static_cast<double>(std::max<std::size_t>(axes_.size(), 1))) +
            1e-6);
        std::vector<std::vector<BigInt>> ranks;
        std::vector<std::uint64_t> sizes;
        for (const Axis& axis : axes_) {
            ranks.push_back(axis.boundaries());
            sizes.push_back(std::min(ranks.back().size(), room));
        }
        return visit_product(sizes, few_integers, [&](std::size_t axis, std::uint64_t index) {
            return ranks[axis][index];
        });
    }

    /// The first variable is drawn around 1, and each later one around the one before it.
    void visit_samples(std::uint64_t count, std::uint64_t seed) const {
        const BigInt one = line_.rank(line_.arithmetic()(1));
        for (std::uint64_t i = 0; i < count; ++i) {
            const UInt64 draw = random_draw(seed, i);
            std::vector<BigInt> ranks;
            for (const Axis& axis : axes_) {
                ranks.push_back(
                    axis.sample(ranks.empty() ? one : ranks.back(), draw + ranks.size()));
            }
            emit(ranks, draw % integers());
        }
    }

private:
    [[nodiscard]] std::uint64_t integers() const {
        const auto& integer = domain_.integer;
        return integer ? static_cast<std::uint64_t>(integer->most - integer->least) + 1 : 1;
    }

    template <class RankAt>
    std::uint64_t visit_product(const std::vector<std::uint64_t>& sizes, std::uint64_t integers,
                                RankAt rank_at) const {
        std::uint64_t total = integers;
        for (const std::uint64_t size : sizes) {
            total *= size;
        }
        std::vector<BigInt> ranks(sizes.size());
        for (std::uint64_t i = 0; i < total; ++i) {
            std::uint64_t rest = i;
            for (std::size_t axis = 0; axis < sizes.size(); ++axis) {
                ranks[axis] = rank_at(axis, rest % sizes[axis]);
                rest /= sizes[axis];
            }
            emit(ranks, rest);
        }
        return total;
    }

    void emit(const std::vector<BigInt>& ranks, std::uint64_t integer_offset) const {
        Case values{
            {}, domain_.integer ? domain_.integer->least + static_cast<int>(integer_offset) : 0};
        std::size_t used = 0;
        for (const Variable& variable : domain_.numbers) {
            if (!variable.values.is_successor) {
                values.numbers.push_back(line_.at(ranks[used++]));
            } else if (ranks[used - 1] < line_.last()) {
                values.numbers.push_back(line_.at(ranks[used - 1] + 1));
            } else {
                return;
            }
        }
        visit_(values);
    }

    const Domain& domain_;
    const NumberLine& line_;
    const std::function<void(const Case&)>& visit_;
    std::vector<Axis> axes_;
};

std::uint64_t default_samples(const Domain& domain, const Format& format) {
    constexpr std::uint64_t fewest = 8;
    const auto words = static_cast<std::uint64_t>(bits_in(format.radix, format.digits)) / 60 + 1;
    std::uint64_t samples = domain.samples;
    for (int power = 0; power < domain.growth; ++power) {
        samples /= words;
    }
    return std::max(samples, fewest);
}

}  // namespace

bool for_each_case(const Domain& domain, const NumberLine& line,
                   std::optional<std::uint64_t> samples, std::uint64_t seed,
                   const std::function<void(const Case&)>& visit) {
    const CaseMaker maker(domain, line, visit);
    const std::vector<Axis>& axes = maker.axes();
    const std::uint64_t count =
        samples.value_or(default_samples(domain, line.arithmetic().format()));
    // Certainty is worth several times the work of a sample, and any work in a 16-bit format.
    const std::uint64_t worthwhile = samples || domain.is_open_ended ? count : 8 * count;
    const bool is_always_covered =
        axes.size() == 1 && !domain.integer && !domain.is_open_ended && line.last() < 1 << 15;
    if (maker.size() <= worthwhile || is_always_covered) {
        maker.visit_all();
        return !domain.is_open_ended &&
               std::none_of(axes.begin(), axes.end(), [](const Axis& a) { return a.is_clipped(); });
    }
    const std::uint64_t visited = maker.visit_boundaries((count + 1) / 2);
    maker.visit_samples(count - std::min(count, visited), seed);
    return false;
}

}  // namespace simfloat::detail
