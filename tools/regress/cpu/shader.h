/* A checked Program, with the tables that running it needs. */
#pragma once

#include "base/arena.h"
#include "program/program.h"
#include "scene/message.h"

/* A semantic, and the channels of the register that carry it. */
struct port {
    d3dsh_usage usage;
    uint32_t usage_index;
    enum register_file file;
    uint32_t index;
    uint32_t mask;
    bool is_centroid; /* of a pixel's input */
};

enum { MAX_PORTS = USAGE_COUNT * MAX_USAGE_INDICES };

struct ports {
    struct port items[MAX_PORTS];
    uint32_t count;
};

struct shader {
    struct arena arena;
    bool has_version;
    struct program program;
    struct ports inputs;
    struct ports outputs; /* of a vertex shader */
    bool declares_inputs;

    uint32_t first_statement; /* the declarations that open the program lie before it */
    /* For if and else, the next else or endif; for loop and rep, their end. */
    uint32_t *block_ends;
    uint32_t labels[MAX_LABELS];
    /* The def, defi or defb of each register, or NULL. */
    const struct instruction **floats;
    const struct instruction *integers[MAX_INTEGERS];
    const struct instruction *booleans[MAX_BOOLEANS];
    uint32_t float_count; /* the size of the file that relative addressing sees */

    /* The channels that some instruction reads or writes without an index, of the first registers of each file. */
    uint8_t named[REGISTER_FILE_COUNT][MAX_TEMPS];
    bool is_indexed[REGISTER_FILE_COUNT];
    uint32_t indexed_output_mask; /* the channels that a write through aL may give any output */
    bool writes_depth;
};

/* Reads a shader in any form. Of the options only the includer and shader_name count. Returns NULL after adding the
 * diagnostics to `why`. */
struct shader *shader_load(const d3dsh_source *source, const d3dsh_options *options, struct message *why);
/* Whether the source is meant as a shader, even one with errors. */
bool holds_shader(const d3dsh_source *source, const d3dsh_options *options);
/* Accepts NULL. */
void shader_free(struct shader *shader);

/* NULL if there is none. */
const struct port *ports_find(const struct ports *ports, d3dsh_usage usage, uint32_t usage_index);

/* What an instruction does to the course of a program. */
enum role {
    ROLE_COMPUTES,
    ROLE_DECLARES,
    ROLE_BRANCHES,
    ROLE_LOOPS,
    ROLE_BREAKS,
    ROLE_CALLS,
    ROLE_ENDS_BLOCK,
    ROLE_ENDS_ROUTINE,
    ROLE_NONE,
};

extern const enum role opcode_roles[OPCODE_COUNT];

static inline enum role instruction_role(const struct instruction *instruction)
{
    return opcode_roles[instruction->opcode];
}

/* How many consecutive registers an instruction reads from its second source: 1 unless it is a matrix product. */
uint32_t matrix_rows(enum opcode opcode);

static inline bool is_legacy_pixel(const struct shader *shader)
{
    return shader->program.version.stage == D3DSH_STAGE_PIXEL && shader->program.version.model <= MODEL_1_4;
}
