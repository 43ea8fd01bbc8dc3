/* From a file as some editor saved it to the plain text that the parser reads. */
#ifndef TOOL_TEXT_H
#define TOOL_TEXT_H

#include "../base/fault.h"

enum { MAX_FILE_BYTES = 64 << 20 };

/* The bytes of a file, or of standard input for "-". The caller frees them. NULL on a fault. */
char *text_load(const char *path, size_t *size, fault *why);

/* The bytes as a UTF-8 string without comments, in which every blank is ' ', every line
 * ends in '\n', and typographic signs are spelled in ASCII. The caller frees it. NULL on a fault.
 */
char *text_normalise(const char *bytes, size_t size, fault *why);

/* The same for a format in which '#' begins no comment. */
char *text_decode(const char *bytes, size_t size, fault *why);

#endif
