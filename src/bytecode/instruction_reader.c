/* The reading functions return the next token's address, or NULL after a fault. */
#include "bytecode/instruction_reader.h"

#include "bytecode/plain_instruction.h"
#include "bytecode/register_files.h"

/* By token, one more than the enum opcode; else 0. The other rows land past DENSE_OPCODES, where nothing looks. */
static const uint8_t dense_opcodes[DENSE_OPCODES + OPCODE_COUNT] = {
#define OP(id, text, token, operands, vertex, pixel)                                                                   \
    [IS_DENSE(token) ? (token) : DENSE_OPCODES + OP_##id] = OP_##id + 1,
#include "program/opcodes.def"
#undef OP
};

void instruction_reader_start(struct instruction_reader *reader, struct version version)
{
    *reader = (struct instruction_reader){.files = register_files_of(version), .version = version};
}

static inline const uint8_t *fail_with(struct instruction_reader *reader, const char *format, uint32_t value)
{
    reader->fault = format;
    reader->fault_value = value;
    return NULL;
}

static inline enum opcode look_up_token(uint32_t token, enum model model)
{
    static const uint8_t loads[] = {OP_TEXLD, OP_TEXLDP, OP_TEXLDB};
    if (LIKELY((token & OPCODE_BITS) < DENSE_OPCODES && dense_opcodes[token & OPCODE_BITS]))
        return (enum opcode)(dense_opcodes[token & OPCODE_BITS] - 1);
    const uint32_t control = token >> CONTROL_SHIFT & 0xFF;
    switch (token & OPCODE_BITS) {
    case TEX_OPCODE:
        if (model < MODEL_2_0)
            return model == MODEL_1_4 ? OP_TEXLD_1_4 : OP_TEX;
        return control < COUNT_OF(loads) ? (enum opcode)loads[control] : OPCODE_COUNT;
    case TEXCOORD_OPCODE:
        return model < MODEL_1_4 ? OP_TEXCOORD : OP_TEXCRD;
    case SINCOS_OPCODE:
        return model < MODEL_3_0 ? OP_SINCOS_2 : OP_SINCOS;
    case PHASE_OPCODE:
        return OP_PHASE;
    default:
        return OPCODE_COUNT;
    }
}

enum opcode opcode_of_token(uint32_t token, enum model model)
{
    return look_up_token(token, model);
}

static const uint8_t *read_address(struct instruction_reader *reader, const uint8_t *next, struct operand *operand)
{
    operand->relative = RELATIVE_A0_X;
    if (reader->version.major < 2)
        return next;
    const uint32_t token = load_token(next);
    const uint32_t file = reader->files->by_type[register_type_of(token)] - 1U;
    if ((file != REG_ADDRESS && file != REG_LOOP) ||
        (token & (PARAMETER_BIT | RELATIVE_BIT | INDEX_BITS | 15 << MODIFIER_SHIFT)) != PARAMETER_BIT)
        return fail_with(reader, "a relative address must be a0 or aL, but its token is 0x%08x", token);
    set_address(operand, (enum register_file)file, token >> SWIZZLE_SHIFT & 0xFF);
    return next + TOKEN_SIZE;
}

/* From c2048 on, constants have types of their own. False after a fault. */
static COLD bool read_rare_register(struct instruction_reader *reader, uint32_t token, struct operand *operand)
{
    const uint32_t type = register_type_of(token);
    if (!(token & PARAMETER_BIT))
        return fail_with(reader, "an operand is missing: 0x%08x is not an operand's token", token);
    if (type < TYPE_CONST2 || type > TYPE_CONST4)
        return fail_with(reader, "unknown register type %u", type);
    operand->file = REG_CONST;
    operand->index = (int16_t)((token & INDEX_BITS) + (type - TYPE_CONST2 + 1) * (INDEX_BITS + 1));
    return true;
}

/* These three fill a zeroed operand. */

static ALWAYS_INLINE const uint8_t *read_register(struct instruction_reader *reader, const uint8_t *at, uint32_t token,
                                                  struct operand *operand)
{
    const uint8_t file = reader->files->by_type[register_type_of(token)];
    operand->file = (uint8_t)(file - 1);
    operand->index = (int16_t)(token & INDEX_BITS);
    if (UNLIKELY(!file || !(token & PARAMETER_BIT)) && !read_rare_register(reader, token, operand))
        return NULL;
    return UNLIKELY(token & RELATIVE_BIT) ? read_address(reader, at + TOKEN_SIZE, operand) : at + TOKEN_SIZE;
}

static ALWAYS_INLINE const uint8_t *read_source(struct instruction_reader *reader, const uint8_t *at,
                                                struct operand *source)
{
    const uint32_t token = load_token(at);
    const uint8_t modifier = token >> MODIFIER_SHIFT & 15;
    if (UNLIKELY(modifier >= SOURCE_MODIFIER_COUNT))
        return fail_with(reader, "unknown source modifier %u", modifier);
    source->swizzle = (uint8_t)(token >> SWIZZLE_SHIFT);
    source->modifier = modifier;
    return read_register(reader, at, token, source);
}

static ALWAYS_INLINE const uint8_t *read_destination(struct instruction_reader *reader, const uint8_t *at,
                                                     struct instruction *instruction)
{
    const uint32_t token = load_token(at);
    if (UNLIKELY(token & (UNKNOWN_RESULT_MODIFIER | 15 << MODIFIER_SHIFT))) {
        const int32_t shift = (int32_t)((token >> MODIFIER_SHIFT & 15) ^ 8) - 8;
        if (token & UNKNOWN_RESULT_MODIFIER || shift < -3 || shift > 3)
            return fail_with(reader, "unknown result modifier in the destination token 0x%08x", token);
        instruction->shift = (int8_t)shift;
    }
    instruction->destination.mask = token >> SWIZZLE_SHIFT & MASK_ALL;
    instruction->flags = (uint8_t)(token >> SWIZZLE_SHIFT) >> (RESULT_MODIFIER_SHIFT - SWIZZLE_SHIFT);
    return read_register(reader, at, token, &instruction->destination);
}

static const uint8_t *read_predicate(struct instruction_reader *reader, const uint8_t *at, struct operand *predicate)
{
    const uint8_t *next = read_source(reader, at, predicate);
    if (next && (predicate->file != REG_PREDICATE || predicate->index || predicate->relative ||
                 (predicate->modifier != MOD_NONE && predicate->modifier != MOD_NOT)))
        return fail_with(reader, "a predicate must be p0 or !p0, but its token is 0x%08x", load_token(at));
    return next;
}

static const uint8_t *read_declaration(struct instruction_reader *reader, const uint8_t *at,
                                       struct instruction *instruction)
{
    const uint32_t token = load_token(at);
    const uint8_t *next = read_destination(reader, at + TOKEN_SIZE, instruction);
    const uint32_t file = instruction->destination.file;
    struct declaration *declaration = &instruction->declaration;

    if (!next)
        return NULL;
    if (file == REG_SAMPLER) {
        const uint32_t type = token >> TEXTURE_TYPE_SHIFT & 15;
        if (type > TEXTURE_TYPE_2D + D3DSH_SAMPLER_VOLUME - D3DSH_SAMPLER_2D)
            return fail_with(reader, "unknown texture type %u", type);
        /* Direct3D 9 samples an unknown or one-dimensional type as 2D. */
        declaration->sampler_type = (uint8_t)(D3DSH_SAMPLER_2D + (type > TEXTURE_TYPE_2D ? type - TEXTURE_TYPE_2D : 0));
    } else if (reader->version.stage == D3DSH_STAGE_VERTEX || (reader->version.major >= 3 && file == REG_INPUT)) {
        if ((token & USAGE_BITS) >= USAGE_COUNT)
            return fail_with(reader, "unknown usage %u", token & USAGE_BITS);
        *declaration = (struct declaration){true, (uint8_t)(token & USAGE_BITS), token >> USAGE_INDEX_SHIFT & 15, 0};
    }
    return next;
}

static const uint8_t *read_values(const uint8_t *next, struct instruction *instruction)
{
    if (instruction->opcode == OP_DEFB) {
        instruction->value[0] = load_token(next) != 0;
        return next + TOKEN_SIZE;
    }
    for (size_t lane = 0; lane < 4; lane++)
        instruction->value[lane] = load_token(next + lane * TOKEN_SIZE);
    return next + sizeof instruction->value;
}

/* What may stand between the destination and the sources. */
static NEVER_INLINE const uint8_t *read_extras(struct instruction_reader *reader, uint32_t token, const uint8_t *next,
                                               struct instruction *instruction)
{
    const enum operand_shape shape = opcode_table[instruction->opcode].shape;
    if (token & COISSUE_BIT)
        instruction->flags |= INSTRUCTION_COISSUE;
    if (token & PREDICATED_BIT) {
        instruction->flags |= INSTRUCTION_PREDICATED;
        if (!(next = read_predicate(reader, next, &instruction->predicate)))
            return NULL;
    }
    if (shape == SHAPE_DEFINITION)
        return read_values(next, instruction);
    if (shape == SHAPE_COMPARE || shape == SHAPE_DST_COMPARE) {
        instruction->comparison = token >> CONTROL_SHIFT & 7;
        if (instruction->comparison == COMPARE_NONE || instruction->comparison > COMPARE_LE)
            return fail_with(reader, "unknown comparison %u", instruction->comparison);
    }
    return next;
}

/* Returns NULL with no fault at a token that is no instruction's. */
static NEVER_INLINE const uint8_t *read_instruction(struct instruction_reader *reader, const uint8_t *at,
                                                    struct instruction *instruction)
{
    enum { SHAPES_WITH_EXTRAS = 1 << SHAPE_DEFINITION | 1 << SHAPE_COMPARE | 1 << SHAPE_DST_COMPARE };
    const uint32_t token = load_token(at);
    const enum opcode opcode = look_up_token(token, reader->version.model);
    if (UNLIKELY(opcode == OPCODE_COUNT))
        return NULL;
    const struct opcode_info *info = &opcode_table[opcode];
    const uint8_t *next = at + TOKEN_SIZE;
    *instruction = (struct instruction){.opcode = (uint8_t)opcode};
    if (UNLIKELY(opcode == OP_DCL))
        next = read_declaration(reader, next, instruction);
    else if (LIKELY(info->has_destination))
        next = read_destination(reader, next, instruction);
    if (next && UNLIKELY(token & (COISSUE_BIT | PREDICATED_BIT) || SHAPES_WITH_EXTRAS >> info->shape & 1))
        next = read_extras(reader, token, next, instruction);
    if (UNLIKELY(!next))
        return NULL;
    struct operand *source = instruction->sources;
    for (uint32_t left = info->source_count; left; left--) {
        if (UNLIKELY(!(next = read_source(reader, next, source++))))
            return NULL;
    }
    const uint32_t length = (uint32_t)(next - at) / TOKEN_SIZE - 1;
    if (length != (token >> LENGTH_SHIFT & 15) && reader->version.major >= 2)
        return fail_with(reader, "the instruction's length field is wrong: its operands take %u tokens", length);
    return next;
}

NEVER_INLINE const uint8_t *read_instruction_run(struct instruction_reader *reader, const uint8_t *at,
                                                 const uint8_t *stop, source_position position)
{
    /* Shader model 1 leaves the length at zero. */
    const uint32_t stated_bits = reader->version.major < 2 ? ~(15U << LENGTH_SHIFT) : ~0U;
    const struct register_files *files = reader->files;
    const struct instruction *end = reader->instructions + reader->capacity;
    struct instruction *instruction = reader->instructions + reader->count;
    for (position -= (uint32_t)(uintptr_t)at; at < stop && instruction != end; instruction++) {
        const uint8_t *next = read_plain_instruction(files, stated_bits, at, instruction);
        if (UNLIKELY(!next) && !(next = read_instruction(reader, at, instruction)))
            break;
        instruction->position = position + (uint32_t)(uintptr_t)at;
        at = next;
    }
    reader->count = (uint32_t)(instruction - reader->instructions);
    return at;
}
