#include "json_writer.h"

#include "../base/real.h"
#include "../base/unicode.h"

#include <string.h>

void exact_number(char text[NUMBER_SIZE], double value) {
    snprintf(text, NUMBER_SIZE, tidy(value) == value ? "%.15g" : "%.17g", value);
}

/* In ASCII. A byte that is not UTF-8 becomes the replacement character. */
static void put_string(const char *text) {
    const char *const end = text + strlen(text);
    putchar('"');
    while (text < end) {
        uint32_t code = 0;
        const size_t length = utf8_decode(text, end, &code);
        const unsigned long c = length ? code : 0xFFFD;
        if (c > 0xFFFF)
            printf("\\u%04lx\\u%04lx", 0xD7C0 + (c >> 10), 0xDC00 + (c & 0x3FF));
        else if (c < ' ' || c > '~')
            printf("\\u%04lx", c);
        else
            printf(c == '"' || c == '\\' ? "\\%c" : "%c", (int)c);
        text += length ? length : 1;
    }
    putchar('"');
}

static bool is_on_one_line(const json *out) {
    return out->one_line_from && out->depth >= out->one_line_from;
}

static void begin_value(json *out, const char *key) {
    if (out->depth && !out->empty)
        fputs(is_on_one_line(out) ? ", " : ",", stdout);
    if (out->depth && !is_on_one_line(out))
        printf("\n%*s", 2 * out->depth, "");
    if (key) {
        put_string(key);
        fputs(": ", stdout);
    }
    out->empty = false;
}

void json_open(json *out, const char *key, char bracket) {
    begin_value(out, key);
    putchar(bracket);
    out->depth++;
    out->empty = true;
}

void json_open_line(json *out, const char *key, char bracket) {
    json_open(out, key, bracket);
    out->one_line_from = out->one_line_from ? out->one_line_from : out->depth;
}

void json_close(json *out, char bracket) {
    if (!out->empty && !is_on_one_line(out))
        printf("\n%*s", 2 * (out->depth - 1), "");
    putchar(bracket);
    if (out->one_line_from == out->depth)
        out->one_line_from = 0;
    if (--out->depth == 0)
        putchar('\n');
    out->empty = false;
}

void json_word(json *out, const char *key, const char *word) {
    begin_value(out, key);
    fputs(word, stdout);
}

void json_string(json *out, const char *key, const char *text) {
    begin_value(out, key);
    put_string(text);
}

void json_number(json *out, const char *key, double value) {
    char text[NUMBER_SIZE] = "null";
    if (is_finite(value))
        exact_number(text, value);
    json_word(out, key, text);
}

void json_numbers(json *out, const char *key, const double *values, int count, double factor) {
    json_open_line(out, key, '[');
    for (int i = 0; i < count; i++)
        json_number(out, NULL, values[i] * factor);
    json_close(out, ']');
}
