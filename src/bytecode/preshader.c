/* What holds for a preshader whether it came as tokens or as text: its checks, its outputs and its warning. */
#include "bytecode/preshader.h"

#include "listing/constant.h"

enum { MOST_RANGES_NAMED = 64 };

const struct preshader_op_info preshader_ops[PRESHADER_OP_COUNT] = {
#define PRESHADER_OP(id, text, code, sources) {text, sources},
#include "bytecode/preshader_ops.def"
#undef PRESHADER_OP
};

static void widen_table(struct preshader *preshader, uint32_t table, uint32_t components)
{
    const uint32_t registers = (components + 3) / 4;
    if (registers > preshader->register_counts[table])
        preshader->register_counts[table] = registers;
}

/* D3DX accepts a read of an input that no parameter fills, so only the literals have a fixed size. */
static inline const char *accept_read(struct preshader *preshader, uint32_t table, uint32_t end)
{
    if (table == TABLE_LITERALS)
        return end <= 4 * preshader->register_counts[table] ? NULL : "it reads past its literals";
    if (table != TABLE_INPUTS && table != TABLE_TEMPORARIES)
        return "it reads something other than a literal, an input or a temporary";
    widen_table(preshader, table, end);
    return NULL;
}

static bool comes_before(const d3dsh_register_range *range, d3dsh_register_set set, uint32_t reg)
{
    return range->set != set ? range->set > set : range->reg <= reg;
}

/* Keeps the ranges sorted and apart. The compiler mostly writes upward, so the search starts from the end. */
static void add_output(struct preshader *preshader, d3dsh_register_set set, uint32_t reg, struct arena *arena)
{
    ARENA_RESERVE(arena, preshader->outputs, preshader->output_count, preshader->output_capacity);
    d3dsh_register_range *end = preshader->outputs + preshader->output_count;
    d3dsh_register_range *next = end;
    while (next != preshader->outputs && !comes_before(next - 1, set, reg))
        next--;
    if (next != preshader->outputs && next[-1].set == set && reg <= next[-1].reg + next[-1].reg_count) {
        next[-1].reg_count += reg == next[-1].reg + next[-1].reg_count;
    } else {
        memmove(next + 1, next, (size_t)(end++ - next) * sizeof *next);
        *next++ = (d3dsh_register_range){set, reg, 1};
    }
    if (next != end && next->set == set && next->reg == next[-1].reg + next[-1].reg_count) {
        next[-1].reg_count += next->reg_count;
        memmove(next, next + 1, (size_t)(--end - next) * sizeof *next);
    }
    preshader->output_count = (uint32_t)(end - preshader->outputs);
}

static const char *accept_write(struct preshader *preshader, struct preshader_operand operand, uint32_t width,
                                struct arena *arena)
{
    if (operand.index_table != TABLE_NONE)
        return "it writes to a relative address";
    if (operand.table == TABLE_TEMPORARIES) {
        widen_table(preshader, operand.table, operand.offset + width);
        return NULL;
    }
    const d3dsh_register_set set = set_of_outputs(operand.table);
    /* A boolean register has one component, though its offsets go in fours like the others. */
    const uint32_t first = operand.offset / 4U;
    const uint32_t last = set == D3DSH_SET_BOOLEAN ? first + width - 1 : (operand.offset + width - 1) / 4;
    if (set == D3DSH_SET_SAMPLER || !constant_fits(set, last, 1))
        return "it writes to a register that no shader has";
    for (uint32_t reg = first; reg <= last; reg++)
        add_output(preshader, set, reg, arena);
    widen_table(preshader, operand.table, 4 * (last + 1));
    return NULL;
}

const char *preshader_accept_instruction(struct preshader *preshader, struct arena *arena)
{
    const struct preshader_instruction *instruction = &preshader->instructions[preshader->instruction_count++];
    const char *fault = NULL;
    if (preshader->instruction_count > LIMIT_PRESHADER_INSTRUCTIONS)
        return "it is past the limit of 8192 instructions";
    for (uint32_t i = 0; i < preshader_ops[instruction->op].source_count && !fault; i++) {
        const struct preshader_operand *source = &instruction->sources[i];
        if (source->index_table == TABLE_NONE) {
            fault = accept_read(preshader, source->table, source->offset + preshader_source_width(instruction, i));
        } else {
            fault = accept_read(preshader, source->table, 1);
            fault = fault ? fault : accept_read(preshader, source->index_table, source->index_offset + 1U);
        }
    }
    return fault ? fault
                 : accept_write(preshader, instruction->destination, preshader_result_width(instruction), arena);
}

void preshader_finish(struct preshader *preshader, const struct program *table)
{
    if (preshader->fault) {
        *preshader = (struct preshader){.fault = preshader->fault, .position = preshader->position};
        return;
    }
    const d3dsh_constant *inputs = preshader->inputs = table->constants;
    preshader->input_count = table->constant_count;
    preshader->input_pool = table->pool;
    for (uint32_t i = 0; i < table->constant_count; i++)
        widen_table(preshader, TABLE_INPUTS, 4 * (inputs[i].reg + inputs[i].reg_count));
}

static char *put_register(char *cursor, d3dsh_register_set set, uint32_t reg)
{
    *cursor = REGISTER_SET_LETTERS[set];
    return put_unsigned(cursor + 1, reg);
}

/* A quarter of the shaders in compiled effects get this warning, so it is made with some care for speed. */
static void warn_of_outputs(const struct preshader *preshader, struct diagnostics *diagnostics)
{
    char list[MOST_RANGES_NAMED * sizeof ", c8190-c8191" + sizeof " and more"];
    char *cursor = list;
    for (uint32_t i = 0; i < preshader->output_count && i < MOST_RANGES_NAMED; i++) {
        const d3dsh_register_range *range = &preshader->outputs[i];
        cursor = put_register(i ? put_text(cursor, ", ") : cursor, range->set, range->reg);
        if (range->reg_count > 1)
            cursor = put_register(put_text(cursor, "-"), range->set, range->reg + range->reg_count - 1);
    }
    *(preshader->output_count > MOST_RANGES_NAMED ? put_text(cursor, " and more") : cursor) = '\0';
    report_warning(diagnostics, preshader->position,
                   "this shader needs a preshader; unless the effect API runs it, the caller must supply %s", list);
}

void preshader_attach(const struct preshader *preshader, struct diagnostics *diagnostics, struct program *program)
{
    if (!preshader->fault && !preshader->output_count)
        return;
    program->preshader = preshader;
    program->needs_preshader = true;
    if (preshader->fault && diagnostics->flags & PRESHADER_WILL_RUN)
        report_error(diagnostics, preshader->position, "the preshader cannot be run: %s", preshader->fault);
    else if (preshader->fault)
        report_warning(diagnostics, preshader->position,
                       "the preshader cannot be run: %s; the caller must supply the constants that it computes",
                       preshader->fault);
    else if (!(diagnostics->flags & (D3DSH_NO_WARNINGS | PRESHADER_WILL_RUN)))
        warn_of_outputs(preshader, diagnostics);
}
