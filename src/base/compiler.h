/* Hints and bit operations that each compiler spells its own way. */
#pragma once

#include <assert.h>
#include <stdint.h>

#if defined(__GNUC__)
#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define COLD __attribute__((cold, noinline))
#define NEVER_INLINE __attribute__((noinline))
#define ALWAYS_INLINE inline __attribute__((always_inline))
#define INLINE_ACROSS_FILES ALWAYS_INLINE /* on a definition that a header declares */
#define UNROLLED _Pragma("GCC unroll 16")
#define FORMAT(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))
#else
#define LIKELY(condition) (condition)
#define UNLIKELY(condition) (condition)
#define COLD
#define NEVER_INLINE
#define ALWAYS_INLINE inline
#define INLINE_ACROSS_FILES
#define UNROLLED
#define FORMAT(format_index)
#endif

/* Follows a switch that returns from an arm for each enumerator. A default arm would hide a missing one. */
#if defined(__GNUC__)
#define UNREACHABLE(why) (assert(0 && (why)), __builtin_unreachable()) /* NOLINT(misc-static-assert,cert-dcl03-c) */
#else
#define UNREACHABLE(why) (assert(0 && (why)), __assume(0)) /* NOLINT(misc-static-assert,cert-dcl03-c) */
#endif

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

static inline uint32_t lowest_bit(uint64_t bits)
{
    assert(bits);
#if defined(__GNUC__)
    return (uint32_t)__builtin_ctzll(bits);
#else
    uint32_t index = 0;
    while (!(bits >> index & 1))
        index++;
    return index;
#endif
}

static inline uint32_t highest_bit(uint64_t bits)
{
    assert(bits);
#if defined(__GNUC__)
    return 63 - (uint32_t)__builtin_clzll(bits);
#else
    uint32_t index = 63;
    while (!(bits >> index & 1))
        index--;
    return index;
#endif
}
