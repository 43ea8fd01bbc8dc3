#include "unicode.h"

/* The first character of each length. */
static const uint32_t first_code[] = {0, 0, 0x80, 0x800, 0x10000, 0x110000};

size_t utf8_decode(const char *text, const char *end, uint32_t *code) {
    const unsigned char lead = (unsigned char)*text;
    *code = lead;
    if (lead < 0x80)
        return 1;

    size_t length = 0;
    while (lead & (0x80U >> length))
        length++;
    if (length < 2 || length > 4 || length > (size_t)(end - text))
        return 0;
    uint32_t value = lead & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        const unsigned char next = (unsigned char)text[i];
        if ((next & 0xC0U) != 0x80)
            return 0;
        value = value << 6 | (next & 0x3FU);
    }
    const bool surrogate = value >= 0xD800 && value < 0xE000;
    if (value < first_code[length] || value >= first_code[length + 1] || surrogate)
        return 0;
    *code = value;
    return length;
}

size_t utf8_encode(uint32_t code, char *text) {
    size_t length = 1;
    while (length < 4 && code >= first_code[length + 1])
        length++;
    for (size_t i = length - 1; i > 0; i--, code >>= 6)
        text[i] = (char)(0x80U | (code & 0x3FU));
    text[0] = (char)(length == 1 ? code : (0xF00U >> length) | code);
    return length;
}

bool is_control(uint32_t code) {
    return code < 0x20 || (code >= 0x7F && code < 0xA0) || (code >= 0x2028 && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069);
}
