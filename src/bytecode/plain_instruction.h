/* The fast path, for the instructions that make up nearly all of a shader: a destination and one to three sources,
 * of the usual files, with no index, predicate, shift or co-issue. It reports nothing. What it declines goes to
 * instruction_reader.c, which gives the same result for what it takes. */
#pragma once

#include "bytecode/instruction_reader.h"
#include "bytecode/register_files.h"

struct plain_form {
    uint32_t token;       /* all of it, with the length. It matches nothing if the opcode is never plain */
    uint8_t opcode;       /* enum opcode */
    uint8_t source_count; /* 1 to 3 */
};

/* By the low bits of a token. */
extern const struct plain_form plain_forms[DENSE_OPCODES + OPCODE_COUNT];

enum {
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

/* Fills in all but the position, and returns the next instruction's address. NULL if this one is not plain, as none is
 * on a big-endian processor. `stated_bits` are those of the first token that the version sets. */
static ALWAYS_INLINE const uint8_t *read_plain_instruction(const struct register_files *files, uint32_t stated_bits,
                                                           const uint8_t *at, struct instruction *instruction)
{
    const uint32_t token = load_token(at);
    const struct plain_form form = plain_forms[token % DENSE_OPCODES];
    const uint32_t destination = load_token(at + TOKEN_SIZE);
    if (!is_little_endian() || token != (form.token & stated_bits) ||
        destination & (UNKNOWN_RESULT_MODIFIER | 15 << MODIFIER_SHIFT))
        return NULL;
    const uint32_t head = form.opcode | (destination >> RESULT_MODIFIER_SHIFT & 7) << 8;
    memcpy(instruction, &head, sizeof head);

    /* To copy three sources, some of them twice, is faster than to branch on their number. */
    const size_t count = form.source_count;
    const uint8_t *first = at + (size_t)2 * TOKEN_SIZE;
    const uint8_t *next = first + count * TOKEN_SIZE;
    uint32_t found = copy_operand(files, at + TOKEN_SIZE, DESTINATION_BITS, &instruction->destination);
    found |= copy_operand(files, first, SOURCE_BITS, &instruction->sources[0]);
    found |= copy_operand(files, first + count / 2 * TOKEN_SIZE, SOURCE_BITS, &instruction->sources[1]);
    found |= copy_operand(files, next - TOKEN_SIZE, SOURCE_BITS, &instruction->sources[2]);
    return found & NOT_PLAIN ? NULL : next;
}
