// No package has GMP and MPFR as WebAssembly libraries to link against, so they come as a module of
// their own. The kernel uses that module's memory. This file gives both one heap, and supplies the
// few functions that the module does not export.
#include <errno.h>
#include <mpfr.h>
#include <stdint.h>
#include <string.h>

void* g_malloc(size_t size);
void g_free(void* block);

// The module's blocks are aligned to 8 bytes only, and it cannot tell their sizes. So each of ours
// lies inside one of its own, after this header.
struct Header {
    void* outer;
    size_t size;
};

static const struct Header* header_of(void* block) {
    return (const struct Header*)block - 1;
}

void* aligned_alloc(size_t alignment, size_t size) {
    const size_t strictest = 16;  // of any type, such as a 128-bit integer
    alignment = alignment < strictest ? strictest : alignment;
    const size_t room = sizeof(struct Header) + alignment - 1;
    void* const outer = size <= SIZE_MAX - room ? g_malloc(size + room) : NULL;
    if (outer == NULL) {
        return NULL;
    }
    struct Header* const block = (struct Header*)(((uintptr_t)outer + room) & ~(alignment - 1));
    block[-1] = (struct Header){outer, size};
    return block;
}

void* malloc(size_t size) {
    return aligned_alloc(1, size);
}

void free(void* block) {
    if (block != NULL) {
        g_free(header_of(block)->outer);
    }
}

void* calloc(size_t count, size_t size) {
    void* const block = size == 0 || count <= SIZE_MAX / size ? malloc(count * size) : NULL;
    return block != NULL ? memset(block, 0, count * size) : NULL;
}

void* realloc(void* block, size_t size) {
    void* const moved = malloc(size);
    if (moved != NULL && block != NULL) {
        const size_t old_size = header_of(block)->size;
        memcpy(moved, block, old_size < size ? old_size : size);
        free(block);
    }
    return moved;
}

int posix_memalign(void** block, size_t alignment, size_t size) {
    *block = aligned_alloc(alignment, size);
    return *block != NULL ? 0 : ENOMEM;
}

// Emscripten's own libraries use these names.
// NOLINTBEGIN(readability-identifier-naming)
void* emscripten_builtin_malloc(size_t size) __attribute__((alias("malloc")));
void* __libc_malloc(size_t size) __attribute__((alias("malloc")));
void emscripten_builtin_free(void* block) __attribute__((alias("free")));
void __libc_free(void* block) __attribute__((alias("free")));
// NOLINTEND(readability-identifier-naming)

static void free_string_of_gmp(void* block, size_t size) {
    (void)size;
    g_free(block);
}

// gmpxx.h asks for this only to free a string that GMP has made.
void mp_get_memory_functions(void* (**allocate)(size_t),
                             void* (**reallocate)(void*, size_t, size_t),
                             void (**release)(void*, size_t)) {
    (void)allocate;
    (void)reallocate;
    *release = free_string_of_gmp;
}

int mpfr_set4(mpfr_ptr result, mpfr_srcptr x, mpfr_rnd_t rounding, int sign) {
    return (mpfr_setsign)(result, x, sign < 0, rounding);
}

// The macro mpz_perfect_square_p calls this.
int mpn_perfect_square_p(mp_srcptr limbs, mp_size_t size) {
    extern int z_perfect_square_p(mpz_srcptr n);
    const __mpz_struct n = {(int)size, (int)size, (mp_ptr)limbs};
    return z_perfect_square_p(&n);
}
