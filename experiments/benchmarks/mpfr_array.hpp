// MPFR numbers at their fastest: through the C interface, with their digits side by side.
#pragma once

#include <mpfr.h>

#include <vector>

namespace contests {

class MpfrArray {
public:
    MpfrArray(std::size_t count, mpfr_prec_t precision)
        : width_(mpfr_custom_get_size(precision) / sizeof(mp_limb_t)),
          limbs_(count * width_),
          numbers_(count) {
        for (std::size_t i = 0; i < count; ++i) {
            (mpfr_custom_init_set)(&numbers_[i], MPFR_ZERO_KIND, 0, precision, &limbs_[i * width_]);
        }
    }
    MpfrArray(const MpfrArray&) = delete;
    MpfrArray& operator=(const MpfrArray&) = delete;

    mpfr_ptr operator[](std::size_t i) { return &numbers_[i]; }

private:
    std::size_t width_;
    std::vector<mp_limb_t> limbs_;
    std::vector<__mpfr_struct> numbers_;
};

}  // namespace contests
