/* Runs a shader on four vertices, or on a 2 x 2 block of pixels, in step. */
#pragma once

#include "cpu/arithmetic.h"
#include "cpu/shader.h"
#include "scene/draw.h"

struct thread {
    struct vec4 inputs[MAX_INPUTS];
    struct vec4 textures[MAX_TEXTURES];    /* t#, which ps_1_1 to ps_1_3 overwrite */
    struct vec4 coordinates[MAX_TEXTURES]; /* as they were interpolated */
    struct vec4 misc[2];
    struct vec4 temps[MAX_TEMPS];
    struct vec4 address;
    struct vec4 predicate; /* 0 or 1 */
    struct vec4 rows;      /* what the texm3x pads have worked out */

    struct vec4 raster[3];
    struct vec4 colors[MAX_TARGETS];  /* oD# or oC# */
    struct vec4 outputs[MAX_OUTPUTS]; /* oT# or o# */
    struct vec4 depth;
    bool is_killed;
};

/* How one channel of a temporary came about. */
struct lineage {
    float largest_term;   /* of the sum that it is, or 0 */
    bool is_interpolated; /* it comes from a pixel's input by sums and products alone */
    bool is_unspecified;  /* it depends on a value that could be anything */
};

struct machine {
    const struct shader *shader;
    const struct stage_state *stage;
    const struct render_state *state;
    struct alu alu;
    int64_t *budget; /* instructions left, counted for each thread. Below zero, nothing runs any more */
    uint32_t place;  /* tells this run's jitter from the others' */
    int32_t loop_counter;
    uint32_t active;  /* a bit for each thread that takes the current path */
    uint32_t helpers; /* a bit for each thread that only lends its values to derivatives */
    uint32_t looping; /* a bit for each thread that has not left the innermost loop */
    struct thread threads[THREADS];
    /* Of r# and then t#, under a jitter that follows them. */
    struct lineage lineages[THREADS][MAX_TEMPS + MAX_TEXTURES][CHANNELS];
};

/* One thread at one instruction. */
struct site {
    struct machine *machine;
    const struct instruction *instruction;
    uint32_t thread;
};

static inline struct thread *site_thread(const struct site *site)
{
    return &site->machine->threads[site->thread];
}

/* Gives each thread of each instruction its own runs of the jitter's choices, one for each step of its work. */
static inline void seek_jitter(const struct site *site, uint32_t step)
{
    struct machine *machine = site->machine;
    if (!machine->alu.jitter.variant)
        return;
    uint32_t at = (uint32_t)(site->instruction - machine->shader->program.instructions);
    jitter_seek(&machine->alu.jitter, (machine->place * THREADS + site->thread) * 0x10001U + at + (step << 30));
}

/* flow.c: runs the program from the threads' present registers. */
void machine_run(struct machine *machine);

/* instructions.c: runs one instruction that has a destination, or both of a co-issued pair. */
void machine_compute(struct machine *machine, const struct instruction *instructions, uint32_t count);

/* ---- registers.c ---- */

/* NULL for a file that threads do not own. */
struct vec4 *thread_register(struct thread *thread, enum register_file file, uint32_t index);
/* With its swizzle and modifier. `row` is added to the register's number. */
struct vec4 site_operand(const struct site *site, const struct operand *source, uint32_t row);
/* Of a b# or p0 operand, after its swizzle and its negation. */
bool site_condition(const struct site *site, const struct operand *source, uint32_t lane);
void read_integers(const struct machine *machine, uint32_t index, int32_t values[4]);
/* The channels that the write mask and the predicate leave. */
uint32_t site_channels(const struct site *site);
/* Shifts and saturates the value in place, and stores the given channels. */
void site_write(const struct site *site, struct vec4 *value, uint32_t channels);

static inline struct vec4 site_source(const struct site *site, uint32_t index)
{
    return site_operand(site, &site->instruction->sources[index], 0);
}
