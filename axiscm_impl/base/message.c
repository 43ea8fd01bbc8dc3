/* Statuses and their messages. printf would bring in the locale, and on some systems the heap. */
#include "base.h"

const char *axiscm_status_name(axiscm_status status) {
    static const char names[][24] = {"ok",
                                     "tolerance not reached",
                                     "cancelled",
                                     "out of memory",
                                     "bad input",
                                     "no solution",
                                     "no convergence",
                                     "outside the domain",
                                     "on a singular edge",
                                     "write failed"};
    return (size_t)status < sizeof names / sizeof *names ? names[status] : "unknown status";
}

typedef struct axm_text {
    char *next;
    const char *last; /* the place kept for the final zero */
} axm_text;

static void axm_put_char(axm_text *text, char c) {
    if (text->next < text->last)
        *text->next++ = c;
}

static void axm_put_string(axm_text *text, const char *string) {
    while (*string)
        axm_put_char(text, *string++);
}

static void axm_put_count(axm_text *text, size_t count) {
    size_t unit = 1;
    while (count / unit >= 10)
        unit *= 10;
    for (; unit > 0; unit /= 10)
        axm_put_char(text, (char)('0' + count / unit % 10));
}

static void axm_put_int(axm_text *text, int value) {
    if (value < 0)
        axm_put_char(text, '-');
    axm_put_count(text, value < 0 ? 0 - (size_t)value : (size_t)value);
}

/* x > 0 to six digits. */
static void axm_put_digits(axm_text *text, double x) {
    int exponent = (int)floor(log10(x));
    const int half = exponent / 2; /* 10^-exponent alone can overflow */
    long digits = lround(x * pow(10.0, -half) * pow(10.0, 5 - exponent + half));
    if (digits >= 1000000) {
        digits /= 10;
        exponent++;
    }
    const int plain = exponent >= -4 && exponent < 6;
    const int first = plain ? exponent : 0; /* the first digit's power of ten, as printed */
    long unit = 100000;
    for (int place = axm_imax(first, 0); place >= 0 || digits > 0; place--) {
        if (place == -1)
            axm_put_char(text, '.');
        if (place > first) {
            axm_put_char(text, '0');
        } else {
            axm_put_char(text, (char)('0' + digits / unit));
            digits %= unit;
            unit = unit > 1 ? unit / 10 : 1;
        }
    }
    if (!plain) {
        axm_put_char(text, 'e');
        axm_put_int(text, exponent);
    }
}

static void axm_put_double(axm_text *text, double x) {
    if (x < 0)
        axm_put_char(text, '-');
    if (!axm_finite(x))
        axm_put_string(text, fabs(x) > 0 ? "infinity" : "NaN");
    else if (x == 0)
        axm_put_char(text, '0');
    else
        axm_put_digits(text, fabs(x));
}

void axm_vformat(char *text, size_t size, const char *format, va_list arguments) {
    AXM_ASSERT(size > 0);
    axm_text out = {text, text + size - 1};
    for (const char *c = format; *c; c++) {
        if (*c != '%' || *++c == '%') {
            axm_put_char(&out, *c);
        } else if (*c == 'd') {
            axm_put_int(&out, va_arg(arguments, int));
        } else if (*c == 'g') {
            axm_put_double(&out, va_arg(arguments, double));
        } else if (*c == 's') {
            axm_put_string(&out, va_arg(arguments, const char *));
        } else {
            AXM_ASSERT(c[0] == 'z' && c[1] == 'u');
            axm_put_count(&out, va_arg(arguments, size_t));
            c++; /* the u of %zu */
        }
    }
    *out.next = '\0';
}

void axm_format(char *text, size_t size, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    axm_vformat(text, size, format, arguments);
    va_end(arguments);
}

void axm_record(axiscm_arena *arena, axiscm_status status, const char *format, ...) {
    AXM_ASSERT(status != AXISCM_OK);
    if (arena->internal.status != AXISCM_OK)
        return;
    va_list arguments;
    va_start(arguments, format);
    axm_vformat(arena->message, sizeof arena->message, format, arguments);
    va_end(arguments);
    arena->internal.status = status;
}

void axm_blame(axiscm_arena *arena, axiscm_input input, int index, int vertex) {
    if (arena->internal.status != AXISCM_OK)
        return;
    arena->culprit.input = input;
    arena->culprit.index = index;
    arena->culprit.vertex = vertex;
}

void axm_point_at(axiscm_arena *arena, double r, double z) {
    if (arena->internal.status != AXISCM_OK)
        return;
    arena->has_place = axm_finite(r) && axm_finite(z);
    arena->place[0] = r;
    arena->place[1] = z;
}

void axm_forgive(axiscm_arena *arena) {
    arena->internal.status = AXISCM_OK;
    arena->message[0] = '\0';
    arena->needed = 0;
    arena->has_place = 0;
    axm_blame(arena, AXISCM_INPUT_NONE, -1, -1);
}
