/* The state of one check. The files of this folder call only those that stand before them here:
 * rules, names, unset, operands; then declarations, flow, calls, pixel_1; then modifiers, strict/ and check. */
#pragma once

#include "base/diagnostics.h"
#include "base/limit.h"
#include "check/rules.h"
#include "program/program.h"

enum {
    TRACKED_REGISTERS = 32,   /* of each file; all but the constants have no more */
    DECLARED_REGISTERS = 16,  /* of each file that dcl takes */
    TRACKED_DEFINITIONS = 256 /* of each file; hardware has no more */
};

struct open_block {
    const struct instruction *opener;
    bool has_else;
};

struct flow_state {
    uint32_t depth;
    uint32_t loops;          /* open loop and rep blocks */
    uint32_t counters;       /* open loop blocks */
    uint32_t compared_depth; /* open if_comp blocks */
    bool in_subroutine;
    bool has_calls; /* a call or a label was seen */
    bool lost;      /* an error has made the nesting unknown, so no more errors are reported about it */
};

struct declaration_state {
    uint8_t masks[REGISTER_FILE_COUNT][DECLARED_REGISTERS];
    uint16_t sampler_lanes[MAX_SAMPLERS]; /* that a coordinate needs; 0 while the sampler is not declared */
    uint8_t sampler_types[MAX_SAMPLERS];
    uint16_t semantics[2][USAGE_COUNT]; /* of inputs and of outputs: a bit for each usage index */
    uint64_t definitions[3][TRACKED_DEFINITIONS / 64];
    bool looked_ahead;
};

struct checker {
    /* The channels that are not yet written or declared, as a mask times IN_EACH_LANE. */
    uint16_t unset[REGISTER_FILE_COUNT][TRACKED_REGISTERS];
    struct language language;
    struct version version;
    const struct program *program;
    struct diagnostics *diagnostics;
    bool complete;
    bool strict;
    bool is_directx_8; /* set only for the strict rules */
    bool has_phase;
    bool indexes_outputs;
    uint32_t lost_alpha;                        /* a bit for each r# whose alpha was written before phase */
    uint32_t doubts;                            /* the errors that would be warnings without D3DSH_STRICT */
    const struct instruction *declarations_end; /* see struct program */
    struct flow_state flow;
    struct declaration_state declared;
    /* Not cleared at the start: flow.depth and declared.semantics say which entries are valid. */
    struct open_block blocks[LIMIT_NESTING];
    uint8_t semantic_registers[2][USAGE_COUNT][MAX_USAGE_INDICES];
};

#define FILE_BIT(file) (1U << REG_##file)
#define INPUT_FILES (FILE_BIT(INPUT) | FILE_BIT(TEXTURE) | FILE_BIT(MISC))

typedef void reporter(struct diagnostics *diagnostics, source_position at, const char *format, ...) FORMAT(3);

/* Reports code that has a clear meaning but fails Direct3D 9's validation: a warning, or an error under D3DSH_STRICT.
 * Call the result at once, as in doubt(checker)(diagnostics, at, "..."), since asking for it counts the error. */
static inline reporter *doubt(struct checker *checker)
{
    checker->doubts += checker->strict;
    return checker->strict ? report_error : report_warning;
}
