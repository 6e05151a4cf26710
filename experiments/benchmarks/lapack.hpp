// LAPACK's tridiagonal solvers, for the tests and the benchmarks.
#pragma once

#include <complex>

// NOLINTBEGIN(readability-identifier-naming): LAPACK's names
extern "C" {
void dptsv_(const int* n, const int* columns, double* diagonal, double* beside, double* b,
            const int* stride, int* info);
void dpttrf_(const int* n, double* diagonal, double* beside, int* info);
void dpttrs_(const int* n, const int* columns, const double* diagonal, const double* beside,
             double* b, const int* stride, int* info);
void dgtsv_(const int* n, const int* columns, double* below, double* diagonal, double* above,
            double* b, const int* stride, int* info);
void zgtsv_(const int* n, const int* columns, std::complex<double>* below,
            std::complex<double>* diagonal, std::complex<double>* above, std::complex<double>* b,
            const int* stride, int* info);
}
// NOLINTEND(readability-identifier-naming)
