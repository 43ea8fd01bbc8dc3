#include "fault.h"

#include "unicode.h"

#include <errno.h>
#include <stdarg.h>
#include <string.h>

bool refuse(fault *why, const char *format, ...) {
    va_list values;
    va_start(values, format);
    vsnprintf(why->cause, sizeof why->cause, format, values);
    va_end(values);
    return false;
}

bool refuse_memory(fault *why) {
    why->out_of_memory = true;
    return refuse(why, "out of memory");
}

void put_printable(FILE *out, const char *text) {
    const char *const end = text + strlen(text);
    while (text < end) {
        uint32_t code = 0;
        const size_t length = utf8_decode(text, end, &code);
        if (length && !is_control(code))
            fwrite(text, 1, length, out);
        else
            fputc('?', out);
        text += length ? length : 1;
    }
}

static const origin *line_origins;
static int line_origin_count;

void complain_through(const origin *origins, int count) {
    line_origins = origins;
    line_origin_count = count;
}

void complain(const char *path, int line, const char *format, ...) {
    char text[1000];
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);

    const origin from =
        line > 0 && line <= line_origin_count ? line_origins[line - 1] : (origin){line, ""};
    put_printable(stderr, path);
    if (from.line > 0)
        fprintf(stderr, ":%d", from.line);
    fputs(": ", stderr);
    put_printable(stderr, from.subject);
    fputs(*from.subject ? ": " : "", stderr);
    put_printable(stderr, text);
    fputc('\n', stderr);
}

exit_status complain_of(const char *path, const fault *why) {
    complain(path, why->line, "%s", why->cause);
    return why->out_of_memory ? NOT_SOLVED : BAD_INPUT;
}

exit_status flush_output(void) {
    if (fflush(stdout) == 0 && !ferror(stdout))
        return SOLVED;
    complain("axiscm", 0, "cannot write to standard output: %s", strerror(errno));
    return NOT_SOLVED;
}
