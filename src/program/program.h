/* A Program is a Direct3D 9 shader as it was written: a version and a list of instructions, dcl and def included.
 * The parser and the decoder build it; the checker, the lowering, the encoder and the printer read it. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "base/diagnostics.h"
#include "d3dsh/d3dsh.h"

/* Versions with the same language: 1_0 counts as 1_1; 2_a, 2_b and 2_sw as 2_X; 3_sw as 3_0. */
enum model { MODEL_1_1, MODEL_1_2, MODEL_1_3, MODEL_1_4, MODEL_2_0, MODEL_2_X, MODEL_3_0, MODEL_COUNT };

enum { MINOR_EXTENDED = 1, MINOR_SOFTWARE = 255 };

struct version {
    d3dsh_stage stage;
    enum model model;
    uint8_t major;
    uint8_t minor; /* as in the version token */
    char profile;  /* 'a' or 'b' if the text said 2_a or 2_b, else 0 */
};

enum opcode {
#define OP(id, text, token, operands, vertex, pixel) OP_##id,
#include "program/opcodes.def"
#undef OP
    OPCODE_COUNT
};

enum operand_shape {
    SHAPE_NONE,
    SHAPE_SRC1,
    SHAPE_SRC2,
    SHAPE_COMPARE, /* a comparison suffix and two sources */
    SHAPE_DST,
    SHAPE_DST_SRC1,
    SHAPE_DST_SRC2,
    SHAPE_DST_SRC3,
    SHAPE_DST_SRC4,
    SHAPE_DST_COMPARE,
    SHAPE_DECLARATION, /* a destination and `declaration` */
    SHAPE_DEFINITION,  /* a destination and `value` */
};

struct opcode_info {
    _Alignas(32) char text[13]; /* aligned, so that a shift finds a row */
    uint8_t shape;              /* enum operand_shape */
    uint8_t source_count;
    bool has_destination;
    uint8_t models[2]; /* by d3dsh_stage: a bit for each enum model that has the instruction */
    uint32_t token;
};

extern const struct opcode_info opcode_table[OPCODE_COUNT];

static inline bool opcode_exists(enum opcode opcode, struct version version)
{
    return opcode_table[opcode].models[version.stage] >> version.model & 1;
}

enum register_file {
    REG_TEMP,       /* r# */
    REG_INPUT,      /* v# */
    REG_CONST,      /* c# */
    REG_TEXTURE,    /* t# */
    REG_ADDRESS,    /* a0 */
    REG_RASTER_OUT, /* enum raster_output */
    REG_COLOR_OUT,  /* oD# */
    REG_COORD_OUT,  /* oT#, below vs_3_0 */
    REG_OUTPUT,     /* o#, in vs_3_0 */
    REG_INTEGER,    /* i# */
    REG_BOOLEAN,    /* b# */
    REG_TARGET,     /* oC# */
    REG_DEPTH,      /* oDepth */
    REG_SAMPLER,    /* s# */
    REG_LOOP,       /* aL */
    REG_MISC,       /* enum misc_input */
    REG_LABEL,      /* l# */
    REG_PREDICATE,  /* p0 */
    REGISTER_FILE_COUNT
};

enum raster_output { RASTER_POSITION, RASTER_FOG, RASTER_POINT_SIZE };
enum misc_input { MISC_POSITION, MISC_FACE };

/* The most registers that any version has. A checked Program stays below them. */
enum {
    MAX_TEMPS = 32,
    MAX_INPUTS = 16,
    MAX_CONSTS = 8192,
    MAX_TEXTURES = 8,
    MAX_COLOR_OUTS = 2,
    MAX_COORD_OUTS = 8,
    MAX_OUTPUTS = 16,
    MAX_INTEGERS = 2048,
    MAX_BOOLEANS = 2048,
    MAX_TARGETS = 4,
    MAX_SAMPLERS = 16,
    MAX_LABELS = 2048,
    USAGE_COUNT = 14,
    MAX_USAGE_INDICES = 16,
};

enum { MAX_LOOP_COUNT = 255 };

/* The values of D3DSHADER_PARAM_SRCMOD_TYPE. */
enum source_modifier {
    MOD_NONE,
    MOD_NEGATE,
    MOD_BIAS,
    MOD_BIAS_NEGATE,
    MOD_BX2,
    MOD_BX2_NEGATE,
    MOD_COMPLEMENT,
    MOD_X2,
    MOD_X2_NEGATE,
    MOD_DZ,
    MOD_DW,
    MOD_ABS,
    MOD_ABS_NEGATE,
    MOD_NOT,
    SOURCE_MODIFIER_COUNT
};

enum relative { RELATIVE_NONE, RELATIVE_A0_X, RELATIVE_A0_Y, RELATIVE_A0_Z, RELATIVE_A0_W, RELATIVE_LOOP };

/* The values of D3DSHADER_COMPARISON. */
enum comparison { COMPARE_NONE, COMPARE_GT, COMPARE_EQ, COMPARE_GE, COMPARE_LT, COMPARE_NE, COMPARE_LE };

enum { SWIZZLE_IDENTITY = 0xE4, MASK_ALL = 0xF };

