#include <simfloat/solver/block_toeplitz.hpp>

template class simfloat::BlockToeplitzSolver<double>;
