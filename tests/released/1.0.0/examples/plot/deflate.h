/* Compression to the zlib format (RFC 1950 and 1951). */
#ifndef PLOT_DEFLATE_H
#define PLOT_DEFLATE_H

#include <stddef.h>

/* Returns *packed_size bytes for the caller to free, or NULL if memory ran out. `stride` is a
 * distance at which the data often repeat, such as the length of a picture's row. */
unsigned char *deflate_bytes(const unsigned char *data, size_t size, size_t stride,
                             size_t *packed_size);

#endif
