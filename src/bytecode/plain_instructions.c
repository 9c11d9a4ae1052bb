#include "bytecode/plain_instructions.h"

#include "bytecode/register_files.h"

/* The number of sources of each shape that can be plain, else 0. */
#define PLAIN_SOURCES(shape)                                                                                           \
    (((shape) == SHAPE_DST_SRC1) + 2 * ((shape) == SHAPE_DST_SRC2) + 3 * ((shape) == SHAPE_DST_SRC3))

/* By the low bits of a token. */
static const struct plain_form {
    uint32_t token;       /* all of it, with the length. It matches nothing if the opcode is never plain */
    uint8_t opcode;       /* enum opcode */
    uint8_t source_count; /* 1 to 3 */
} plain_forms[DENSE_OPCODES + OPCODE_COUNT] = {
#define OP(id, text, token, operands, vertex, pixel)                                                                   \
    [IS_DENSE(token) ? (token) : DENSE_OPCODES + OP_##                                                                 \
        id] = {PLAIN_SOURCES(SHAPE_##operands) ? (token) + ((1U + PLAIN_SOURCES(SHAPE_##operands)) << LENGTH_SHIFT)    \
                                               : ~(uint32_t)(token),                                                   \
               OP_##id, PLAIN_SOURCES(SHAPE_##operands)},
#include "program/opcodes.def"
#undef OP
};

enum {
    SHORTEST_PLAIN = 3 * TOKEN_SIZE,
    DESTINATION_BITS = INDEX_BITS | MASK_ALL << SWIZZLE_SHIFT,
    SOURCE_BITS = INDEX_BITS | 0xFF << SWIZZLE_SHIFT | 15 << MODIFIER_SHIFT,
    NOT_PLAIN = REGISTER_TYPE_BITS(24) | RELATIVE_BIT,
};

static_assert(offsetof(struct operand, swizzle) * 8 == SWIZZLE_SHIFT &&
                  offsetof(struct operand, modifier) * 8 == MODIFIER_SHIFT && offsetof(struct operand, file) == 4,
              "an operand begins as its token does");
static_assert(offsetof(struct instruction, flags) == 1 && offsetof(struct instruction, position) == 4,
              "an instruction's first word is its opcode, its flags and two zeros");

/* The result has a bit of NOT_PLAIN unless the operand is plain. */
static ALWAYS_INLINE uint32_t copy_operand(const struct register_files *files, const uint8_t *at, uint32_t bits,
                                           struct operand *operand)
{
    const uint32_t token = load_token(at);
    const uint32_t fields = token & bits;
    const uint32_t file = (uint32_t)(int32_t)files->by_last_byte[at[3]];
    memcpy(operand, &fields, sizeof fields);
    memcpy((char *)operand + sizeof fields, &file, sizeof file);
    return token | file;
}

NEVER_INLINE const uint8_t *read_plain_instructions(struct instruction_reader *reader, const uint8_t *at,
                                                    const uint8_t *stop, source_position position)
{
    /* Shader model 1 leaves the length at zero. */
    const uint32_t stated_bits = reader->version.major < 2 ? ~(15U << LENGTH_SHIFT) : ~0U;
    const struct register_files *files = reader->files;
    const size_t room = (size_t)(reader->capacity - reader->count) * SHORTEST_PLAIN;
    struct instruction *instruction = reader->instructions + reader->count;
    if ((size_t)(stop - at) > room)
        stop = at + room;
    /* On a big-endian processor, nothing is plain. */
    for (position -= (uint32_t)(uintptr_t)at; at < stop && is_little_endian(); instruction++) {
        const uint32_t token = load_token(at);
        const struct plain_form form = plain_forms[token % DENSE_OPCODES];
        const uint32_t destination = load_token(at + TOKEN_SIZE);
        if (token != (form.token & stated_bits) || destination & (UNKNOWN_RESULT_MODIFIER | 15 << MODIFIER_SHIFT))
            break;
        /* To copy three sources, some of them twice, is faster than to branch on their number. */
        const size_t count = form.source_count;
        const uint8_t *first = at + (size_t)2 * TOKEN_SIZE;
        const uint8_t *next = first + count * TOKEN_SIZE;
        uint32_t found = copy_operand(files, at + TOKEN_SIZE, DESTINATION_BITS, &instruction->destination);
        found |= copy_operand(files, first, SOURCE_BITS, &instruction->sources[0]);
        found |= copy_operand(files, first + count / 2 * TOKEN_SIZE, SOURCE_BITS, &instruction->sources[1]);
        found |= copy_operand(files, next - TOKEN_SIZE, SOURCE_BITS, &instruction->sources[2]);
        if (found & NOT_PLAIN)
            break;
        const uint32_t head = form.opcode | (destination >> RESULT_MODIFIER_SHIFT & 7) << 8;
        memcpy(instruction, &head, sizeof head);
        instruction->position = position + (uint32_t)(uintptr_t)at;
        at = next;
    }
    reader->count = (uint32_t)(instruction - reader->instructions);
    return at;
}
