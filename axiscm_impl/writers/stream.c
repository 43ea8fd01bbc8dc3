#include "stream.h"

#define AXM_STREAM_BLOCK 8192

axiscm_status axm_stream_open(axiscm_arena *arena, const axiscm_sink *sink, axm_stream *stream) {
    if (!sink || !sink->write)
        return AXM_FAIL(arena, AXISCM_BAD_INPUT, "the sink has no write callback");
    memset(stream, 0, sizeof *stream);
    stream->sink = *sink;
    stream->buffer = AXM_SCRATCH_RAW(arena, unsigned char, AXM_STREAM_BLOCK);
    return stream->buffer ? AXISCM_OK : AXISCM_NO_MEMORY;
}

static void axm_stream_flush(axm_stream *stream) {
    if (!stream->failed && stream->used > 0)
        stream->failed = stream->sink.write(stream->used, stream->buffer, stream->sink.user) != 0;
    stream->used = 0;
}

axiscm_status axm_stream_close(axiscm_arena *arena, axm_stream *stream) {
    axm_stream_flush(stream);
    if (stream->failed)
        return AXM_FAIL(arena, AXISCM_WRITE_FAILED, "the sink's write callback reported a failure");
    return AXISCM_OK;
}

static void axm_stream_byte(axm_stream *stream, unsigned char byte) {
    stream->buffer[stream->used++] = byte;
    if (stream->used == AXM_STREAM_BLOCK)
        axm_stream_flush(stream);
}

/* ---- Text */

void axm_stream_text(axm_stream *stream, const char *text) {
    while (*text)
        axm_stream_byte(stream, (unsigned char)*text++);
}

void axm_stream_format(axm_stream *stream, const char *format, ...) {
    char text[256];
    va_list arguments;
    va_start(arguments, format);
    axm_vformat(text, sizeof text, format, arguments);
    va_end(arguments);
    axm_stream_text(stream, text);
}

/* The length of the UTF-8 character of several bytes at c, or 0 if it is not one that XML allows.
 */
static size_t axm_utf8_length(const unsigned char *c) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    if (c[0] < 0xc0 || c[0] >= 0xf8)
        return 0;
    const size_t length = 2 + (size_t)(c[0] >= 0xe0) + (size_t)(c[0] >= 0xf0);
    uint32_t code = c[0] & 0x7fU >> length;
    for (size_t i = 1; i < length; i++) {
        if (c[i] >> 6 != 2)
            return 0;
        code = code << 6 | (c[i] & 0x3fU);
    }
    const int surrogate = code >= 0xd800 && code < 0xe000;
    const int reserved = code == 0xfffe || code == 0xffff || code > 0x10ffff;
    return code < least[length] || surrogate || reserved ? 0 : length;
}

static void axm_stream_escaped(axm_stream *stream, unsigned char c, axm_escape escape) {
    if (c < ' ' || c == 0x7f)
        axm_stream_byte(stream, ' ');
    else if (c > 0x7f)
        axm_stream_byte(stream, '?');
    else if (escape == AXM_ESCAPE_CSV && c == '"')
        axm_stream_text(stream, "\"\"");
    else if (escape == AXM_ESCAPE_XML && strchr("<>&\"", c))
        axm_stream_format(stream, "&#%d;", c);
    else
        axm_stream_byte(stream, c);
}

void axm_stream_title(axm_stream *stream, const char *title, size_t limit, axm_escape escape) {
    const unsigned char *text = (const unsigned char *)title;
    for (size_t at = 0; text[at] && at < limit;) {
        const size_t end = at + axm_utf8_length(text + at);
        if (end > limit)
            return;
        if (end == at)
            axm_stream_escaped(stream, text[at++], escape);
        while (at < end)
            axm_stream_byte(stream, text[at++]);
    }
}

/* ---- Binary */

void axm_stream_pad(axm_stream *stream) {
    static const unsigned char digits[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/=";
    const int count = stream->group_count;
    const uint32_t bits = stream->group << 8 * (3 - count);
    for (int i = 0; i < 4 && count > 0; i++)
        axm_stream_byte(stream, digits[i <= count ? bits >> 6 * (3 - i) & 63 : 64]);
    stream->group = 0;
    stream->group_count = 0;
}

void axm_stream_integer(axm_stream *stream, uint64_t value, int bytes) {
    for (int i = bytes - 1; i >= 0; i--) {
        const unsigned char byte = (unsigned char)(value >> 8 * i);
        if (stream->base64) {
            stream->group = stream->group << 8 | byte;
            if (++stream->group_count == 3)
                axm_stream_pad(stream);
        } else {
            axm_stream_byte(stream, byte);
        }
    }
}

void axm_stream_doubles(axm_stream *stream, const double *values, int count) {
    for (int i = 0; i < count; i++) {
        uint64_t bits;
        memcpy(&bits, &values[i], sizeof bits);
        axm_stream_integer(stream, bits, 8);
    }
}
