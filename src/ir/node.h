/* How the builder's files add a node, and ask what is known of a value. */
#pragma once

#include "ir/ir.h"

enum { IR_LARGEST_MAGNITUDE = 127, UNKNOWN_MAGNITUDE };

/* Returns `newest`, so that the call can be its caller's last act and cost the usual path nothing. Past
 * LIMIT_OPERATIONS, leaves through the arena as if memory had run out. */
COLD ir_value ir_grow_nodes(struct ir_module *ir, ir_value newest);

/* There is always room for one more node. Nothing is known of it, and it has no operands. Fill it in, and then take it
 * with ir_finish_node. */
static inline struct ir_node *ir_start_node(struct ir_module *ir, enum ir_op op, uint32_t kind, uint32_t lanes)
{
    assert(kind < IR_KIND_COUNT && lanes >= 1 && lanes <= 4);
    struct ir_node *node = &ir->nodes[ir->node_count];
    *node = (struct ir_node){.op = (uint8_t)op, .kind = (uint8_t)kind, .lanes = (uint8_t)lanes};
    return node;
}

/* Returns all lanes of the new node. Pointers to nodes become stale. */
static inline ir_value ir_finish_node(struct ir_module *ir, uint32_t lanes)
{
    const ir_value value = ir_whole(ir->node_count++, lanes);
    return UNLIKELY(ir->node_count == ir->node_capacity) ? ir_grow_nodes(ir, value) : value;
}

/* The operand of a value whose node is lanewise, with the value's lanes. */
static inline ir_value ir_operand_of(const struct ir_module *ir, ir_value value, uint32_t index)
{
    assert(ir_shape_of(ir_node_of(ir, value)) == IR_LANEWISE);
    return ir_swizzle(ir_node_of(ir, value)->operands[index], value);
}

static inline bool ir_is_finite(const struct ir_module *ir, ir_value value)
{
    return !(ir_source_mask(value) & ~(uint32_t)ir_node_of(ir, value)->facts);
}

static inline bool ir_is_nonzero(const struct ir_module *ir, ir_value value)
{
    return !(ir_source_mask(value) << 4 & ~(uint32_t)ir_node_of(ir, value)->facts);
}

/* UNKNOWN_MAGNITUDE if the value may not be finite. */
static inline uint32_t ir_magnitude(const struct ir_module *ir, ir_value value)
{
    return ir_is_finite(ir, value) ? ir_node_of(ir, value)->magnitude : UNKNOWN_MAGNITUDE;
}

/* What was last stored in a lane of a variable by the statements below `*before`, which becomes that store's index.
 * IR_NONE if that is far back, or on the other side of a statement of control. */
ir_value ir_look_through(const struct ir_module *ir, ir_value lane, uint32_t *before);

/* Whether each lane is a literal, or its negative, or a variable that was just set to one. */
bool ir_holds_literals(const struct ir_module *ir, ir_value value);

static inline void ir_set_magnitude(struct ir_node *node, uint32_t magnitude)
{
    node->facts = magnitude <= IR_LARGEST_MAGNITUDE ? IR_FINITE : 0;
    node->magnitude = (uint8_t)magnitude;
}

/* What a node is, beyond its operands. */
struct node_head {
    enum ir_op op;
    uint32_t kind;
    uint32_t lanes;
    uint32_t magnitude;
    uint32_t detail;
};

static ALWAYS_INLINE struct ir_node *start_operation(struct ir_module *ir, struct node_head head, ir_value a,
                                                     ir_value b, ir_value c)
{
    struct ir_node *node = ir_start_node(ir, head.op, head.kind, head.lanes);
    ir_set_magnitude(node, head.magnitude);
    node->detail = (uint8_t)head.detail;
    node->operands[0] = a;
    node->operands[1] = b;
    node->operands[2] = c;
    return node;
}

static ALWAYS_INLINE ir_value add_node(struct ir_module *ir, struct node_head head, ir_value a, ir_value b, ir_value c)
{
    start_operation(ir, head, a, b, c);
    return ir_finish_node(ir, head.lanes);
}

/* A copy of the lanes of `constant` that `value` names. Those whose size, as bits, is at most `largest` lose their
 * sign. */
ir_value ir_clear_signs(struct ir_module *ir, const struct ir_node *constant, ir_value value, uint32_t largest);

/* Mesa regroups (a * b) * 2 as (a * 2) * b, and then no longer sees that a * b is guarded. It takes x + x for x * 2. */
void ir_keep_guarded_product_whole(struct ir_module *ir, ir_value scaled);
