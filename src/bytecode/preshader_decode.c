/* A preshader's tokens are a version and comments. CTAB places its inputs, CLIT holds its literals as doubles, and
 * FXLC holds a count and the instructions: each is an opcode, a count of sources, the sources and the destination. */
#include "bytecode/constant_table.h"
#include "bytecode/preshader.h"
#include "bytecode/tokens.h"

enum { PRESHADER_VERSION_TAG = 0x4658, SHORTEST_OPERAND = 3 * TOKEN_SIZE, RELATIVE_OPERAND = 5 * TOKEN_SIZE };

/* What follows a comment's tag. `next` is NULL if there is no such comment. */
struct section {
    const uint8_t *next;
    const uint8_t *end;
};

struct sections {
    struct section inputs;
    struct section literals;
    struct section code;
};

static const char cut_short[] = "it is cut short";

static size_t section_size(const struct section *section)
{
    return section->next ? (size_t)(section->end - section->next) : 0;
}

static const char *find_sections(const uint8_t *bytes, uint32_t size, struct sections *sections)
{
    if (size < TOKEN_SIZE || load_half(bytes + 2) != PRESHADER_VERSION_TAG)
        return "it lacks a preshader's version";
    for (uint32_t offset = TOKEN_SIZE; size - offset >= TOKEN_SIZE && load_half(bytes + offset) == COMMENT_OPCODE;) {
        const uint32_t length = comment_size(load_token(bytes + offset));
        const uint8_t *body = bytes + offset + TOKEN_SIZE;
        offset += TOKEN_SIZE + length;
        if (offset > size)
            return cut_short;
        const uint32_t tag = length ? load_token(body) : 0;
        if (tag == COMMENT_TAG('C', 'T', 'A', 'B'))
            sections->inputs = (struct section){body + TOKEN_SIZE, body + length};
        else if (tag == COMMENT_TAG('C', 'L', 'I', 'T'))
            sections->literals = (struct section){body + TOKEN_SIZE, body + length};
        else if (tag == COMMENT_TAG('F', 'X', 'L', 'C'))
            sections->code = (struct section){body + TOKEN_SIZE, body + length};
    }
    return section_size(&sections->code) ? NULL : "it has no code";
}

static const char *decode_literals(struct preshader *preshader, const struct section *section, struct arena *arena)
{
    const uint32_t count = section_size(section) ? load_token(section->next) : 0;
    if (!count)
        return NULL;
    if (count > (section_size(section) - TOKEN_SIZE) / sizeof(double))
        return cut_short;
    preshader->register_counts[TABLE_LITERALS] = (count + 3) / 4;
    preshader->literals = ARENA_ZEROED(arena, double, (count + 3) & ~3U);
    for (size_t i = 0; i < count; i++) {
        const uint8_t *bytes = section->next + TOKEN_SIZE + i * sizeof(double);
        const uint64_t bits = load_token(bytes) | (uint64_t)load_token(bytes + TOKEN_SIZE) << 32;
        memcpy(&preshader->literals[i], &bits, sizeof bits);
    }
    return NULL;
}

/* A table and an offset. */
static inline bool decode_place(const uint8_t *bytes, uint8_t *table, uint16_t *offset)
{
    const uint32_t words[2] = {load_token(bytes), load_token(bytes + TOKEN_SIZE)};
    *table = (uint8_t)words[0];
    *offset = (uint16_t)words[1];
    return words[0] - 1 < PRESHADER_TABLE_COUNT - 1 && words[1] < 4 * MAX_CONSTS;
}

/* A flag, the place of the relative address if the flag is set, and the operand's own place. */
static inline bool decode_preshader_operand(struct section *code, struct preshader_operand *operand)
{
    const uint8_t *bytes = code->next;
    if (code->end - bytes < SHORTEST_OPERAND)
        return false;
    const uint32_t is_relative = load_token(bytes);
    operand->index_table = TABLE_NONE;
    if (UNLIKELY(is_relative) && (is_relative > 1 || code->end - bytes < RELATIVE_OPERAND ||
                                  !decode_place(bytes + TOKEN_SIZE, &operand->index_table, &operand->index_offset)))
        return false;
    code->next += is_relative ? RELATIVE_OPERAND : SHORTEST_OPERAND;
    return decode_place(code->next - (size_t)2 * TOKEN_SIZE, &operand->table, &operand->offset);
}

