/* Real powers and logarithms of complex numbers, one number in each lane. Included by kernels.inc.
 *
 * Each function reduces its argument until a short Taylor series gives all the digits. */
#define AXM_ALL(s) AXM_NAME(splat)(s)

#if AXM_LANES == 1

AXM_INLINE double axm_argument1(double x, double y) {
    return atan2(y, x);
}

AXM_INLINE double axm_log1(double x) {
    return log(x);
}

AXM_INLINE void axm_polar1(double exponent, double square, double argument, double z[2]) {
    const double length = pow(square, exponent / 2);
    z[0] = length * cos(exponent * argument);
    z[1] = length * sin(exponent * argument);
}

#else

#define AXM_BITS AXM_NAME(bits)
#define AXM_WHERE(condition, a, b) AXM_NAME(choose)((AXM_BITS)(condition), a, b)

typedef uint64_t AXM_BITS __attribute__((vector_size(8 * AXM_LANES)));

AXM_INLINE AXM_VECTOR AXM_NAME(choose)(AXM_BITS condition, AXM_VECTOR a, AXM_VECTOR b) {
    return (AXM_VECTOR)((condition & (AXM_BITS)a) | (~condition & (AXM_BITS)b));
}

/* The sum of c[k step] x^k for k < 2 pairs, as two chains that do not wait for each other. */
AXM_INLINE AXM_VECTOR AXM_NAME(series)(const double *c, int step, int pairs, AXM_VECTOR x) {
    const AXM_VECTOR square = x * x;
    c += 2 * (pairs - 1) * step;
    AXM_VECTOR even = AXM_ALL(c[0]), odd = AXM_ALL(c[step]);
    AXM_EACH (k, pairs - 1) {
        c -= 2 * step;
        even = AXM_NAME(fma)(even, square, AXM_ALL(c[0]));
        odd = AXM_NAME(fma)(odd, square, AXM_ALL(c[step]));
    }
    return AXM_NAME(fma)(odd, x, even);
}

/* atan2(y, x): mirrored into the first octant, whose upper half is turned back by pi / 4. */
AXM_INLINE AXM_VECTOR AXM_NAME(argument)(AXM_VECTOR x, AXM_VECTOR y) {
    const AXM_BITS sign = (AXM_BITS)AXM_ALL(-0.0);
    const AXM_VECTOR a = (AXM_VECTOR)((AXM_BITS)x & ~sign), b = (AXM_VECTOR)((AXM_BITS)y & ~sign);
    const AXM_VECTOR low = AXM_WHERE(b > a, a, b), high = AXM_WHERE(b > a, b, a) + AXM_ALL(DBL_MIN);
    const AXM_BITS upper = (AXM_BITS)(low > AXM_ALL(0.4142) * high);
    const AXM_VECTOR t = AXM_WHERE(upper, low - high, low) / AXM_WHERE(upper, low + high, high);
    AXM_VECTOR angle = AXM_NAME(fma)(t, AXM_NAME(series)(axm_inverse_odds, 1, 10, -t * t),
                                     AXM_WHERE(upper, AXM_ALL(AXM_PI / 4), AXM_ALL(0)));
    angle = AXM_WHERE(b > a, AXM_ALL(AXM_PI / 2) - angle, angle);
    angle = AXM_WHERE(x < AXM_ALL(0), AXM_ALL(AXM_PI) - angle, angle);
    return (AXM_VECTOR)((AXM_BITS)angle ^ ((AXM_BITS)y & sign));
}

/* log m, where the normal number x > 0 is 2^e m, with m near 1. */
AXM_INLINE AXM_VECTOR AXM_NAME(log_mantissa)(AXM_VECTOR x, AXM_VECTOR *e) {
    const AXM_VECTOR one = AXM_ALL(1);
    const AXM_BITS biased = ((AXM_BITS)x + ((AXM_BITS)one - (AXM_BITS)AXM_ALL(0.7071))) >> 52;
    const AXM_VECTOR m = (AXM_VECTOR)((AXM_BITS)x + (AXM_BITS)one - (biased << 52));
    const AXM_VECTOR s = (m - one) / (m + one); /* log m = 2 atanh s */
    *e = (AXM_VECTOR)((AXM_BITS)AXM_ALL(AXM_ROUNDER) + biased) - AXM_ALL(AXM_ROUNDER + 1023);
    return (s + s) * AXM_NAME(series)(axm_inverse_odds, 1, 5, s * s);
}

