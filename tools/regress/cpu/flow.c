/* Steps through a program. Threads that take different paths take them one after the other, under a mask. */
#include <string.h>

#include "cpu/machine.h"

/* The active threads for which a flow instruction's condition holds. */
static uint32_t agreeing_threads(struct machine *machine, const struct instruction *instruction)
{
    const struct opcode_info *info = &opcode_table[instruction->opcode];
    uint32_t threads = 0;
    for (struct site site = {machine, instruction, 0}; site.thread < THREADS; site.thread++) {
        bool holds = true;
        seek_jitter(&site, 0);
        if (info->shape == SHAPE_COMPARE) {
            float left = site_source(&site, 0).at[X];
            holds = alu_compare(&machine->alu, instruction->comparison, left, site_source(&site, 1).at[X]);
        } else if (instruction->opcode != OP_CALL && instruction->opcode != OP_BREAK) {
            holds = site_condition(&site, &instruction->sources[info->source_count - 1], X);
        }
        threads |= (uint32_t)holds << site.thread;
    }
    return threads & machine->active;
}

static void run_from(struct machine *machine, uint32_t at);

/* Runs a block or a subroutine for some of the active threads. Those that break stay inactive afterwards. */
static void run_masked(struct machine *machine, uint32_t at, uint32_t threads)
{
    uint32_t outer = machine->active;
    machine->active = threads;
    run_from(machine, at);
    machine->active = outer & machine->looping;
}

/* Returns the place of the endif. */
static uint32_t run_branch(struct machine *machine, uint32_t at)
{
    const struct shader *shader = machine->shader;
    uint32_t taken = agreeing_threads(machine, &shader->program.instructions[at]);
    uint32_t others = machine->active & ~taken;
    uint32_t end = shader->block_ends[at];
    run_masked(machine, at + 1, taken);
    if (shader->program.instructions[end].opcode != OP_ELSE)
        return end;
    run_masked(machine, end + 1, others);
    return shader->block_ends[end];
}

static void run_loop(struct machine *machine, uint32_t at)
{
    const struct instruction *instruction = &machine->shader->program.instructions[at];
    bool counts = instruction->opcode == OP_LOOP;
    int32_t control[4];
    read_integers(machine, (uint32_t)instruction->sources[counts].index, control);
    uint32_t outer_active = machine->active;
    uint32_t outer_looping = machine->looping;
    int32_t outer_counter = machine->loop_counter;
    machine->looping = machine->active;
    for (int32_t pass = 0; pass < control[X] && pass < MAX_LOOP_COUNT && machine->looping && *machine->budget >= 0;
         pass++) {
        if (counts)
            machine->loop_counter = (int32_t)((uint32_t)control[Y] + (uint32_t)pass * (uint32_t)control[Z]);
        run_masked(machine, at + 1, machine->looping);
    }
    machine->active = outer_active;
    machine->looping = outer_looping;
    machine->loop_counter = outer_counter;
}

/* Runs an instruction with all that belongs to it, and returns the place of the last of those. */
static uint32_t run_statement(struct machine *machine, uint32_t at)
{
    const struct shader *shader = machine->shader;
    const struct instruction *instruction = &shader->program.instructions[at];
    switch (instruction_role(instruction)) {
    case ROLE_COMPUTES: {
        bool is_pair = at + 1 < shader->program.count && instruction[1].flags & INSTRUCTION_COISSUE;
        machine_compute(machine, instruction, 1 + is_pair);
        return at + is_pair;
    }
    case ROLE_BRANCHES:
        return run_branch(machine, at);
    case ROLE_LOOPS:
        run_loop(machine, at);
        return shader->block_ends[at];
    case ROLE_BREAKS:
        machine->looping &= ~agreeing_threads(machine, instruction);
        machine->active &= machine->looping;
        break;
    case ROLE_CALLS:
        run_masked(machine, shader->labels[instruction->sources[0].index] + 1, agreeing_threads(machine, instruction));
        break;
    case ROLE_ENDS_BLOCK:
    case ROLE_ENDS_ROUTINE:
        return shader->program.count;
    case ROLE_DECLARES:
    case ROLE_NONE:
        break;
    }
    return at;
}

/* Runs to the end of the block or routine that `at` is in. */
static void run_from(struct machine *machine, uint32_t at)
{
    for (; at < machine->shader->program.count && machine->active && *machine->budget >= 0; at++) {
        *machine->budget -= THREADS;
        at = run_statement(machine, at);
    }
}

void machine_run(struct machine *machine)
{
    machine->active = machine->looping = ALL_THREADS;
    machine->loop_counter = 0;
    if (jitter_follows_lineage(&machine->alu.jitter))
        memset(machine->lineages, 0, sizeof machine->lineages);
    run_from(machine, machine->shader->first_statement);
}