static uint32_t decode_preshader_op(uint32_t code, uint32_t source_count)
{
    switch (source_count <= MOST_PRESHADER_SOURCES ? code << 4 | source_count : 0) {
#define PRESHADER_OP(id, text, op_code, sources)                                                                       \
    case (op_code) << 4 | (sources):                                                                                   \
        return PRESHADER_##id;
#include "bytecode/preshader_ops.def"
#undef PRESHADER_OP
    default:
        return PRESHADER_OP_COUNT;
    }
}

static const char *decode_preshader_instruction(struct section *code, struct preshader_instruction *instruction)
{
    if (section_size(code) < (size_t)2 * TOKEN_SIZE)
        return cut_short;
    const uint32_t token = load_token(code->next);
    const uint32_t source_count = load_token(code->next + TOKEN_SIZE);
    code->next += (size_t)2 * TOKEN_SIZE;
    instruction->op = (uint8_t)decode_preshader_op(token >> 20 & 0x7FF, source_count);
    instruction->width = (uint8_t)token;
    instruction->broadcasts = token >> 31;
    if (instruction->op == PRESHADER_OP_COUNT)
        return "it has an operation that is not known";
    if ((token & 0xFFFF) - 1 >= 4)
        return "an instruction does not have one to four components";
    bool is_sound = true;
    for (uint32_t i = 0; i < source_count && is_sound; i++)
        is_sound = decode_preshader_operand(code, &instruction->sources[i]);
    return is_sound && decode_preshader_operand(code, &instruction->destination) ? NULL : "an operand is damaged";
}

/* After a fault, code->next is where the faulty instruction begins. */
static const char *decode_preshader_code(struct preshader *preshader, struct section *code, struct arena *arena)
{
    const uint32_t count = load_token(code->next);
    if (count > section_size(code) / SHORTEST_OPERAND / 2)
        return cut_short;
    code->next += TOKEN_SIZE;
    preshader->instructions = ARENA_ARRAY(arena, struct preshader_instruction, count);
    for (uint32_t i = 0; i < count; i++) {
        struct section rest = *code;
        const char *fault = decode_preshader_instruction(&rest, &preshader->instructions[i]);
        fault = fault ? fault : preshader_accept_instruction(preshader, arena);
        if (fault)
            return fault;
        code->next = rest.next;
    }
    return NULL;
}

const struct preshader *preshader_decode(const uint8_t *bytes, uint32_t size, source_position at, struct arena *arena)
{
    struct preshader *preshader = ARENA_ARRAY(arena, struct preshader, 1);
    struct sections sections = {0};
    struct program table = {0};
    *preshader = (struct preshader){.fault = find_sections(bytes, size, &sections), .position = at};
    if (!preshader->fault && sections.inputs.next &&
        !constant_table_read(sections.inputs.next, (uint32_t)section_size(&sections.inputs), arena, &table))
        preshader->fault = "its constant table is damaged";
    if (!preshader->fault)
        preshader->fault = decode_literals(preshader, &sections.literals, arena);
    if (!preshader->fault) {
        preshader->fault = decode_preshader_code(preshader, &sections.code, arena);
        preshader->position += preshader->fault ? (uint32_t)(sections.code.next - bytes) : 0;
    }
    preshader_finish(preshader, &table);
    return preshader;
}

void preshader_read_comment(const uint8_t *bytes, uint32_t size, source_position at, struct diagnostics *diagnostics,
                            struct program *program)
{
    if (size)
        preshader_attach(preshader_decode(bytes, size, at + 2 * TOKEN_SIZE, diagnostics->arena), diagnostics, program);
}
