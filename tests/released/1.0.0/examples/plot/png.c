/* A canvas as a PNG file. */
#include "canvas.h"
#include "deflate.h"
#include "plot.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

const char *plot_check_name(const char *path) {
    const char *dot = strrchr(path, '.');
    if (!dot || strpbrk(dot, "/\\"))
        return NULL;
    for (size_t i = 0; i < sizeof ".png"; i++)
        if (tolower((unsigned char)dot[i]) != ".png"[i])
            return "pictures are PNG files, so the name must end in .png";
    return NULL;
}

static void put_big_endian(unsigned char *bytes, uint32_t value, int count) {
    for (int i = 0; i < count; i++)
        bytes[i] = (unsigned char)(value >> 8 * (count - 1 - i));
}

static uint32_t crc_after(uint32_t crc, const void *data, size_t size) {
    for (size_t i = 0; i < size; i++) {
        crc ^= ((const unsigned char *)data)[i];
        for (int bit = 0; bit < 8; bit++)
            crc = crc >> 1 ^ (crc & 1 ? 0xedb88320 : 0);
    }
    return crc;
}

static void put_chunk(plot_file *file, const char type[4], const void *data, size_t size) {
    unsigned char length[4], crc[4];
    put_big_endian(length, (uint32_t)size, 4);
    put_big_endian(crc, ~crc_after(crc_after(0xffffffff, type, 4), data, size), 4);
    plot_file_write(4, length, file);
    plot_file_write(4, type, file);
    plot_file_write(size, data, file);
    plot_file_write(4, crc, file);
}

/* Rows are left unfiltered: a picture of few colours repeats itself better than its differences. */
static unsigned char *pack_rows(const canvas *c, size_t *packed_size) {
    const size_t stride = 1 + 3 * (size_t)c->width, size = stride * (size_t)c->height;
    unsigned char *rows = calloc(size, 1);
    if (!rows)
        return NULL;
    for (int j = 0; j < c->height; j++)
        for (int i = 0; i < c->width; i++)
            put_big_endian(rows + (size_t)j * stride + 1 + 3 * i, c->pixels[j * c->width + i], 3);
    unsigned char *packed = deflate_bytes(rows, size, stride, packed_size);
    free(rows);
    return packed;
}

const char *canvas_save(const canvas *c, const char *path) {
    const char *refusal = plot_check_name(path);
    if (refusal)
        return refusal;
    size_t size;
    unsigned char *packed = pack_rows(c, &size);
    if (!packed)
        return PLOT_NO_MEMORY;
    plot_file file;
    if (!plot_file_open(&file, path)) {
        unsigned char header[13] = {[8] = 8, [9] = 2}; /* eight bits each of red, green and blue */
        put_big_endian(header, (uint32_t)c->width, 4);
        put_big_endian(header + 4, (uint32_t)c->height, 4);
        plot_file_write(8, "\x89PNG\r\n\x1a\n", &file);
        put_chunk(&file, "IHDR", header, sizeof header);
        put_chunk(&file, "IDAT", packed, size);
        put_chunk(&file, "IEND", "", 0);
    }
    free(packed);
    return plot_file_close(&file, 1);
}
