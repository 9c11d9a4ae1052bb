/* The comments look like this:
 *
 *     // Parameters:
 *     //   row_major float4x4 world[2];
 *     // Registers:
 *     //   world        c0       8
 *     // Default values:
 *     //   world
 *     //     c0   = { 1, 0, 0, 0 };
 *
 * The reader works on one padded copy, and ends the names and types in place. */
#include "listing/register_table.h"

#include "base/ascii.h"
#include "listing/constant.h"
#include "listing/number.h"

enum section { SECTION_NONE, SECTION_PARAMETERS, SECTION_REGISTERS, SECTION_DEFAULTS };

enum { BUCKET_BITS = 7, LONGEST_CHAIN = 256 };

struct parameter {
    const char *name;
    const char *type;
    uint32_t length;
    uint32_t elements;
    uint16_t next;                          /* in its bucket. This and the others count from 1; 0 is none. */
    uint16_t constants[REGISTER_SET_COUNT]; /* a bool or an int may lie in two sets */
};

struct reader {
    struct arena *arena;
    struct parameter *parameters;
    d3dsh_constant *constants;
    uint32_t parameter_count;
    uint32_t parameter_capacity;
    uint32_t constant_count;
    uint32_t constant_capacity;
    uint32_t default_words;
    uint32_t struct_depth;
    enum section section;
    const struct parameter *defaulted; /* whose default values follow */
    uint16_t buckets[1 << BUCKET_BITS];
};

/* A no-break space is A0 in Windows code pages, and C2 A0 in UTF-8. */
static NEVER_INLINE char *skip_any_blanks(char *cursor)
{
    while (*cursor == ' ' || *cursor == '\t' || *cursor == '\xA0' || (*cursor == '\xC2' && cursor[1] == '\xA0'))
        cursor++;
    return cursor;
}

static ALWAYS_INLINE char *skip_blanks(char *cursor)
{
    uint64_t others;
    while (!(others = load_eight(cursor) ^ EACH_BYTE(' ')))
        cursor += 8;
    cursor += lowest_bit(others) / 8;
    return LIKELY((int8_t)*cursor > '\t') ? cursor : skip_any_blanks(cursor);
}

static inline char *skip_word(char *cursor)
{
    return cursor + span_from(cursor, '!');
}

/* `lower` has no capitals. A few control characters also match signs, which does no harm in a comment. */
static inline bool begins_with(const char *text, const char *lower)
{
    while (*lower && (*text | 0x20) == *lower) {
        text++;
        lower++;
    }
    return !*lower;
}

/* Saturates far above any register's number. */
static inline char *read_count(char *cursor, uint32_t *count)
{
    uint32_t value = 0;
    for (; ascii_is_digit(*cursor); cursor++)
        value = value < 100000000 ? value * 10 + (uint8_t)(*cursor - '0') : value;
    *count = value;
    return cursor;
}

/* Leaves REGISTER_SET_COUNT in `set` if this is no register. */
static inline char *read_register(char *cursor, uint32_t *set, uint32_t *reg)
{
    const int letter = *cursor | 0x20;
    *set = letter == 'c'   ? D3DSH_SET_FLOAT
           : letter == 's' ? D3DSH_SET_SAMPLER
           : letter == 'b' ? D3DSH_SET_BOOLEAN
           : letter == 'i' ? D3DSH_SET_INTEGER
                           : REGISTER_SET_COUNT;
    *reg = 0;
    if (*set != REGISTER_SET_COUNT && ascii_is_digit(cursor[1]))
        return read_count(cursor + 1, reg);
    *set = REGISTER_SET_COUNT;
    return cursor;
}

static inline uint16_t *bucket_of(struct reader *reader, const char *name, uint32_t length)
{
    const uint64_t tail = length < 8 ? load_eight(name) << (64 - 8 * length) : load_eight(name + length - 8);
    return &reader->buckets[(tail + length) * 0x9E3779B97F4A7C15U >> (64 - BUCKET_BITS)];
}

static inline struct parameter *find_parameter(struct reader *reader, const char *name, uint32_t length)
{
    uint32_t number = *bucket_of(reader, name, length);
    for (uint32_t steps = 0; number && steps < LONGEST_CHAIN; steps++) {
        struct parameter *parameter = &reader->parameters[number - 1];
        if (parameter->length == length && !memcmp(parameter->name, name, length))
            return parameter;
        number = parameter->next;
    }
    return NULL;
}

