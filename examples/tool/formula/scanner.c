#include "scanner.h"

#include "../base/real.h"

static char ahead(const scanner *in, int offset) {
    return (char)(in->end - in->at > offset ? in->at[offset] : '\0');
}

char scan_peek(scanner *in) {
    while (ahead(in, 0) == ' ')
        in->at++;
    return ahead(in, 0);
}

bool scan_accept(scanner *in, const char *symbol) {
    if (scan_peek(in) != symbol[0] || (symbol[1] && ahead(in, 1) != symbol[1]))
        return false;
    in->at += strlen(symbol);
    return true;
}

bool scan_expected(scanner *in, const char *what) {
    const char next = scan_peek(in);
    const span rest = {in->at, in->end};
    if (next == ',' && in->at > in->begin && is_digit(in->at[-1]) && is_digit(ahead(in, 1)))
        return refuse(in->why, "decimal comma in \"%c,%c\": write decimals with a point",
                      in->at[-1], in->at[1]);
    if (!next)
        return refuse(in->why, "expected %s at the end of the formula", what);
    return refuse(in->why, "expected %s before \"%.*s\"", what, QUOTED(rest));
}

span scan_peek_name(scanner *in) {
    scan_peek(in);
    return leading_name((span){in->at, in->end});
}

bool scan_at_number(scanner *in) {
    return is_digit(ahead(in, scan_peek(in) == '.'));
}

static void skip_digits(scanner *in) {
    while (is_digit(ahead(in, 0)))
        in->at++;
}

/* strtod follows the locale, which stays "C" because the tool never calls setlocale. */
bool scan_number(scanner *in, double *value) {
    scan_peek(in);
    const char *const begin = in->at;
    skip_digits(in);
    in->at += ahead(in, 0) == '.';
    skip_digits(in);
    const int signed_exponent = ahead(in, 1) == '+' || ahead(in, 1) == '-';
    if ((ahead(in, 0) == 'e' || ahead(in, 0) == 'E') && is_digit(ahead(in, 1 + signed_exponent))) {
        in->at += 1 + signed_exponent;
        skip_digits(in);
    }

    char digits[400] = "";
    const size_t length = (size_t)(in->at - begin);
    if (length >= sizeof digits)
        return refuse(in->why, "a number is over the limit of %d digits", (int)sizeof digits - 1);
    memcpy(digits, begin, length);
    *value = strtod(digits, NULL);
    return is_finite(*value) || refuse(in->why, "the number %.40s is too large", digits);
}
