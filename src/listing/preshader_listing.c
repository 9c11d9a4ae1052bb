#include "listing/preshader_listing.h"

#include "listing/number.h"
#include "listing/register_table.h"
#include "text/lexer.h"

static const char component_letters[] = "xyzw";

/* By enum preshader_table. */
static const char table_prefixes[PRESHADER_TABLE_COUNT][3] = {[TABLE_INPUTS] = "c",
                                                              [TABLE_FLOAT_OUTPUTS] = "c",
                                                              [TABLE_BOOLEAN_OUTPUTS] = "ob",
                                                              [TABLE_INTEGER_OUTPUTS] = "oi",
                                                              [TABLE_TEMPORARIES] = "r"};

/* ---- Reading ---- */

struct preshader_parser {
    const struct text *text;
    const char *cursor;
    struct arena *arena;
    struct preshader *preshader;
    uint32_t literal_capacity; /* in registers */
};

static bool accept_sign(struct preshader_parser *parser, char sign)
{
    const char *next = skip_trivia(parser->cursor, parser->text->end);
    if (*next == sign)
        parser->cursor = next + 1;
    return *next == sign;
}

/* Infinity and NaN are "inf" and "nan", or "1.#INF" and "1.#IND" from an older compiler. */
static bool parse_literal(struct preshader_parser *parser, double *literal)
{
    const bool is_negative = accept_sign(parser, '-');
    const char *cursor = skip_trivia(parser->cursor, parser->text->end);
    uint32_t bits;
    cursor += memcmp(cursor, "1.#", 3) == 0 ? 3 : 0;
    if (ascii_is_digit(*cursor)) {
        parser->cursor = parse_float(cursor, &bits);
    } else if (spells(cursor, 3, "inf") || spells(cursor, 3, "nan") || cursor[-1] == '#') {
        bits = spells(cursor, 3, "inf") ? FLOAT_INFINITY : FLOAT_QUIET_NAN;
        parser->cursor = find_word_end(cursor);
    } else {
        return false;
    }
    float number;
    bits |= (uint32_t)is_negative << 31;
    memcpy(&number, &bits, sizeof number);
    *literal = number;
    return true;
}

/* Each list gets a register of its own. One number alone serves for all components. Returns the width, or 0. */
static uint32_t parse_literals(struct preshader_parser *parser, struct preshader_operand *operand)
{
    struct preshader *preshader = parser->preshader;
    uint32_t *count = &preshader->register_counts[TABLE_LITERALS];
    if (*count == MAX_CONSTS)
        return 0;
    if (*count == parser->literal_capacity)
        preshader->literals =
            arena_double(parser->arena, preshader->literals, &parser->literal_capacity, sizeof(double[4]));
    *operand = (struct preshader_operand){.table = TABLE_LITERALS, .offset = (uint16_t)(4 * (*count)++)};
    double *literals = preshader->literals + operand->offset;
    uint32_t width = 0;
    do {
        if (width == 4 || !parse_literal(parser, &literals[width++]))
            return 0;
    } while (accept_sign(parser, ','));
    for (uint32_t i = width; i < 4; i++)
        literals[i] = literals[0];
    return accept_sign(parser, ')') ? width : 0;
}

static bool parse_preshader_register(struct preshader_parser *parser, bool is_written, uint8_t *table, uint16_t *offset)
{
    const char *name = skip_trivia(parser->cursor, parser->text->end);
    const char *cursor = name;
    while (ascii_is_letter(*cursor))
        cursor++;
    *table = TABLE_NONE;
    for (uint32_t i = TABLE_INPUTS; i < PRESHADER_TABLE_COUNT && cursor != name; i++) {
        if (spells(name, (size_t)(cursor - name), table_prefixes[i]) && (is_written || *table == TABLE_NONE))
            *table = (uint8_t)i;
    }
    if (is_written && spells(name, (size_t)(cursor - name), "oc"))
        *table = TABLE_FLOAT_OUTPUTS;
    uint32_t reg = ascii_is_digit(*cursor) ? 0 : MAX_CONSTS;
    for (; ascii_is_digit(*cursor) && reg < MAX_CONSTS; cursor++)
        reg = 10 * reg + (uint32_t)(*cursor - '0');
    parser->cursor = cursor;
    *offset = (uint16_t)(4 * reg);
    return *table != TABLE_NONE && reg < MAX_CONSTS;
}

