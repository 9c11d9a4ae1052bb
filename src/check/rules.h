/* What the checker knows of each opcode and each version, beyond program/opcodes.def. */
#pragma once

#include <stdint.h>

#include "program/program.h"

/* Opcodes of one kind have their operands checked alike. */
enum opcode_kind {
    KIND_PLAIN,   /* a float result, and the same lanes of every source */
    KIND_UNEVEN,  /* a float result, but each source has lanes of its own: see uneven_lanes */
    KIND_MATRIX,  /* its second source is the first of several rows */
    KIND_CND,     /* plain, but for its first source below ps_1_4 */
    KIND_SPECIAL, /* writes a0 or p0 */
    KIND_BEM,
    KIND_SAMPLE, /* a coordinate and a sampler */
    KIND_STAGE,  /* a texture instruction of ps_1_x */
    KIND_KILL,
    KIND_FLOW,
    KIND_DECLARATION,
    KIND_DEFINITION,
    KIND_MARKER, /* nop and phase */
};

/* A set of a source's lanes, which are its x, y, z and w after the swizzle. Each lane has four bits, so that
 * `swizzle_channels[swizzle] & lanes` leaves the channels of the register that those lanes take. */
enum {
    LANE_SET_X = 0x000F,
    LANE_SET_Y = 0x00F0,
    LANE_SET_Z = 0x0F00,
    LANE_SET_W = 0xF000,
    LANE_SET_XY = LANE_SET_X | LANE_SET_Y,
    LANE_SET_XYZ = LANE_SET_XY | LANE_SET_Z,
    LANE_SET_ALL = LANE_SET_XYZ | LANE_SET_W,
    IN_EACH_LANE = 0x1111, /* multiplying a channel mask by this copies it to every lane */
};

enum { MASK_X = 1, MASK_Y = 2, MASK_Z = 4, MASK_W = 8, MASK_XY = 3, MASK_XYZ = 7 };
enum { TEXTURE_STAGES = 6, DEPTH_REGISTER = 5 }; /* of ps_1_4 */
enum { SWIZZLE_ZZZZ = 0xAA, SWIZZLE_WWWW = 0xFF };

struct opcode_rule {
    _Alignas(8) uint16_t masked_lanes; /* read where the write mask has them */
    uint16_t fixed_lanes;              /* always read */
    uint8_t kind;                      /* enum opcode_kind */
    uint8_t rows;                      /* of a matrix; for a texm instruction, its pads and itself */
};

/* What a version's language has. Hardware has less: see strict/hardware.h. */
struct language {
    uint16_t counts[REGISTER_FILE_COUNT];   /* 0 if the version lacks the file */
    uint16_t readable[REGISTER_FILE_COUNT]; /* the count, for the files that can be a float source */
    uint16_t writable[REGISTER_FILE_COUNT]; /* the count, for the files that take a float result */
    uint16_t modifiers;                     /* a bit for each enum source_modifier of a float source */
    uint8_t flags;                          /* the enum instruction_flag bits that exist */
};

extern const struct opcode_rule opcode_rules[OPCODE_COUNT];
extern const struct language languages[2][MODEL_COUNT];
/* For each lane, the channel that it takes, as a mask. */
extern const uint16_t swizzle_channels[256];
/* For each write mask, its set of lanes. */
extern const uint16_t mask_lanes[16];

/* For the kinds that read the same lanes of every source. */
static inline uint32_t lanes_read(const struct opcode_rule *rule, uint32_t mask)
{
    return (uint32_t)(mask_lanes[mask] & rule->masked_lanes) | rule->fixed_lanes;
}

/* The lanes that an instruction of KIND_UNEVEN reads of one source. */
uint32_t uneven_lanes(const struct instruction *instruction, uint32_t source);

/* The channels that `lanes` take through a swizzle, as a mask. */
static inline uint32_t channels_read(uint32_t swizzle, uint32_t lanes)
{
    const uint32_t channels = swizzle_channels[swizzle] & lanes;
    return (channels | channels >> 4 | channels >> 8 | channels >> 12) & MASK_ALL;
}

enum {
    ARITHMETIC_KINDS =
        1 << KIND_PLAIN | 1 << KIND_UNEVEN | 1 << KIND_MATRIX | 1 << KIND_CND | 1 << KIND_SPECIAL | 1 << KIND_BEM,
    TEXTURE_KINDS = 1 << KIND_SAMPLE | 1 << KIND_STAGE | 1 << KIND_KILL,
};

static inline bool is_arithmetic(const struct instruction *instruction)
{
    return ARITHMETIC_KINDS >> opcode_rules[instruction->opcode].kind & 1;
}

static inline bool is_texture_instruction(const struct instruction *instruction)
{
    return TEXTURE_KINDS >> opcode_rules[instruction->opcode].kind & 1;
}

/* texkill, dcl and def have a destination too, but write nothing to it. */
static inline bool writes_result(const struct instruction *instruction)
{
    return (is_arithmetic(instruction) || is_texture_instruction(instruction)) && instruction->opcode != OP_TEXKILL;
}

static inline bool is_call(const struct instruction *instruction)
{
    return instruction->opcode == OP_CALL || instruction->opcode == OP_CALLNZ;
}

static inline bool opens_block(enum opcode opcode)
{
    return opcode == OP_IF || opcode == OP_IF_COMP || opcode == OP_LOOP || opcode == OP_REP;
}

static inline bool closes_block(enum opcode opcode)
{
    return opcode == OP_ENDIF || opcode == OP_ENDLOOP || opcode == OP_ENDREP;
}

static inline bool is_replicate(uint32_t swizzle)
{
    return swizzle == (swizzle & 3) * 0x55;
}

static inline bool is_ps_1_x(struct version version)
{
    return version.stage == D3DSH_STAGE_PIXEL && version.model <= MODEL_1_4;
}
