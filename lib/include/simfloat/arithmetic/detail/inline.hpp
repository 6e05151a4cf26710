// The kernel is fast because a constant format folds into it, which takes inlining that compilers
// do not choose by themselves. An unoptimized build would only grow from it.
#pragma once

#ifndef SIMFLOAT_INLINE
#ifdef __OPTIMIZE__
#define SIMFLOAT_INLINE [[gnu::always_inline]]
#else
#define SIMFLOAT_INLINE
#endif
#endif
