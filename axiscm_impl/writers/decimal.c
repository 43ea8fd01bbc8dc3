/* The shortest decimal of a double, by Steele and White's method: long division in exact integers,
 * until what is left is less than the distance to where a neighbouring double would be read. */
#include "decimal.h"

/* A natural number in base 2^32, with no leading zero. The largest is below 2^1090. */
typedef struct axm_natural {
    uint32_t limb[36];
    int count;
} axm_natural;

static void axm_natural_push(axm_natural *a, uint64_t carry) {
    for (; carry > 0; carry >>= 32)
        a->limb[a->count++] = (uint32_t)carry;
}

static void axm_natural_times(axm_natural *a, uint32_t factor) {
    uint64_t carry = 0;
    for (int i = 0; i < a->count; i++, carry >>= 32) {
        carry += (uint64_t)a->limb[i] * factor;
        a->limb[i] = (uint32_t)carry;
    }
    axm_natural_push(a, carry);
}

/* a = value 2^twos 10^tens, where a negative power counts as 0. */
static void axm_natural_set(axm_natural *a, uint64_t value, int twos, int tens) {
    a->count = 0;
    axm_natural_push(a, value);
    for (; twos > 0; twos -= 31)
        axm_natural_times(a, (uint32_t)1 << axm_imin(twos, 31));
    for (; tens > 0; tens--)
        axm_natural_times(a, 10);
}

static uint64_t axm_natural_limb(const axm_natural *a, int i) {
    return i < a->count ? a->limb[i] : 0;
}

/* The sign of a - b. */
static int axm_natural_compare(const axm_natural *a, const axm_natural *b) {
    for (int i = axm_imax(a->count, b->count) - 1; i >= 0; i--)
        if (axm_natural_limb(a, i) != axm_natural_limb(b, i))
            return axm_natural_limb(a, i) > axm_natural_limb(b, i) ? 1 : -1;
    return 0;
}

/* The sign of a + b - c. */
static int axm_natural_compare_sum(const axm_natural *a, const axm_natural *b,
                                   const axm_natural *c) {
    axm_natural sum;
    uint64_t carry = 0;
    sum.count = axm_imax(a->count, b->count);
    for (int i = 0; i < sum.count; i++, carry >>= 32) {
        carry += axm_natural_limb(a, i) + axm_natural_limb(b, i);
        sum.limb[i] = (uint32_t)carry;
    }
    axm_natural_push(&sum, carry);
    return axm_natural_compare(&sum, c);
}

/* a -= b, for a >= b. */
static void axm_natural_subtract(axm_natural *a, const axm_natural *b) {
    uint64_t borrow = 0;
    for (int i = 0; i < a->count; i++) {
        const uint64_t difference = a->limb[i] - axm_natural_limb(b, i) - borrow;
        a->limb[i] = (uint32_t)difference;
        borrow = difference >> 63;
    }
    while (a->count > 0 && a->limb[a->count - 1] == 0)
        a->count--;
}

/* Writes the digits of x > 0 and returns the power of ten of the first. */
static int axm_shortest_digits(double x, char *digits) {
    /* x = m 2^e with a whole m. Its neighbours are 2^e away, but half that below a power of two. */
    const int least = DBL_MIN_EXP - DBL_MANT_DIG;
    const int e = axm_imax(ilogb(x) + 1 - DBL_MANT_DIG, least);
    const uint64_t m = (uint64_t)ldexp(x, -e);
    const int lopsided = m == (uint64_t)1 << (DBL_MANT_DIG - 1) && e > least;
    const int even = m % 2 == 0; /* a reader rounds ties to even, so then the ends are ours */

    /* x / 10^power = rest / unit, and what lies from `below` under it to `above` over it reads
     * as x. The power starts one too high, which leaves room for 9.9... to round up. */
    int power = (int)floor(log10(x)) + 1;
    axm_natural rest, unit, below, above;
    axm_natural_set(&unit, 4, -e, power);
    axm_natural_set(&rest, 4 * m, e, -power);
    axm_natural_set(&above, 2, e, -power);
    axm_natural_set(&below, lopsided ? 1 : 2, e, -power);

    for (int count = 0;;) {
        int digit = 0;
        for (; axm_natural_compare(&rest, &unit) >= 0; digit++)
            axm_natural_subtract(&rest, &unit);
        const int may_stop = axm_natural_compare(&rest, &below) < even;
        const int may_round_up = axm_natural_compare_sum(&rest, &above, &unit) > -even;
        if (may_round_up && (!may_stop || axm_natural_compare_sum(&rest, &rest, &unit) > 0))
            digit++;
        if (count == 0 && digit == 0)
            power--;
        else
            digits[count++] = (char)('0' + digit);
        if (may_stop || may_round_up) {
            digits[count] = '\0';
            return power;
        }
        axm_natural_times(&rest, 10);
        axm_natural_times(&below, 10);
        axm_natural_times(&above, 10);
    }
}

void axm_decimal(double x, char text[AXM_DECIMAL_SIZE]) {
    char digits[20] = "0";
    const int power = x == 0 ? 0 : axm_shortest_digits(fabs(x), digits);
    const int plain = power >= -4 && power < 16;
    const int first = plain ? power : 0; /* the first digit's power of ten, as printed */
    const char *next = digits;
    if (x < 0)
        *text++ = '-';
    for (int place = axm_imax(first, 0); place >= 0 || *next; place--) {
        if (place == -1)
            *text++ = '.';
        if (place <= first && *next)
            *text++ = *next++;
        else
            *text++ = '0';
    }
    axm_format(text, 6, plain ? "" : "e%d", power);
}
