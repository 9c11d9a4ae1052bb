#include "base/utf8.h"

#include <string.h>

static bool is_scalar_value(uint32_t character)
{
    return character < 0xD800 || (character > 0xDFFF && character <= 0x10FFFF);
}

const char *utf8_read(const char *text, const char *end, uint32_t *character)
{
    static const uint32_t smallest[] = {0, 0x80, 0x800, 0x10000};
    const uint8_t lead = (uint8_t)*text++;
    *character = lead < 0x80 ? lead : REPLACEMENT_CHARACTER;
    if (lead < 0xC2 || lead > 0xF4)
        return text;

    const int following = 1 + (lead >= 0xE0) + (lead >= 0xF0);
    uint32_t value = lead & (0x3FU >> following);
    for (int i = 0; i < following; i++) {
        if (text + i == end || !utf8_is_continuation(text[i]))
            return text;
        value = value << 6 | ((uint8_t)text[i] & 0x3FU);
    }
    if (value < smallest[following] || !is_scalar_value(value))
        return text;
    *character = value;
    return text + following;
}

char *put_utf8(char *cursor, uint32_t character)
{
    static const uint8_t leads[] = {0, 0xC0, 0xE0, 0xF0};
    int following = (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
    *cursor++ = (char)(leads[following] | character >> 6 * following);
    while (following--)
        *cursor++ = (char)(0x80 | (character >> 6 * following & 0x3F));
    return cursor;
}

uint32_t utf8_count(const char *text, const char *end)
{
    uint32_t count = 0;
    for (uint32_t character = 0; text < end; count++)
        text = utf8_read(text, end, &character);
    return count;
}

bool is_safe_to_show(uint32_t character)
{
    static const uint16_t unsafe[][2] = {{0x0000, 0x001F}, {0x007F, 0x009F}, {0x061C, 0x061C}, {0x200E, 0x200F},
                                         {0x2028, 0x202E}, {0x2066, 0x2069}, {0xFFFE, 0xFFFF}};
    for (size_t i = 0; i < sizeof unsafe / sizeof unsafe[0] && character >= unsafe[i][0]; i++) {
        if (character <= unsafe[i][1])
            return false;
    }
    return true;
}

static uint32_t printable_form(uint32_t character)
{
    if (character >= '\t' && character <= '\r')
        return ' ';
    return is_safe_to_show(character) ? character : REPLACEMENT_CHARACTER;
}

/* Has the top bit of some byte unless all eight lie from ' ' to '~'. */
static inline uint64_t unprintable_bits(const char *text)
{
    const uint64_t each_byte = 0x0101010101010101;
    uint64_t word = 0;
    memcpy(&word, text, sizeof word);
    return ((word - ' ' * each_byte) | (word + each_byte) | word) & 0x80 * each_byte;
}

/* False also for text of fewer than eight bytes. */
static bool is_printable_ascii(const char *text, const char *end)
{
    if (end - text < 8)
        return false;
    uint64_t found = unprintable_bits(end - 8);
    for (; end - text > 8; text += 8)
        found |= unprintable_bits(text);
    return !found;
}

char *put_printable(char *cursor, const char *text, const char *end)
{
    if (is_printable_ascii(text, end))
        return (char *)memmove(cursor, text, (size_t)(end - text)) + (end - text);
    while (text < end) {
        if (*text >= ' ' && *text <= '~') {
            *cursor++ = *text++;
            continue;
        }
        uint32_t character = 0;
        text = utf8_read(text, end, &character);
        cursor = put_utf8(cursor, printable_form(character));
    }
    return cursor;
}
