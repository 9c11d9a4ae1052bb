/* A preshader is a small program that D3DX runs on the CPU. In a shader's PRES comment it computes some of the
 * constants; in an effect it may also stand alone, as a state's expression. effect/formula.h runs it. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/diagnostics.h"
#include "program/program.h"

/* A bit of diagnostics->flags: the caller runs the preshader, so no warning need say that somebody must. */
#define PRESHADER_WILL_RUN 0x80000000U

enum { LIMIT_PRESHADER_INSTRUCTIONS = 8192, MOST_PRESHADER_SOURCES = 8 };

enum preshader_op {
#define PRESHADER_OP(id, text, code, sources) PRESHADER_##id,
#include "bytecode/preshader_ops.def"
#undef PRESHADER_OP
};

enum { PRESHADER_OP_COUNT = PRESHADER_GATHER4 + 1 };

struct preshader_op_info {
    char text[13];
    uint8_t source_count;
};

extern const struct preshader_op_info preshader_ops[PRESHADER_OP_COUNT];

/* The numbers are those in the tokens. Sources are literals, inputs or temporaries. */
enum preshader_table {
    TABLE_NONE,
    TABLE_LITERALS,
    TABLE_INPUTS,
    TABLE_VARYINGS, /* only in texture shaders, which are not read */
    TABLE_FLOAT_OUTPUTS,
    TABLE_BOOLEAN_OUTPUTS,
    TABLE_INTEGER_OUTPUTS,
    TABLE_TEMPORARIES,
    PRESHADER_TABLE_COUNT
};

/* Offsets count components, four to a register. An operand's components are consecutive. */
struct preshader_operand {
    uint8_t table;       /* enum preshader_table */
    uint8_t index_table; /* where a relative address lies, else TABLE_NONE */
    uint16_t offset;
    uint16_t index_offset;
};

struct preshader_instruction {
    uint8_t op;      /* enum preshader_op */
    uint8_t width;   /* 1 to 4 components */
    bool broadcasts; /* the first source is one component, which serves for all */
    struct preshader_operand destination;
    struct preshader_operand sources[MOST_PRESHADER_SOURCES];
};

struct preshader {
    /* NULL, or why it cannot be run. It then has no instructions, inputs or outputs. */
    const char *fault;
    source_position position; /* of the fault, if there is one */

    struct preshader_instruction *instructions;
    double *literals; /* padded to whole registers */
    const d3dsh_constant *inputs;
    struct constant_pool input_pool;
    d3dsh_register_range *outputs; /* floats, then integers, then booleans */
    uint32_t instruction_count;
    uint32_t input_count;
    uint32_t output_count;
    uint32_t output_capacity;
    /* By enum preshader_table. No operand lies outside them, unless it is relative. */
    uint32_t register_counts[PRESHADER_TABLE_COUNT];
};

static inline uint32_t preshader_result_width(const struct preshader_instruction *instruction)
{
    return instruction->op == PRESHADER_DOT ? 1 : instruction->width;
}

static inline uint32_t preshader_source_width(const struct preshader_instruction *instruction, uint32_t source)
{
    return instruction->broadcasts && !source ? 1 : instruction->width;
}

/* D3DSH_SET_SAMPLER, which no preshader writes, if the table holds no outputs. */
static inline d3dsh_register_set set_of_outputs(uint32_t table)
{
    return table == TABLE_FLOAT_OUTPUTS     ? D3DSH_SET_FLOAT
           : table == TABLE_INTEGER_OUTPUTS ? D3DSH_SET_INTEGER
           : table == TABLE_BOOLEAN_OUTPUTS ? D3DSH_SET_BOOLEAN
                                            : D3DSH_SET_SAMPLER;
}

/* ---- For those who read one ---- */

/* Takes in the instruction that has been written at instructions[instruction_count]. Returns NULL, or its fault. */
const char *preshader_accept_instruction(struct preshader *preshader, struct arena *arena);

/* Call it last. The constants of `table` are the preshader's inputs. */
void preshader_finish(struct preshader *preshader, const struct program *table);

/* Gives a shader its preshader, and warns that it must be run. */
void preshader_attach(const struct preshader *preshader, struct diagnostics *diagnostics, struct program *program);

/* ---- Reading tokens ---- */

/* `bytes` begin with the version token, and lie at `at`. Borrows nothing from them. */
const struct preshader *preshader_decode(const uint8_t *bytes, uint32_t size, source_position at, struct arena *arena);

/* `bytes` follow the tag of the PRES comment at `at`. A comment that is only its tag stands for no preshader. */
void preshader_read_comment(const uint8_t *bytes, uint32_t size, source_position at, struct diagnostics *diagnostics,
                            struct program *program);
