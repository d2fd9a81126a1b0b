/* Growing text, and JSON written into it. Results pass through as bytes, so nothing here parses. */
#ifndef HENSEL_SERVER_BUFFER_H
#define HENSEL_SERVER_BUFFER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* All zeros is empty. Once anything was added, `data` ends in a zero that `size` does not count. */
typedef struct {
    char *data;
    size_t size, capacity;
} hs_buffer;

void hs_buffer_clear(hs_buffer *buffer);
void hs_buffer_add(hs_buffer *buffer, const void *bytes, size_t size);
void hs_buffer_put(hs_buffer *buffer, const char *text);
void hs_buffer_print(hs_buffer *buffer, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Adds a whole file, or standard input for "-". Sets errno if it fails. */
bool hs_buffer_add_file(hs_buffer *buffer, const char *path);

/* Adds any bytes as a JSON string without control characters, or null for NULL. */
void hs_buffer_quote(hs_buffer *buffer, const char *text);

/* Adds microseconds since 1970 as an RFC 3339 string, or null for 0. */
void hs_buffer_time(hs_buffer *buffer, int64_t time);

/* Adds a comma, unless an array or object has just been opened. */
void hs_buffer_comma(hs_buffer *buffer);

/* Adds that comma and an object's key. */
void hs_buffer_key(hs_buffer *buffer, const char *key);

#endif
