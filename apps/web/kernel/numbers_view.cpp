// A typed value with its neighbours, and the number line around it.
#include "common/results/formats.hpp"
#include "common/values.hpp"
#include "web/kernel/views.hpp"

#include <simfloat/arithmetic/elementary.hpp>
#include <simfloat/arithmetic/text.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace simfloat::web {
namespace {

/// Nothing beyond the finite numbers.
std::optional<DynamicFloat> neighbour(const DynamicFloat& x, bool is_above) {
    const DynamicFloat largest = x.arithmetic().max();
    if (!isfinite(x) || x == (is_above ? largest : -largest)) {
        return std::nullopt;
    }
    return is_above ? next_up(x) : next_down(x);
}

std::string exact_text(const DynamicFloat& x) {
    constexpr std::size_t longest = 1200;  // enough for every binary64 number
    // Each step of the exponent adds a digit or so, and a far longer text is not worth computing.
    if (!isfinite(x) || x == 0 || std::abs(ilogb(x)) <= 2000) {
        if (std::string text = to_exact_string(x); text.size() <= longest) {
            return text;
        }
    }
    return "too long to show";
}

app::Table neighbours_table(const DynamicFloat& x) {
    const bool has_bits = encoding_width(x.arithmetic().format()) > 0;
    app::Table table{{"", "shortest decimal", "digits", has_bits ? "bits" : ""}};
    const auto add = [&](const char* label, const std::optional<DynamicFloat>& y) {
        if (y) {
            table.rows.push_back(
                {label, to_string(*y), to_radix_string(*y), to_bits_string(*y).value_or("")});
        }
    };
    add("next above", neighbour(x, true));
    add("stored", x);
    add("next below", neighbour(x, false));
    return table;
}

/// The part of the line that is shown, measured in a wider arithmetic.
class Window {
public:
    /// Each level of zoom doubles the width, from about eight gaps.
    Window(const DynamicFloat& centre, int zoom)
        : own_(centre.arithmetic()),
          wide_(Format{.radix = own_.format().radix,
                       .digits = std::min(own_.format().digits + 16, 10000),
                       .emin = -2'000'000,
                       .emax = 2'000'000}),
          width_(ldexp(wide_(ulp(centre)) * 9, zoom)),
          left_(wide_(centre) - width_ / 2) {}

    [[nodiscard]] double place_of(const DynamicFloat& x) const {
        return static_cast<double>((wide_(x) - left_) / width_);
    }
    [[nodiscard]] DynamicFloat at(double place) const { return left_ + width_ * wide_(place); }

    /// The first number at that place or to the right of it.
    [[nodiscard]] std::optional<DynamicFloat> first_from(double place) const {
        const DynamicFloat largest = wide_(own_.max());
        const DynamicFloat point = std::max(at(place), -largest);
        if (point > largest) {
            return std::nullopt;
        }
        const DynamicFloat near = own_(point);
        return wide_(near) < point ? neighbour(near, true) : near;
    }

private:
    Arithmetic own_;
    Arithmetic wide_;
    DynamicFloat width_;
    DynamicFloat left_;
};

/// A tick for each number. Where they are closer than can be drawn, one dense tick stands for many.
Json line_json(const DynamicFloat& x, int zoom) {
    constexpr double resolution = 1.0 / 300;
    const Window window(x, zoom);
    Json ticks = Json::array();
    for (auto tick = window.first_from(0);
         tick && window.place_of(*tick) <= 1 && ticks.size() < 1000;) {
        const double place = window.place_of(*tick);
        const auto next = neighbour(*tick, true);
        const bool is_dense = next && window.place_of(*next) - place < resolution;
        ticks.push_back({{"place", place},
                         {"dense", is_dense},
                         {"subnormal", !isnormal(*tick)},
                         {"value", to_string(*tick)}});
        tick = is_dense ? window.first_from(place + resolution) : next;
    }
    return {{"ticks", ticks},
            {"resolution", resolution},
            {"width", fmt::format("{:.3g}", window.at(1) - window.at(0))}};
}

}  // namespace

Json numbers_view(const Json& request) {
    const Arithmetic arithmetic = arithmetic_named(request.at("arithmetic"));
    const Format& format = arithmetic.format();
    const FlagScope flags;
    const DynamicFloat x = app::value_of(arithmetic, text_in(request, "value"));
    const std::string raised = fmt::format("{}", fmt::join(flag_names(flags.raised()), ", "));
    // Far enough out to see zero, and the numbers of the other sign.
    const int farthest = static_cast<int>(format.digits * std::log2(format.radix)) + 6;
    const int zoom = std::clamp(std::atoi(text_in(request, "zoom").c_str()), 0, farthest);

    const app::Page page{neighbours_table(x),
                         app::Paragraph{fmt::format(
                             "The stored value is exactly {}. {}", exact_text(x),
                             raised.empty() ? "Nothing was rounded."
                                            : "Storing it raised the flags: " + raised + ".")}};
    const auto text_of = [&](bool is_above) {
        const auto y = neighbour(x, is_above);
        return y ? Json(to_faithful_string(*y)) : Json();
    };
    return {{"html", app::to_html_fragment(page)},
            {"limits", app::to_html_fragment(app::formats_output({arithmetic}, false).page)},
            {"line", isfinite(x) ? line_json(x, zoom) : Json()},
            {"farthestZoom", farthest},
            {"above", text_of(true)},
            {"below", text_of(false)}};
}

}  // namespace simfloat::web
