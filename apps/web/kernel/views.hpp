// What the page can ask for. Each request and each answer is JSON, and page/messages.ts has their
// types.
#pragma once

#include "common/output.hpp"
#include "common/plots/plot.hpp"

/// The page supplies this. It takes the part of a long request that is done, from 0 to 1.
extern "C" void report_progress(double part);

namespace simfloat::web {

using app::Json;

/// Throws InputError for a mistake, and for an exponent range that MPFR cannot cover in 32 bits.
Arithmetic arithmetic_named(const Json& description);

/// The fields of a request are all text, as the address has them.
inline std::string text_in(const Json& request, const char* field) {
    return request.at(field).get<std::string>();
}

Json plot_json(const app::Plot& plot);

Json numbers_view(const Json& request);
/// The value and the flags alone, as `simfloat eval` gives them.
Json value_view(const Json& request);
Json expression_view(const Json& request);
Json recurrence_view(const Json& request);
Json script_view(const Json& request);

}  // namespace simfloat::web