static inline struct parameter *add_parameter(struct reader *reader, const char *name, uint32_t length)
{
    if (reader->parameter_count == MOST_NAMED_CONSTANTS)
        return NULL;
    ARENA_RESERVE(reader->arena, reader->parameters, reader->parameter_count, reader->parameter_capacity);
    struct parameter *parameter = &reader->parameters[reader->parameter_count++];
    uint16_t *bucket = bucket_of(reader, name, length);
    *parameter = (struct parameter){.name = name, .type = "", .length = length, .elements = 1, .next = *bucket};
    *bucket = (uint16_t)reader->parameter_count;
    return parameter;
}

/* Each of the next three is given a line's first word, and returns how far it has read. */

static char *read_parameter(struct reader *reader, char *first, char *end)
{
    reader->struct_depth += *first == '{';
    reader->struct_depth -= *first == '}' && reader->struct_depth;
    char *name = first;
    char *type_end = first;
    while (end != name && end[-1] != ';') {
        type_end = end;
        name = skip_blanks(end);
        end = skip_word(name);
    }
    if (reader->struct_depth || name == first || end - name < 2 || end - first > 2 * (ptrdiff_t)LONGEST_CONSTANT_NAME)
        return end;

    char *name_end = end - 1;
    uint32_t elements = 1;
    if (name_end[-1] == ']') {
        while (name_end > name && *name_end != '[')
            name_end--;
        read_count(name_end + 1, &elements);
    }
    struct parameter *parameter = name_end > name ? add_parameter(reader, name, (uint32_t)(name_end - name)) : NULL;
    if (parameter) {
        *type_end = '\0';
        for (char *blank = first; (blank += span_from(blank, ' ')) != type_end;)
            *blank = ' ';
        parameter->type = *first == '}' ? "struct" : first;
        parameter->elements = elements ? elements : 1;
    }
    return end;
}

static char *read_row(struct reader *reader, char *name, char *name_end)
{
    uint32_t set;
    uint32_t reg;
    uint32_t count;
    char *end = read_count(skip_blanks(read_register(skip_blanks(name_end), &set, &reg)), &count);
    const uint32_t length = (uint32_t)(name_end - name);
    if (!constant_fits(set, reg, count) || length > LONGEST_CONSTANT_NAME ||
        reader->constant_count == MOST_NAMED_CONSTANTS)
        return end;
    struct parameter *parameter = find_parameter(reader, name, length);
    if (!parameter)
        parameter = add_parameter(reader, name, length);
    if (!parameter)
        return end;
    *name_end = '\0';
    if (!reader->constant_capacity) {
        reader->constant_capacity = reader->parameter_count;
        reader->constants = ARENA_ARRAY(reader->arena, d3dsh_constant, reader->constant_capacity);
    }
    ARENA_RESERVE(reader->arena, reader->constants, reader->constant_count, reader->constant_capacity);
    reader->constants[reader->constant_count++] =
        (d3dsh_constant){name, parameter->type, (d3dsh_register_set)set, reg, count, parameter->elements, NULL};
    parameter->constants[set] = (uint16_t)reader->constant_count;
    return end;
}

/* Returns NULL if there is no value. */
static char *read_value(char *cursor, d3dsh_register_set set, uint32_t *value)
{
    const bool is_negative = *cursor == '-';
    cursor += is_negative;
    if (begins_with(cursor, "true") || begins_with(cursor, "false"))
        *value = ascii_lower(*cursor) == 't';
    else if (begins_with(cursor, "inf") || begins_with(cursor, "1.#inf"))
        *value = FLOAT_INFINITY;
    else if (begins_with(cursor, "nan") || begins_with(cursor, "1.#"))
        *value = FLOAT_QUIET_NAN;
    else if (!ascii_is_digit(*cursor))
        return NULL;
    else if (set == D3DSH_SET_FLOAT)
        parse_float(cursor, value);
    else
        read_count(cursor, value);
    if (is_negative)
        *value = set == D3DSH_SET_FLOAT ? *value | 1U << 31 : 0 - *value;
    while (*cursor > ' ' && *cursor != ',')
        cursor++;
    return skip_blanks(cursor + (*cursor == ','));
}