/* The letters are consecutive, and after w go on into the next register. Returns how many there are. */
static uint32_t parse_components(struct preshader_parser *parser, uint16_t *offset)
{
    const char *first = *parser->cursor == '.' ? strchr(component_letters, ascii_lower(parser->cursor[1])) : NULL;
    if (!first || !*first)
        return 0;
    const uint32_t lane = (uint32_t)(first - component_letters);
    uint32_t count = 0;
    for (parser->cursor++; count < 4 && ascii_lower(*parser->cursor) == component_letters[(lane + count) % 4]; count++)
        parser->cursor++;
    *offset = (uint16_t)(*offset + lane);
    return count;
}

/* Returns the width, or 0 if this is no operand. */
static uint32_t parse_preshader_operand(struct preshader_parser *parser, bool is_written,
                                        struct preshader_operand *operand)
{
    if (!is_written && accept_sign(parser, '('))
        return parse_literals(parser, operand);
    *operand = (struct preshader_operand){0};
    if (!parse_preshader_register(parser, is_written, &operand->table, &operand->offset))
        return 0;
    uint32_t width = parse_components(parser, &operand->offset);
    if (accept_sign(parser, '[')) {
        if (!parse_preshader_register(parser, false, &operand->index_table, &operand->index_offset) ||
            parse_components(parser, &operand->index_offset) > 1 || !accept_sign(parser, ']'))
            return 0;
        width = width ? width : parse_components(parser, &operand->offset);
    }
    if (is_word_character(*parser->cursor) || *parser->cursor == '.')
        return 0;
    return width ? width : operand->table == TABLE_BOOLEAN_OUTPUTS ? 1 : 4;
}

static const char *parse_preshader_instruction(struct preshader_parser *parser,
                                               struct preshader_instruction *instruction)
{
    static const char unreadable[] = "an operand cannot be read";
    const char *name = parser->cursor;
    const size_t length = (size_t)((parser->cursor = find_word_end(name)) - name);
    uint32_t widths[MOST_PRESHADER_SOURCES];
    uint32_t count = 0;
    instruction->width = (uint8_t)parse_preshader_operand(parser, true, &instruction->destination);
    for (; instruction->width && count < MOST_PRESHADER_SOURCES && accept_sign(parser, ','); count++) {
        widths[count] = parse_preshader_operand(parser, false, &instruction->sources[count]);
        if (!widths[count])
            return unreadable;
    }
    if (!count)
        return unreadable;
    uint32_t op = 0;
    while (op < PRESHADER_OP_COUNT &&
           !(spells(name, length, preshader_ops[op].text) && preshader_ops[op].source_count == count))
        op++;
    if (op == PRESHADER_OP_COUNT)
        return "it has an operation that is not known";
    instruction->op = (uint8_t)op;
    if (op == PRESHADER_DOT)
        instruction->width = (uint8_t)(widths[0] > widths[count - 1] ? widths[0] : widths[count - 1]);
    instruction->broadcasts = widths[0] < instruction->width;
    for (uint32_t i = 0; i < count; i++) {
        const bool may_repeat = widths[i] == 1 && (!i || instruction->sources[i].table == TABLE_LITERALS);
        if (widths[i] < instruction->width && !may_repeat)
            return "an operand has too few components";
    }
    return NULL;
}

static void parse_preshader(struct preshader_parser *parser)
{
    struct preshader *preshader = parser->preshader;
    for (uint32_t capacity = 0; !preshader->fault;) {
        const char *start = skip_trivia(parser->cursor, parser->text->end);
        if (start == parser->text->end || begins_version(start))
            return;
        parser->cursor = start;
        ARENA_RESERVE(parser->arena, preshader->instructions, preshader->instruction_count, capacity);
        preshader->fault = parse_preshader_instruction(parser, &preshader->instructions[preshader->instruction_count]);
        if (!preshader->fault)
            preshader->fault = preshader_accept_instruction(preshader, parser->arena);
        if (preshader->fault) {
            preshader->position = text_position(parser->text, start);
            parser->cursor = start;
        }
    }
}

