# What a program that links the library needs. Both the build and the installed package read this.

find_package(PkgConfig REQUIRED)
pkg_check_modules(SIMFLOAT_MP REQUIRED IMPORTED_TARGET GLOBAL mpfr gmpxx gmp)
pkg_check_modules(SIMFLOAT_HWY REQUIRED IMPORTED_TARGET GLOBAL libhwy)
find_package(fmt REQUIRED)
find_package(TBB REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
