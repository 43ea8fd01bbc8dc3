/* Buffered output to a sink. After a failure nothing more reaches the sink, so a writer need look
 * at `failed` only to save itself work. */
#ifndef AXM_STREAM_H
#define AXM_STREAM_H

#include "../api/writers.h"
#include "../base/base.h"

typedef struct axm_stream {
    axiscm_sink sink;
    unsigned char *buffer;
    size_t used;
    int failed;
    int base64;      /* nonzero: axm_stream_integer writes base 64 */
    uint32_t group;  /* the bytes, fewer than three, that await that encoding */
    int group_count; /* and how many they are */
} axm_stream;

AXM_SHARED axiscm_status axm_stream_open(axiscm_arena *arena, const axiscm_sink *sink,
                                         axm_stream *stream);
AXM_SHARED axiscm_status axm_stream_close(axiscm_arena *arena, axm_stream *stream);

/* Text, as it is or with the formats of axm_format and at most 255 bytes long. */
AXM_SHARED void axm_stream_text(axm_stream *stream, const char *text);
AXM_SHARED void axm_stream_format(axm_stream *stream, const char *format, ...);

/* A user's text as one line of valid UTF-8, cut to `limit` bytes before escaping. */
typedef enum axm_escape { AXM_ESCAPE_NONE, AXM_ESCAPE_CSV, AXM_ESCAPE_XML } axm_escape;
AXM_SHARED void axm_stream_title(axm_stream *stream, const char *title, size_t limit,
                                 axm_escape escape);

/* Binary numbers, the high byte first. axm_stream_pad ends a run of them. */
AXM_SHARED void axm_stream_integer(axm_stream *stream, uint64_t value, int bytes);
AXM_SHARED void axm_stream_doubles(axm_stream *stream, const double *values, int count);
AXM_SHARED void axm_stream_pad(axm_stream *stream);

#endif
