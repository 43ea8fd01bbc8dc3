/* Vectors of 1, 2, 4 and 8 doubles, each with the same few operations:
 *
 *     first(n)           the mask of the first n lanes, for n >= 1
 *     load(at, mask)     zeros in the other lanes, whose memory is not touched
 *     store(at, mask, x)
 *     splat(s)           s in every lane
 *     fma(a, b, c)       a b + c
 *     total(x)           the sum of the lanes
 *
 * The x86 ones use the compilers' builtins, as <immintrin.h> takes longer to read than all of us.
 */
#ifndef AXM_SIMD_H
#define AXM_SIMD_H

#include "base.h"

/* MinGW's gcc cannot align its stack for AVX. */
#if !defined(__GNUC__) || defined(__TINYC__) || !(defined(__SSE2__) || defined(__aarch64__))
#define AXM_WIDEST 1
#elif defined(__aarch64__) || (defined(_WIN32) && !defined(__clang__))
#define AXM_WIDEST 2
#else
#define AXM_WIDEST 8
#endif

/* A loop with a constant count, unrolled so that arrays indexed by it can live in registers. */
/* NOLINTBEGIN(bugprone-macro-parentheses): i is declared */
#if defined(__clang__) && defined(__OPTIMIZE__)
#define AXM_EACH(i, count) _Pragma("unroll") for (int i = 0; i < (count); i++)
#elif defined(__GNUC__) && __GNUC__ >= 8
#define AXM_EACH(i, count) _Pragma("GCC unroll 6") for (int i = 0; i < (count); i++)
#else
#define AXM_EACH(i, count) for (int i = 0; i < (count); i++)
#endif
/* NOLINTEND(bugprone-macro-parentheses) */

#if defined(__GNUC__) && defined(__OPTIMIZE__)
#define AXM_ALWAYS_INLINE static inline __attribute__((always_inline, unused))
#elif defined(__GNUC__)
#define AXM_ALWAYS_INLINE static inline __attribute__((unused))
#else
#define AXM_ALWAYS_INLINE static inline
#endif

/* ---- Plain C */

typedef double axm_vector1;
typedef int axm_mask1;

AXM_ALWAYS_INLINE axm_mask1 axm_first1(int n) {
    return n;
}

AXM_ALWAYS_INLINE axm_vector1 axm_load1(const double *at, axm_mask1 mask) {
    (void)mask;
    return *at;
}

AXM_ALWAYS_INLINE void axm_store1(double *at, axm_mask1 mask, axm_vector1 x) {
    (void)mask;
    *at = x;
}

AXM_ALWAYS_INLINE axm_vector1 axm_splat1(double s) {
    return s;
}

AXM_ALWAYS_INLINE axm_vector1 axm_fma1(axm_vector1 a, axm_vector1 b, axm_vector1 c) {
    return a * b + c;
}

AXM_ALWAYS_INLINE double axm_total1(axm_vector1 x) {
    return x;
}

/* ---- SSE2 and NEON */
#if AXM_WIDEST >= 2

typedef double axm_vector2 __attribute__((vector_size(16)));
typedef int axm_mask2;

AXM_ALWAYS_INLINE axm_mask2 axm_first2(int n) {
    return n;
}

AXM_ALWAYS_INLINE axm_vector2 axm_load2(const double *at, axm_mask2 mask) {
    const axm_vector2 x = {at[0], mask == 2 ? at[1] : 0};
    return x;
}

AXM_ALWAYS_INLINE void axm_store2(double *at, axm_mask2 mask, axm_vector2 x) {
    at[0] = x[0];
    if (mask == 2)
        at[1] = x[1];
}

AXM_ALWAYS_INLINE axm_vector2 axm_splat2(double s) {
    const axm_vector2 x = {s, s};
    return x;
}

AXM_ALWAYS_INLINE axm_vector2 axm_fma2(axm_vector2 a, axm_vector2 b, axm_vector2 c) {
    return a * b + c;
}

