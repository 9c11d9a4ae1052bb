/* A growing run of bytes in an arena, and locale-free ways to write text to it.
 * Hot code reserves once, writes through a cursor with the put_ functions, and commits. */
#pragma once

#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "base/arena.h"

struct buffer {
    char *data;
    size_t size;
    size_t capacity;
    struct arena *arena;
};

enum { INTEGER_TEXT_MAX = 11 };

void buffer_init(struct buffer *buffer, struct arena *arena, size_t capacity);
void buffer_grow(struct buffer *buffer, size_t extra);

/* Returns a cursor at the end, with room for `extra` bytes. */
static inline char *buffer_reserve(struct buffer *buffer, size_t extra)
{
    if (UNLIKELY(extra > buffer->capacity - buffer->size))
        buffer_grow(buffer, extra);
    return buffer->data + buffer->size;
}

static inline void buffer_commit(struct buffer *buffer, const char *cursor)
{
    buffer->size = (size_t)(cursor - buffer->data);
    assert(buffer->size <= buffer->capacity);
}

static ALWAYS_INLINE char *put_bytes(char *cursor, const void *bytes, size_t size)
{
    memcpy(cursor, bytes, size);
    return cursor + size;
}

/* Inline, so that a literal is a store or two. */
static ALWAYS_INLINE char *put_text(char *cursor, const char *text)
{
    return put_bytes(cursor, text, strlen(text));
}

/* Faster than put_text for a few characters that are not known when compiling. */
static inline char *put_short(char *cursor, const char *text)
{
    for (char character; (character = *text) != '\0'; text++)
        *cursor++ = character;
    return cursor;
}

char *put_many_digits(char *cursor, uint32_t value);

static inline char *put_unsigned(char *cursor, uint32_t value)
{
    if (UNLIKELY(value >= 100))
        return put_many_digits(cursor, value);
    const uint32_t tens = value / 10;
    *cursor = (char)('0' + tens);
    cursor += tens != 0;
    *cursor = (char)('0' + value - 10 * tens);
    return cursor + 1;
}

char *put_signed(char *cursor, int32_t value);
/* Eight lower-case digits. */
char *put_hex(char *cursor, uint32_t value);

static inline void buffer_append(struct buffer *buffer, const void *bytes, size_t size)
{
    buffer_commit(buffer, put_bytes(buffer_reserve(buffer, size), bytes, size));
}

static inline void buffer_text(struct buffer *buffer, const char *text)
{
    buffer_append(buffer, text, strlen(text));
}

static inline void buffer_char(struct buffer *buffer, char character)
{
    *buffer_reserve(buffer, 1) = character;
    buffer->size++;
}

/* Takes every format of printf, but is fast only for %s, %.*s, %c, %d and %u. %.*s copies NULs too.
 * Floats would follow the caller's locale, so write them with put_float. */
void buffer_format(struct buffer *buffer, const char *format, ...) FORMAT(2);
void buffer_format_list(struct buffer *buffer, const char *format, va_list arguments);

/* Puts a NUL after the contents, outside `size`, and returns them. */
const char *buffer_string(struct buffer *buffer);