static COLD char *read_default(struct reader *reader, char *first, char *end)
{
    char *cursor = skip_blanks(end);
    if (*cursor != '=') {
        reader->defaulted = find_parameter(reader, first, (uint32_t)(end - first));
        return end;
    }
    uint32_t set;
    uint32_t reg;
    read_register(first, &set, &reg);
    if (!reader->defaulted || set >= D3DSH_SET_SAMPLER || !reader->defaulted->constants[set])
        return end;
    d3dsh_constant *constant = &reader->constants[reader->defaulted->constants[set] - 1];
    const uint32_t width = default_words_per_register(constant->set);
    uint32_t values[4];
    cursor = skip_blanks(cursor + 1);
    cursor = skip_blanks(cursor + (*cursor == '{'));
    for (uint32_t lane = 0; cursor && lane < width; lane++)
        cursor = read_value(cursor, constant->set, &values[lane]);
    if (!cursor || reg - constant->reg >= constant->reg_count)
        return end;
    if (!constant->defaults && reader->default_words < MOST_DEFAULT_WORDS) {
        reader->default_words += width * constant->reg_count;
        constant->defaults = ARENA_ZEROED(reader->arena, uint32_t, (size_t)width * constant->reg_count);
    }
    if (constant->defaults)
        memcpy((uint32_t *)constant->defaults + (size_t)width * (reg - constant->reg), values, width * sizeof *values);
    return cursor;
}

static void forget_table(struct reader *reader)
{
    reader->parameter_count = reader->constant_count = reader->struct_depth = 0;
    reader->section = SECTION_NONE;
    reader->defaulted = NULL;
    memset(reader->buckets, 0, sizeof reader->buckets);
}

/* A preshader comes first, with a table of its own that says nothing about the shader's registers. */
static NEVER_INLINE bool read_heading(struct reader *reader, char *first, char *end)
{
    if (end - first == 11 && end[-1] == ':' && begins_with(first, "parameters")) {
        forget_table(reader);
        reader->section = SECTION_PARAMETERS;
    } else if (end - first == 10 && end[-1] == ':' && begins_with(first, "registers")) {
        reader->section = SECTION_REGISTERS;
        reader->defaulted = NULL;
    } else if (end - first == 7 && (*first | 0x20) == 'd' && begins_with(first, "default") &&
               begins_with(skip_blanks(end), "values:")) {
        reader->section = SECTION_DEFAULTS;
    } else if (end - first == 9 && (*first | 0x20) == 'p' && begins_with(first, "preshader") &&
               *skip_blanks(end) < ' ' && reader->section != SECTION_PARAMETERS) {
        forget_table(reader);
    } else {
        return false;
    }
    return true;
}

static char *read_line(struct reader *reader, char *cursor)
{
    if (UNLIKELY(memcmp(cursor, "//", 2) != 0)) {
        cursor = skip_any_blanks(cursor);
        cursor += !memcmp(cursor, "//", 2) ? 2 : *cursor == ';';
    } else {
        cursor += 2;
    }
    char *first = skip_blanks(cursor);
    char *end = skip_word(first);

    if (end == first || ((*end != ' ' || end[-1] == ':' || (*first | 0x20) == 'd') && read_heading(reader, first, end)))
        return end;
    if (reader->section == SECTION_PARAMETERS)
        return read_parameter(reader, first, end);
    if (reader->section == SECTION_REGISTERS)
        return read_row(reader, first, end);
    return reader->section == SECTION_DEFAULTS ? read_default(reader, first, end) : end;
}

/* The first heading's word, or NULL. */
static const char *find_table(const char *text, const char *end)
{
    for (const char *colon = text; (colon = memchr(colon, ':', (size_t)(end - colon))) != NULL; colon++) {
        if (colon - text >= 10 && begins_with(colon - 10, "parameters"))
            return colon - 10;
        if (colon - text >= 9 && begins_with(colon - 9, "registers"))
            return colon - 9;
    }
    return NULL;
}

void register_table_read(const char *text, uint32_t size, struct arena *arena, struct program *program)
{
    program->constants = NULL;
    program->constant_count = 0;
    program->pool = (struct constant_pool){0};
    const char *table = size ? find_table(text, text + size) : NULL;
    if (!table)
        return;
    const size_t table_size = (size_t)(text + size - table);
    char *cursor = arena_alloc(arena, table_size + 1 + SCAN_PADDING);
    char *end = put_bytes(cursor, table, table_size);
    memset(end, 0, 1 + SCAN_PADDING);
    *end = '\n';
    program->pool = (struct constant_pool){cursor, table_size + 1 + SCAN_PADDING};

    struct parameter first_parameters[64];
    struct reader reader = {
        .arena = arena, .parameters = first_parameters, .parameter_capacity = COUNT_OF(first_parameters)};
    while (cursor < end) {
        cursor = read_line(&reader, cursor);
        while (*cursor != '\n' && *cursor != '\r')
            cursor += 1 + span_from(cursor + 1, ' ');
        cursor += 1 + (cursor[1] == '\n');
    }
    program->constants = reader.constants;
    program->constant_count = reader.constant_count;
}
