#include "text.h"

#include "../base/unicode.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static bool read_all(FILE *in, char **bytes, size_t *size, fault *why) {
    for (size_t capacity = 1 << 14;; capacity *= 2) {
        if (capacity > MAX_FILE_BYTES)
            capacity = MAX_FILE_BYTES + 1;
        char *const larger = realloc(*bytes, capacity);
        if (!larger)
            return refuse_memory(why);
        *bytes = larger;
        *size += fread(larger + *size, 1, capacity - *size, in);
        if (ferror(in))
            return refuse(why, "cannot read: %s", strerror(errno));
        if (*size > MAX_FILE_BYTES)
            return refuse(why, "the file is over the limit of %d MiB", MAX_FILE_BYTES >> 20);
        if (*size < capacity)
            return true;
    }
}

char *text_load(const char *path, size_t *size, fault *why) {
    const bool piped = strcmp(path, "-") == 0;
    FILE *const in = piped ? stdin : fopen(path, "rb");
    if (!in) {
        refuse(why, "cannot open: %s", strerror(errno));
        return NULL;
    }
    char *bytes = NULL;
    *size = 0;
    if (!read_all(in, &bytes, size, why)) {
        free(bytes);
        bytes = NULL;
    }
    if (!piped)
        fclose(in);
    return bytes;
}

typedef struct decoder {
    const char *at, *end;
    int width; /* of a code unit in bytes: 1, 2 or 4 */
    bool big_endian;
} decoder;

enum { REPLACEMENT = 0xFFFD };

/* A byte-order mark tells the encoding. Without one, the zero bytes of ASCII characters do. */
static decoder detect_encoding(const char *bytes, size_t size) {
    decoder in = {bytes, bytes + size, 1, false};
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < size; i++)
        zeros[i % 2] += bytes[i] == 0;
    if (size >= 4 && (!memcmp(bytes, "\xFF\xFE\0\0", 4) || !memcmp(bytes, "\0\0\xFE\xFF", 4))) {
        in.width = 4;
        in.big_endian = bytes[0] == 0;
    } else if (size >= 2 && (!memcmp(bytes, "\xFF\xFE", 2) || !memcmp(bytes, "\xFE\xFF", 2))) {
        in.width = 2;
        in.big_endian = bytes[0] == '\xFE';
    } else if (zeros[0] + zeros[1] > size / 16) {
        in.width = 2;
        in.big_endian = zeros[0] > zeros[1];
    }
    return in;
}

/* Only comments have a use for characters past U+FFFF, so surrogates need not be paired. */
static uint32_t next_character(decoder *in) {
    uint32_t code = 0;
    if (in->width == 1) { /* a byte that is not UTF-8 is taken as Latin-1 */
        const size_t length = utf8_decode(in->at, in->end, &code);
        in->at += length ? length : 1;
        return code;
    }
    for (int i = 0; i < in->width; i++)
        code = code << 8 | (unsigned char)in->at[in->big_endian ? i : in->width - 1 - i];
    in->at += in->width;
    return code > 0xFFFF || (code >= 0xD800 && code < 0xE000) ? REPLACEMENT : code;
}

static const struct {
    uint32_t first, last;
    const char *ascii;
} spellings[] = {
    {'\t', '\f', " "},                           /* tab, vertical tab, form feed */
    {0x1A, 0x1A, ""},                            /* the end-of-file mark of DOS */
    {0xA0, 0xA0, " "},                           /* no-break space */
    {0xB2, 0xB2, "^2"},                          /* raised digits, as in A/mm^2 */
    {0xB3, 0xB3, "^3"},      {0xB5, 0xB5, "mu"}, /* micro sign */
    {0xB7, 0xB7, "*"},                           /* middle dot */
    {0xD7, 0xD7, "*"},                           /* multiplication sign */
    {0x3B5, 0x3B5, "eps"},                       /* Greek letters */
    {0x3B8, 0x3B8, "theta"}, {0x3BC, 0x3BC, "mu"},
    {0x3C0, 0x3C0, "pi"},    {0x2000, 0x200A, " "}, /* spaces of set widths */
    {0x200B, 0x200F, ""},                           /* marks of no width */
    {0x2010, 0x2013, "-"},                          /* hyphens and dashes */
    {0x202F, 0x202F, " "},                          /* narrow no-break space */
    {0x2060, 0x2060, ""},                           /* word joiner */
    {0x2212, 0x2212, "-"},                          /* minus sign */
    {0x3000, 0x3000, " "},                          /* ideographic space */
    {0xFEFF, 0xFEFF, ""},                           /* byte-order mark */
};

/* Writes at most three bytes for each byte that the character took. */
static size_t spell(uint32_t code, char *text) {
    if (code >= ' ' && code <= '~') {
        *text = (char)code;
        return 1;
    }
    for (size_t i = 0; i < sizeof spellings / sizeof *spellings; i++) {
        if (code >= spellings[i].first && code <= spellings[i].last) {
            const size_t length = strlen(spellings[i].ascii);
            memcpy(text, spellings[i].ascii, length);
            return length;
        }
    }
    return utf8_encode(is_control(code) ? REPLACEMENT : code, text);
}

/* Between quotation marks, as in a name, '#' begins no comment. */
static bool transcribe(decoder in, bool has_comments, char *text, fault *why) {
    bool in_comment = false, in_quotes = false;
    uint32_t previous = 0;
    why->line = 1;
    while (in.at < in.end) {
        if (in.end - in.at < in.width)
            return refuse(why, "the file ends in the middle of a character");
        const uint32_t code = next_character(&in);
        if (code == 0)
            return refuse(why, "this is not a text file: it holds a zero byte");
        if (code == '\n' || code == '\r' || code == 0x2028 || code == 0x2029) {
            if (code != '\n' || previous != '\r') {
                *text++ = '\n';
                why->line++;
            }
            in_comment = in_quotes = false;
        } else if (code == '#' && has_comments && !in_quotes) {
            in_comment = true;
        } else if (!in_comment) {
            in_quotes = in_quotes != (code == '"');
            text += spell(code, text);
        }
        previous = code;
    }
    memcpy(text, "\n", 2);
    why->line = 0;
    return true;
}

static char *decode(const char *bytes, size_t size, bool has_comments, fault *why) {
    char *const text = malloc(3 * size + 2);
    if (text ? transcribe(detect_encoding(bytes, size), has_comments, text, why)
             : refuse_memory(why))
        return text;
    free(text);
    return NULL;
}

char *text_normalise(const char *bytes, size_t size, fault *why) {
    return decode(bytes, size, true, why);
}

char *text_decode(const char *bytes, size_t size, fault *why) {
    return decode(bytes, size, false, why);
}
