/* The state of one lowering, which the files of this folder share. */
#pragma once

#include "base/limit.h"
#include "ir/build.h"
#include "program/program.h"
#include "target/target.h"

enum { LANE_X, LANE_Y, LANE_Z, LANE_W };
enum { MASK_X = 1, MASK_XY = 3, MASK_XYZ = 7, MASK_Z = 4, MASK_W = 8 };

/* A usage and its index in one byte. */
#define SEMANTIC(usage, index) ((uint32_t)D3DSH_USAGE_##usage << 4 | (index))

static inline d3dsh_usage semantic_usage(uint32_t semantic)
{
    return (d3dsh_usage)(semantic >> 4);
}

static inline uint32_t semantic_index(uint32_t semantic)
{
    return semantic & 15;
}

/* One bit for each semantic. */
struct semantic_set {
    uint16_t indices[USAGE_COUNT];
};

static inline bool has_semantic(const struct semantic_set *set, uint32_t semantic)
{
    return set->indices[semantic_usage(semantic)] >> semantic_index(semantic) & 1;
}

static inline void include_semantic(struct semantic_set *set, uint32_t semantic)
{
    set->indices[semantic_usage(semantic)] |= (uint16_t)(1 << semantic_index(semantic));
}

/* Sixteen string literals. */
#define NUMBERED(prefix)                                                                                               \
    {                                                                                                                  \
        prefix "0", prefix "1", prefix "2", prefix "3", prefix "4", prefix "5", prefix "6", prefix "7", prefix "8",    \
            prefix "9", prefix "10", prefix "11", prefix "12", prefix "13", prefix "14", prefix "15"                   \
    }

/* What the dcl instructions say of a register. Undeclared channels have its first semantic. */
struct declared {
    uint8_t semantics[4];
    uint8_t mask; /* 0 if there is no dcl */
    bool centroid;
};

enum port_role {
    PORT_PLAIN,
    PORT_FLAT_COPY, /* of colours, for when flat shading is a specialisation constant */
    PORT_CLIP,      /* four clip distances, from plane 4 * reg */
};

/* An input or an output of the generated code. */
struct port {
    struct declared contents;
    uint8_t role;   /* enum port_role */
    uint8_t format; /* d3dsh_input_format */
    uint32_t reg;
    ir_value leaf;
};

struct port_list {
    struct port *items;
    uint32_t count;
    uint32_t capacity;
};

/* An open if, loop or rep, with what to restore at its end. */
struct block {
    ir_value step; /* of a loop's aL */
    ir_value outer_counter;
    bool outer_diverges;
};

enum { USUAL_CONSTS = 256, USUAL_REGISTERS = 94 + USUAL_CONSTS };

struct lowering {
    struct ir_module ir;
    const struct program *program;
    const d3dsh_options *options;
    const struct target *target;
    struct diagnostics *diagnostics;
    enum model model;
    bool is_pixel;
    bool zero_wins; /* zero times anything is zero */
    bool in_pair;
    bool feeds_fog; /* the fog varying must hold the factor that vertex fog uses */

    uint32_t const_count;                              /* past the highest c# that the shader names */
    uint8_t written[REGISTER_FILE_COUNT][MAX_OUTPUTS]; /* the channels that output registers get anywhere */

    /* Declarations. */
    struct declared inputs[MAX_INPUTS];
    struct declared coordinates[MAX_TEXTURES];
    struct declared outputs[MAX_OUTPUTS];
    struct semantic_set declared_outputs;
    uint8_t sampler_types[MAX_SAMPLERS];
    d3dsh_definition *definitions;
    uint32_t definition_count;
    uint32_t definition_capacity;
    uint32_t first_operation; /* past the dcl and def instructions at the start */

    /* Flow control. */
    uint32_t counter_count; /* of `counters` */
    ir_value counter;       /* aL */
    uint32_t depth;
    uint32_t loop_depth;
    uint32_t call_depth;
    bool diverges;    /* neighbouring pixels may be on other paths */
    bool is_surveyed; /* the next two are set */
    bool has_breaks;
    uint32_t *labels; /* the index of each label's instruction */

    /* Made on first use. */
    ir_value coordinate_sets[MAX_TEXTURES];
    ir_value matrix_rows[MAX_TEXTURES];
    ir_value modes[D3DSH_MODE_COUNT];
    ir_value infinity;
    ir_value frag_coord;
    ir_value sprite_coord;
    ir_value killed;
    ir_value scratch;
    uint32_t derivatives_end; /* past the last instruction that takes derivatives */
    uint32_t early_derivative_count;

    struct port_list input_ports;
    struct port_list output_ports;

    /* The leaf of each register that has been used, else IR_NONE. See register_cache.h. */
    uint32_t cleared_registers; /* how many of usual_registers are set */
    struct register_cache {
        ir_value *leaves;
        uint32_t count;
    } rare_registers[D3DSH_SET_FLOAT + 1];

    /* These are large, and are not cleared at the start. */
    ir_value usual_registers[USUAL_REGISTERS];
    uint8_t output_of_semantic[USAGE_COUNT * MAX_USAGE_INDICES]; /* the o# of each of the declared_outputs */
    ir_value counters[LIMIT_NESTING];                            /* by loop_depth; IR_NONE until used */
    struct block blocks[IR_MAX_DEPTH];
};

/* Whether any of these d3dsh_flag bits is set. */
static inline bool has_flag(const struct lowering *lowering, uint32_t flags)
{
    return lowering->options->flags & flags;
}

static inline bool is_ps_1(const struct lowering *lowering)
{
    return lowering->is_pixel && lowering->model <= MODEL_1_4;
}

/* Whether the Program is a fixed-function stage, whose registers have names and whose constants are all listed. */
static inline bool is_generated(const struct lowering *lowering)
{
    return lowering->program->temp_names != NULL;
}

/* For bytecode and assembly, only the reflection is wanted: what a host could not use is then no fault. */
static inline bool is_for_host(const struct lowering *lowering)
{
    return lowering->target->host != HOST_NONE;
}

/* Whether the picture's top is at the window's last row. */
static inline bool rows_run_upward(const struct lowering *lowering)
{
    return lowering->target->rows_run_upward && !has_flag(lowering, D3DSH_FLIP_Y);
}

static inline ir_value multiply(struct lowering *lowering, ir_value a, ir_value b)
{
    return ir_mul(&lowering->ir, a, b, lowering->zero_wins);
}

static inline ir_value dot(struct lowering *lowering, ir_value a, ir_value b)
{
    return ir_dot(&lowering->ir, a, b, lowering->zero_wins);
}

/* What an instruction yields: one lane of `value` for each channel of `mask`. A mask of 0 writes nothing. */
struct result {
    ir_value value;
    uint32_t mask;
};

static inline struct result no_result(void)
{
    return (struct result){IR_NONE, 0};
}

/* `value` has one lane for each of the destination's channels. */
static inline struct result by_channel(const struct instruction *instruction, ir_value value)
{
    return (struct result){value, instruction->destination.mask};
}

/* The destination's channels of a four-lane value. */
static inline struct result result_of(const struct instruction *instruction, ir_value vector)
{
    const uint32_t mask = instruction->destination.mask;
    return (struct result){ir_masked(vector, mask), mask};
}

static inline struct result replicated(const struct instruction *instruction, ir_value scalar)
{
    const uint32_t mask = instruction->destination.mask;
    return (struct result){ir_reswizzled(scalar, ir_source_lane(scalar, 0) * 0x55, mask), mask};
}
