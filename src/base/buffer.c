#include "base/buffer.h"

#include <stdio.h>

void buffer_init(struct buffer *buffer, struct arena *arena, size_t capacity)
{
    *buffer = (struct buffer){.data = arena_alloc(arena, capacity), .capacity = capacity, .arena = arena};
}

void buffer_grow(struct buffer *buffer, size_t extra)
{
    const size_t capacity = buffer->capacity + (extra > buffer->capacity ? extra : buffer->capacity);
    buffer->data = arena_grow(buffer->arena, buffer->data, buffer->capacity, capacity);
    buffer->capacity = capacity;
}

char *put_many_digits(char *cursor, uint32_t value)
{
    char *end = cursor + 1;
    for (uint32_t rest = value; rest >= 10; rest /= 10)
        end++;
    for (char *digit = end; digit != cursor; value /= 10)
        *--digit = (char)('0' + value % 10);
    return end;
}

char *put_signed(char *cursor, int32_t value)
{
    if (value >= 0)
        return put_unsigned(cursor, (uint32_t)value);
    *cursor = '-';
    return put_unsigned(cursor + 1, 0U - (uint32_t)value);
}

char *put_hex(char *cursor, uint32_t value)
{
    for (uint32_t shift = 32; shift; shift -= 4)
        *cursor++ = "0123456789abcdef"[value >> (shift - 4) & 15];
    return cursor;
}

static COLD void format_with_libc(struct buffer *buffer, const char *format, va_list arguments)
{
    va_list copy;
    va_copy(copy, arguments);
    const int length = vsnprintf(NULL, 0, format, copy);
    va_end(copy);
    assert(length >= 0);
    (void)vsnprintf(buffer_reserve(buffer, (size_t)length + 1), (size_t)length + 1, format, arguments);
    buffer->size += (size_t)length;
}

void buffer_format_list(struct buffer *buffer, const char *format, va_list arguments)
{
    for (const char *mark; (mark = strchr(format, '%'));) {
        buffer_append(buffer, format, (size_t)(mark - format));
        format = mark + 2;
        if (mark[1] == 's') {
            buffer_text(buffer, va_arg(arguments, const char *));
        } else if (mark[1] == 'u') {
            buffer_commit(buffer, put_unsigned(buffer_reserve(buffer, INTEGER_TEXT_MAX), va_arg(arguments, uint32_t)));
        } else if (mark[1] == 'd') {
            buffer_commit(buffer, put_signed(buffer_reserve(buffer, INTEGER_TEXT_MAX), va_arg(arguments, int32_t)));
        } else if (mark[1] == 'c') {
            buffer_char(buffer, (char)va_arg(arguments, int));
        } else if (strncmp(mark, "%.*s", 4) == 0) {
            const size_t length = (size_t)va_arg(arguments, int);
            buffer_append(buffer, va_arg(arguments, const char *), length);
            format = mark + 4;
        } else {
            format_with_libc(buffer, mark, arguments);
            return;
        }
    }
    buffer_text(buffer, format);
}

void buffer_format(struct buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    buffer_format_list(buffer, format, arguments);
    va_end(arguments);
}

const char *buffer_string(struct buffer *buffer)
{
    *buffer_reserve(buffer, 1) = '\0';
    return buffer->data;
}