AXM_ALWAYS_INLINE double axm_total2(axm_vector2 x) {
    return x[0] + x[1];
}

#endif

/* ---- AVX2 with FMA */
#if AXM_WIDEST == 8

#define AXM_AVX2 __attribute__((target("avx2,fma")))

typedef double axm_vector4 __attribute__((vector_size(32)));
typedef long long axm_mask4 __attribute__((vector_size(32)));

AXM_ALWAYS_INLINE AXM_AVX2 axm_mask4 axm_first4(int n) {
    const axm_mask4 lane = {0, 1, 2, 3}, limit = {n, n, n, n};
    return lane - limit; /* the sign bit counts */
}

AXM_ALWAYS_INLINE AXM_AVX2 axm_vector4 axm_load4(const double *at, axm_mask4 mask) {
    return __builtin_ia32_maskloadpd256((const axm_vector4 *)(const void *)at, mask);
}

AXM_ALWAYS_INLINE AXM_AVX2 void axm_store4(double *at, axm_mask4 mask, axm_vector4 x) {
    __builtin_ia32_maskstorepd256((axm_vector4 *)(void *)at, mask, x);
}

AXM_ALWAYS_INLINE AXM_AVX2 axm_vector4 axm_splat4(double s) {
    const axm_vector4 x = {s, s, s, s};
    return x;
}

AXM_ALWAYS_INLINE AXM_AVX2 axm_vector4 axm_fma4(axm_vector4 a, axm_vector4 b, axm_vector4 c) {
#ifdef __clang__
#pragma STDC FP_CONTRACT ON
    return a * b + c;
#else
    return __builtin_ia32_vfmaddpd256(a, b, c);
#endif
}

AXM_ALWAYS_INLINE AXM_AVX2 double axm_total4(axm_vector4 x) {
    const axm_vector2 low = {x[0], x[1]}, high = {x[2], x[3]};
    return axm_total2(low + high);
}

/* ---- AVX-512 */

#define AXM_AVX512 __attribute__((target("avx512f,avx2,fma")))

typedef double axm_vector8 __attribute__((vector_size(64)));
typedef unsigned char axm_mask8;

AXM_ALWAYS_INLINE AXM_AVX512 axm_mask8 axm_first8(int n) {
    axm_mask8 mask = (axm_mask8)((1 << n) - 1);
#if !defined(__clang__) && __GNUC__ >= 8
    __asm__("" : "+Yk"(mask)); /* or gcc moves it to a mask register at every use */
#endif
    return mask;
}

AXM_ALWAYS_INLINE AXM_AVX512 axm_vector8 axm_splat8(double s) {
    const axm_vector8 x = {s, s, s, s, s, s, s, s};
    return x;
}

AXM_ALWAYS_INLINE AXM_AVX512 axm_vector8 axm_load8(const double *at, axm_mask8 mask) {
    return __builtin_ia32_loadupd512_mask(at, axm_splat8(0), mask);
}

AXM_ALWAYS_INLINE AXM_AVX512 void axm_store8(double *at, axm_mask8 mask, axm_vector8 x) {
    __builtin_ia32_storeupd512_mask(at, x, mask);
}

AXM_ALWAYS_INLINE AXM_AVX512 axm_vector8 axm_fma8(axm_vector8 a, axm_vector8 b, axm_vector8 c) {
#ifdef __clang__
#pragma STDC FP_CONTRACT ON
    return a * b + c;
#else
    return __builtin_ia32_vfmaddpd512_mask(a, b, c, 255 /* every lane */, 4 /* usual rounding */);
#endif
}

AXM_ALWAYS_INLINE AXM_AVX512 double axm_total8(axm_vector8 x) {
    const axm_vector4 low = {x[0], x[1], x[2], x[3]}, high = {x[4], x[5], x[6], x[7]};
    return axm_total4(low + high);
}

#endif
#endif
