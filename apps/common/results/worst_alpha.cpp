#include "common/results/worst_alpha.hpp"

#include <simfloat/arithmetic/text.hpp>

namespace simfloat::app {
namespace {

std::string_view about_negative_alphas(Rounding mode) {
    switch (mode) {
    case Rounding::up: return "For alpha < -2, see the result of round=down.";
    case Rounding::down: return "For alpha < -2, see the result of round=up.";
    default: return "The result for alpha < -2 is the same.";
    }
}

}  // namespace

Output worst_alpha_output(const WorstAlpha& worst) {
    const Format& format = worst.alpha.arithmetic().format();
    const Json json{{"arithmetic", to_string(format)},
                    {"k_stationary_most", worst.k_stationary},
                    {"alpha", to_string(worst.alpha)},
                    {"iterated", worst.iterated}};
    const Table table{
        {},
        {{"k_stationary", with_commas(static_cast<std::uint64_t>(worst.k_stationary))},
         {"first at alpha", to_faithful_string(worst.alpha)},
         {"alpha iterated", with_commas(worst.iterated)}}};
    return {
        json,
        Json::array({json}),
        {Heading{fmt::format("The most steps for any alpha > 2 in {}", to_string(format))}, table,
         Paragraph{fmt::format("A proved bound shows that no other alpha takes more. {}",
                               about_negative_alphas(format.rounding))}}};
}

}  // namespace simfloat::app
