#include "lower/flow.h"

#include "lower/operands.h"

/* Most shaders have no loop and no call, and so never need this. */
static void survey(struct lowering *lowering)
{
    if (lowering->is_surveyed)
        return;
    const struct instruction *instruction = lowering->program->instructions;
    for (uint32_t i = 0; i < lowering->program->count; i++, instruction++) {
        const enum opcode opcode = (enum opcode)instruction->opcode;
        lowering->has_breaks |= opcode == OP_BREAK || opcode == OP_BREAK_COMP || opcode == OP_BREAKP;
        if (opcode != OP_LABEL)
            continue;
        if (!lowering->labels)
            lowering->labels = ARENA_ARRAY(lowering->ir.arena, uint32_t, MAX_LABELS);
        lowering->labels[instruction->sources[0].index] = i;
    }
    lowering->is_surveyed = true;
}

uint32_t called_routine(struct lowering *lowering, const struct instruction *call)
{
    survey(lowering);
    return lowering->labels[call->sources[0].index] + 1;
}

ir_value read_condition(struct lowering *lowering, const struct instruction *instruction, uint32_t index)
{
    struct operand condition = instruction->sources[index];
    if (condition.file == REG_BOOLEAN)
        condition.swizzle = 0;
    return read_operand(lowering, instruction, &condition, MASK_X);
}

void open_block(struct lowering *lowering, enum ir_action action, ir_value value, bool diverges)
{
    ir_control(&lowering->ir, action, value);
    assert(lowering->depth < IR_MAX_DEPTH);
    lowering->blocks[lowering->depth++] = (struct block){IR_NONE, lowering->counter, lowering->diverges};
    lowering->diverges |= diverges;
    lowering->loop_depth += action == IR_REPEAT;
}

void close_block(struct lowering *lowering, enum ir_action action)
{
    struct ir_module *ir = &lowering->ir;
    assert(lowering->depth > 0);
    const struct block *block = &lowering->blocks[--lowering->depth];
    if (block->step)
        ir_store(ir, lowering->counter, ir_add(ir, lowering->counter, block->step));
    ir_control(ir, action, IR_NONE);
    lowering->counter = block->outer_counter;
    lowering->diverges = block->outer_diverges;
    lowering->loop_depth -= action == IR_END_REPEAT;
}

void open_if(struct lowering *lowering, const struct instruction *instruction, uint32_t index)
{
    const bool diverges = instruction->sources[index].file != REG_BOOLEAN;
    open_block(lowering, IR_IF, read_condition(lowering, instruction, index), diverges);
}

static ir_value read_integers(struct lowering *lowering, const struct instruction *instruction, uint32_t index)
{
    return register_value(lowering, REG_INTEGER, (uint32_t)instruction->sources[index].index);
}

/* The clamp also makes sure that the loop ends, whatever the constants hold. */
static void open_repeat(struct lowering *lowering, ir_value integers)
{
    struct ir_module *ir = &lowering->ir;
    const ir_value none = ir_int(ir, 0);
    const ir_value passes = ir_clamp(ir, ir_lane(integers, LANE_X), none, ir_int(ir, MAX_LOOP_COUNT));
    survey(lowering);
    open_block(lowering, IR_REPEAT, passes, lowering->has_breaks);
}

void open_rep(struct lowering *lowering, const struct instruction *instruction)
{
    open_repeat(lowering, read_integers(lowering, instruction, 0));
}

void open_loop(struct lowering *lowering, const struct instruction *instruction)
{
    struct ir_module *ir = &lowering->ir;
    const ir_value integers = read_integers(lowering, instruction, 1);
    const uint32_t depth = lowering->loop_depth;
    assert(depth < LIMIT_NESTING);
    while (lowering->counter_count <= depth)
        lowering->counters[lowering->counter_count++] = IR_NONE;
    ir_value *counter = &lowering->counters[depth];
    if (!*counter)
        *counter = ir_variable(ir, ir_numbered("aL", depth ? depth : IR_NO_NUMBER), ir_int(ir, 0));
    ir_store(ir, *counter, ir_lane(integers, LANE_Y));
    open_repeat(lowering, integers);
    lowering->blocks[lowering->depth - 1].step = ir_lane(integers, LANE_Z);
    lowering->counter = *counter;
}
