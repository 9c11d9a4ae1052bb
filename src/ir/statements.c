/* Builds statements, and keeps what is known of each variable true along the way. */
#include "ir/build.h"
#include "ir/node.h"

static COLD void grow_statements(struct ir_module *ir)
{
    ir->statements = arena_double(ir->arena, ir->statements, &ir->statement_capacity, sizeof *ir->statements);
}

/* There is always room for one more. */
static inline void add_statement(struct ir_module *ir, enum ir_action action, ir_value target, ir_value value)
{
    const uint32_t count = ++ir->statement_count;
    ir->statements[count - 1] = (struct ir_statement){(uint8_t)action, false, {target}, value, ir->origin};
    if (UNLIKELY(count == ir->statement_capacity))
        grow_statements(ir);
}

static NEVER_INLINE void store_with_facts(struct ir_module *ir, ir_value target, uint32_t mask, ir_value value)
{
    struct ir_node *variable = ir_node_of(ir, target);
    const struct ir_node *source = ir_node_of(ir, value);
    const uint32_t written = mask * IR_BOTH_HALVES;
    const uint32_t kept = variable->facts & ~written;
    const bool finite = ir_is_finite(ir, value);
    const uint32_t stored = (finite ? IR_FINITE : 0U) | (ir_is_nonzero(ir, value) ? IR_NONZERO : 0U);
    if (finite && (!(kept & IR_FINITE) || source->magnitude > variable->magnitude))
        variable->magnitude = source->magnitude;
    variable->facts = (uint8_t)(kept | (written & stored));
    add_statement(ir, IR_STORE, target, value);
}

INLINE_ACROSS_FILES void ir_store_masked(struct ir_module *ir, ir_value variable, uint32_t mask, ir_value value)
{
    const ir_value target = ir_store_target(variable, mask);
    if (UNLIKELY(ir_node_of(ir, value)->facts)) {
        store_with_facts(ir, target, mask, value);
        return;
    }
    ir_node_of(ir, variable)->facts &= (uint8_t) ~(mask * IR_BOTH_HALVES);
    add_statement(ir, IR_STORE, target, value);
}

void ir_store(struct ir_module *ir, ir_value target, ir_value value)
{
    ir_store_masked(ir, target, ir_source_mask(target), value);
}

void ir_export(struct ir_module *ir, ir_value output, ir_value value)
{
    add_statement(ir, IR_EXPORT, output, value);
}

void ir_control(struct ir_module *ir, enum ir_action action, ir_value value)
{
    const struct ir_node *condition = ir_node_of(ir, value);
    const bool is_exit = action == IR_BREAK_IF || action == IR_DISCARD_IF;
    if (is_exit && condition->op == IR_CONSTANT && !condition->operands[ir_source_lane(value, 0)])
        return;
    add_statement(ir, action, IR_NONE, value);
    if (action == IR_END_IF || action == IR_END_REPEAT)
        ir->depth--;
    else if ((action == IR_IF || action == IR_REPEAT) && ++ir->depth > ir->deepest)
        ir->deepest = ir->depth;
    assert(ir->depth <= IR_MAX_DEPTH);
    if (is_exit || action == IR_IF)
        return;
    /* Paths meet here, so what one of them stored no longer holds. */
    for (uint32_t i = 0; i < ir->variable_count; i++)
        ir->nodes[ir->variables[i]].facts = 0;
}