/* Returns the end of the last token before the version. */
static const char *skip_to_version(const struct text *text, const char *cursor)
{
    struct lexer lexer = lexer_at(text, cursor, REGION_ASSEMBLY);
    for (struct token token = lexer_next(&lexer); token.kind != TOKEN_END && !begins_version(token.text);
         token = lexer_next(&lexer))
        cursor = lexer.cursor;
    return cursor;
}

const char *preshader_read_listing(const struct text *text, const char *start, struct diagnostics *diagnostics,
                                   struct program *program)
{
    struct preshader *preshader = ARENA_ARRAY(diagnostics->arena, struct preshader, 1);
    struct preshader_parser parser = {text, find_word_end(start), diagnostics->arena, preshader, 0};
    struct program table = {0};
    *preshader = (struct preshader){.position = text_position(text, start)};
    parse_preshader(&parser);
    register_table_read(text->start, (uint32_t)(start - text->start), diagnostics->arena, &table);
    preshader_finish(preshader, &table);
    preshader_attach(preshader, diagnostics, program);
    return skip_to_version(text, parser.cursor);
}

/* ---- Printing ---- */

static void print_literals(const double *literals, uint32_t width, struct buffer *text)
{
    for (uint32_t i = 0; i < width; i++) {
        const float number = (float)literals[i];
        uint32_t bits;
        memcpy(&bits, &number, sizeof bits);
        buffer_text(text, i ? ", " : "(");
        if ((bits & FLOAT_INFINITY) == FLOAT_INFINITY)
            buffer_format(text, "%s%s", bits >> 31 ? "-" : "", bits & FLOAT_FRACTION ? "nan" : "inf");
        else
            buffer_commit(text, put_float(buffer_reserve(text, FLOAT_TEXT_MAX), bits));
    }
    buffer_char(text, ')');
}

static void print_preshader_operand(const struct preshader *preshader, struct preshader_operand operand, uint32_t width,
                                    struct buffer *text)
{
    if (operand.table == TABLE_LITERALS) {
        print_literals(preshader->literals + operand.offset, width, text);
        return;
    }
    buffer_format(text, "%s%u", table_prefixes[operand.table], operand.offset / 4U);
    if (operand.index_table != TABLE_NONE)
        buffer_format(text, "[%s%u.%c]", table_prefixes[operand.index_table], operand.index_offset / 4U,
                      component_letters[operand.index_offset % 4]);
    if (width == 4 && operand.offset % 4 == 0 && operand.table != TABLE_BOOLEAN_OUTPUTS)
        return;
    buffer_char(text, '.');
    for (uint32_t i = 0; i < width; i++)
        buffer_char(text, component_letters[(operand.offset + i) % 4]);
}

/* A listing has its literals in place, and so no way to index them. */
static bool can_be_listed(const struct preshader *preshader)
{
    for (uint32_t number = 0; number < preshader->instruction_count; number++) {
        const struct preshader_instruction *instruction = &preshader->instructions[number];
        for (uint32_t i = 0; i < preshader_ops[instruction->op].source_count; i++) {
            const struct preshader_operand *source = &instruction->sources[i];
            if (source->index_table == TABLE_LITERALS || (source->index_table && source->table == TABLE_LITERALS))
                return false;
        }
    }
    return !preshader->fault;
}

void preshader_print(const struct preshader *preshader, struct buffer *text)
{
    if (!can_be_listed(preshader)) {
        buffer_text(text, "// The original computes some constants in a preshader, which is not listed.\n\n");
        return;
    }
    register_table_print(
        &(struct program){.constants = (d3dsh_constant *)preshader->inputs, .constant_count = preshader->input_count},
        text);
    buffer_text(text, "    preshader\n");
    for (uint32_t number = 0; number < preshader->instruction_count; number++) {
        const struct preshader_instruction *instruction = &preshader->instructions[number];
        buffer_format(text, "    %s ", preshader_ops[instruction->op].text);
        print_preshader_operand(preshader, instruction->destination, instruction->width, text);
        for (uint32_t i = 0; i < preshader_ops[instruction->op].source_count; i++) {
            buffer_text(text, ", ");
            print_preshader_operand(preshader, instruction->sources[i], preshader_source_width(instruction, i), text);
        }
        buffer_char(text, '\n');
    }
    buffer_char(text, '\n');
}