/* x^h for |h| < 1. It is 2^n exp(f), where n is the integer that leaves the least
 * f = (h e - n) log 2 + h log m. */
AXM_INLINE AXM_VECTOR AXM_NAME(power)(AXM_VECTOR x, AXM_VECTOR h) {
    const AXM_VECTOR rounder = AXM_ALL(AXM_ROUNDER);
    AXM_VECTOR e;
    const AXM_VECTOR rest = h * AXM_NAME(log_mantissa)(x, &e);
    const AXM_VECTOR n = AXM_NAME(fma)(rest, AXM_ALL(1 / AXM_LOG_TWO), h * e) + rounder;
    const AXM_VECTOR f =
        AXM_NAME(fma)(AXM_NAME(fma)(h, e, rounder - n), AXM_ALL(AXM_LOG_TWO), rest);
    const AXM_VECTOR exponential = AXM_NAME(series)(axm_inverse_factorials, 1, 7, f);
    return (AXM_VECTOR)((AXM_BITS)exponential + ((AXM_BITS)n << 52));
}

AXM_INLINE AXM_VECTOR AXM_NAME(log)(AXM_VECTOR x) {
    AXM_VECTOR e;
    const AXM_VECTOR rest = AXM_NAME(log_mantissa)(x, &e);
    return AXM_NAME(fma)(e, AXM_ALL(AXM_LOG_TWO), rest);
}

/* A power of the number with this squared length and argument. */
AXM_INLINE void AXM_NAME(polar)(double exponent, AXM_VECTOR square, AXM_VECTOR argument,
                                AXM_VECTOR z[2]) {
    const AXM_VECTOR rounder = AXM_ALL(AXM_ROUNDER), angle = AXM_ALL(exponent) * argument;
    const AXM_VECTOR length = AXM_NAME(power)(square, AXM_ALL(exponent / 2));
    /* Each half turn that is taken off the angle changes the sign. */
    const AXM_VECTOR halves = AXM_NAME(fma)(angle, AXM_ALL(1 / AXM_PI), rounder);
    const AXM_VECTOR t = AXM_NAME(fma)(rounder - halves, AXM_ALL(AXM_PI), angle);
    const AXM_VECTOR factor = (AXM_VECTOR)((AXM_BITS)length ^ ((AXM_BITS)halves << 63));
    z[0] = factor * AXM_NAME(series)(axm_inverse_factorials, 2, 6, -t * t);
    z[1] = factor * (t * AXM_NAME(series)(axm_inverse_factorials + 1, 2, 6, -t * t));
}

#undef AXM_BITS
#undef AXM_WHERE

#endif

AXM_KERNEL void AXM_NAME(powers)(int n, double exponent, double turn, const double *x,
                                 const double *y, double *re, double *im) {
    for (int i = 0; i < n; i += AXM_LANES) {
        const AXM_MASK mask = AXM_NAME(first)(axm_imin(n - i, AXM_LANES));
        const AXM_VECTOR a = AXM_NAME(load)(x + i, mask), b = AXM_NAME(load)(y + i, mask);
        AXM_VECTOR z[2];
        AXM_NAME(polar)
        (exponent, a * a + b * b + AXM_ALL(DBL_MIN), AXM_ALL(turn) + AXM_NAME(argument)(a, b), z);
        AXM_NAME(store)(re + i, mask, z[0]);
        AXM_NAME(store)(im + i, mask, z[1]);
    }
}

AXM_KERNEL void AXM_NAME(logarithms)(int n, double turn, const double *x, const double *y,
                                     double *re, double *im) {
    for (int i = 0; i < n; i += AXM_LANES) {
        const AXM_MASK mask = AXM_NAME(first)(axm_imin(n - i, AXM_LANES));
        const AXM_VECTOR a = AXM_NAME(load)(x + i, mask), b = AXM_NAME(load)(y + i, mask);
        AXM_NAME(store)
        (re + i, mask, AXM_ALL(0.5) * AXM_NAME(log)(a * a + b * b + AXM_ALL(DBL_MIN)));
        AXM_NAME(store)(im + i, mask, AXM_ALL(turn) + AXM_NAME(argument)(a, b));
    }
}
