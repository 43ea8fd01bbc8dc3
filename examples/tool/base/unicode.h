/* UTF-8, one character at a time. */
#ifndef TOOL_UNICODE_H
#define TOOL_UNICODE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The length of the character at `text`, or 0 if the bytes there are not UTF-8. */
size_t utf8_decode(const char *text, const char *end, uint32_t *code);

/* Writes one to four bytes, and returns how many. */
size_t utf8_encode(uint32_t code, char *text);

/* Whether a character commands a terminal or reverses the text that follows. */
bool is_control(uint32_t code);

#endif