/* The first four bytes are laid out as in a token, which plain_instruction.h makes use of. */
struct operand {
    int16_t index; /* negative only as the offset of a relative address */
    union {
        uint8_t swizzle; /* of a source: two bits a channel, x lowest */
        uint8_t mask;    /* of a destination: x is 1, w is 8 */
    };
    uint8_t modifier;    /* enum source_modifier */
    uint8_t file;        /* enum register_file */
    uint8_t relative;    /* enum relative */
    uint8_t odd_address; /* of a relative operand: see address_swizzle. Zero gives the usual a0.x or aL */
    uint8_t column;      /* the operand's position less the instruction's; 0 if unknown or too far */
};

enum instruction_flag {
    INSTRUCTION_SATURATE = 1,
    INSTRUCTION_PARTIAL_PRECISION = 2,
    INSTRUCTION_CENTROID = 4,
    INSTRUCTION_COISSUE = 8, /* pairs with the instruction before it */
    INSTRUCTION_PREDICATED = 16,
};

struct declaration {
    bool has_usage; /* false for a sampler, vPos, vFace, and the inputs of ps_2_x and below */
    uint8_t usage;  /* d3dsh_usage */
    uint8_t usage_index;
    uint8_t sampler_type; /* d3dsh_sampler_type; 0 if no sampler is declared */
};

/* Fields that the opcode's shape and the flags do not call for hold anything. */
struct instruction {
    uint8_t opcode;     /* enum opcode */
    uint8_t flags;      /* enum instruction_flag */
    uint8_t comparison; /* enum comparison; COMPARE_NONE if the shape has none */
    int8_t shift;       /* the result is scaled by 2 to this power, -3 to 3 */
    source_position position;
    struct operand destination;
    struct operand predicate;
    union {
        struct operand sources[4];
        struct declaration declaration;
        uint32_t value[4]; /* float bits, integers, or a boolean in value[0] */
    };
};

/* The memory that most names, types and defaults of some constants lie in, so that one copy moves them all. */
struct constant_pool {
    const char *start;
    size_t size; /* may be 0 */
};

struct preshader;

struct program {
    struct version version;
    source_position version_position;
    struct instruction *instructions;
    uint32_t count;
    /* Names are advice. Each lies inside its register file, and is valid UTF-8 without control characters. */
    d3dsh_constant *constants;
    uint32_t constant_count;
    struct constant_pool pool;
    const struct preshader *preshader; /* NULL if there is none */
    bool needs_preshader;
    uint32_t declarations_end; /* set by the checker: past the last dcl, def or _centroid */

    /* Only a generated program has these. */
    bool has_clip_temp; /* clip planes measure the world position that ends up in r`clip_temp`, instead of oPos */
    uint8_t clip_temp;
    /* NULL, or MAX_TEMPS identifiers for r#, each of which may be NULL. With them, the names of `constants` are
     * identifiers too. */
    const char *const *temp_names;
};

static inline uint32_t swizzle_channel(uint32_t swizzle, uint32_t lane)
{
    assert(lane < 4);
    return swizzle >> 2 * lane & 3;
}

/* Whether an operand has any bit that `fields` has. It takes one test for all its fields. */
static inline bool operand_has(const struct operand *operand, struct operand fields)
{
    uint64_t bits[2];
    static_assert(sizeof fields == sizeof *bits, "an operand has no padding");
    memcpy(&bits[0], operand, sizeof *bits);
    memcpy(&bits[1], &fields, sizeof *bits);
    return bits[0] & bits[1];
}

/* Whether a source has no index, and no modifier other than a minus sign. */
static inline bool is_direct_or_negated(const struct operand *source)
{
    return !operand_has(source, (struct operand){.modifier = UINT8_MAX - MOD_NEGATE, .relative = UINT8_MAX});
}

/* The swizzle of an index, as tokens hold it. Only the first channel of a0's matters, and that is in `relative`;
 * the rest is kept, as its difference from the usual swizzle, so that tokens survive a round trip. */
static inline uint32_t address_swizzle(const struct operand *operand)
{
    if (operand->relative == RELATIVE_LOOP)
        return SWIZZLE_IDENTITY ^ operand->odd_address;
    return (uint32_t)(operand->relative - RELATIVE_A0_X) * 0x55 ^ (operand->odd_address & ~3U);
}

/* `file` is REG_ADDRESS or REG_LOOP. */
static inline void set_address(struct operand *operand, enum register_file file, uint32_t swizzle)
{
    operand->relative = (uint8_t)(file == REG_LOOP ? RELATIVE_LOOP : RELATIVE_A0_X + swizzle_channel(swizzle, 0));
    operand->odd_address = 0;
    operand->odd_address = (uint8_t)(swizzle ^ address_swizzle(operand));
}

/* The mask of a destination that is written without one. Microsoft's assembler gives a matrix that of its rows. */
static inline uint32_t implied_mask(enum opcode opcode)
{
    if (opcode == OP_M4X3 || opcode == OP_M3X3)
        return MASK_ALL >> 1;
    return opcode == OP_M3X2 ? MASK_ALL >> 2 : MASK_ALL;
}

static inline source_position operand_position(const struct instruction *instruction, const struct operand *operand)
{
    return instruction->position + operand->column;
}

/* Fills `version` from the fields of a version token. False if Direct3D 9 has no such version. */
bool version_make(struct version *version, d3dsh_stage stage, uint32_t major, uint32_t minor);

/* A string literal, such as "ps_2_x". 2_a and 2_b keep their letter. */
const char *version_name(struct version version);
