// The greatest k_stationary of a format.
#pragma once

#include "common/output.hpp"

#include <simfloat/theory/worst_alpha.hpp>

namespace simfloat::app {

Output worst_alpha_output(const WorstAlpha& worst);

}  // namespace simfloat::app
