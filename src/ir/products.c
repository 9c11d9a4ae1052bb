/* Builds products and dot products, with the guards that make zero times anything zero. */
#include "ir/build.h"
#include "ir/node.h"

NEVER_INLINE void ir_keep_guarded_product_whole(struct ir_module *ir, ir_value scaled)
{
    uint32_t before = ir->statement_count;
    if (ir_node_of(ir, scaled)->op == IR_VARIABLE)
        scaled = ir_look_through(ir, ir_lane(scaled, 0), &before);
    struct ir_node *node = ir_node_of(ir, scaled);
    if (node->op == IR_MUL && node->detail == IR_GUARD_BOTH)
        node->hints |= IR_STAYS_WHOLE;
}

/* A literal factor of -0 becomes 0. Else Mesa would know the product for a zero, and drop an abs() of it. The sign of
 * a zero product is not promised. */
static NEVER_INLINE ir_value without_negative_zero(struct ir_module *ir, ir_value factor)
{
    const struct ir_node *constant = ir_constant_of(ir, ir_node_of(ir, factor));
    for (uint32_t lane = 0; constant && lane < ir_lanes(factor); lane++) {
        if (constant->operands[ir_source_lane(factor, lane)] == IR_SIGN_BIT)
            return ir_clear_signs(ir, constant, factor, 0);
    }
    return factor;
}

/* The places in the value whose lanes are known to be finite and not zero. */
static uint32_t safe_lanes(const struct ir_module *ir, ir_value value)
{
    const uint32_t facts = ir_node_of(ir, value)->facts;
    const uint32_t safe = facts & facts >> 4;
    uint32_t places = 0;
    for (uint32_t lane = 0; safe && lane < ir_lanes(value); lane++)
        places |= (safe >> ir_source_lane(value, lane) & 1) << lane;
    return places;
}

static ALWAYS_INLINE ir_value guard_both(struct ir_module *ir, struct node_head head, ir_value a, ir_value b,
                                         uint32_t hints)
{
    head.magnitude = UNKNOWN_MAGNITUDE;
    head.detail = IR_GUARD_BOTH;
    start_operation(ir, head, a, b, IR_NONE)->hints = (uint8_t)hints;
    ++*ir_count_for(&ir->guarded_products, head.op, a);
    ir->has_guards = true;
    return ir_finish_node(ir, head.lanes);
}

/* The magnitude is what the operation adds to those of its factors. */
static inline struct node_head product_head(enum ir_op op, ir_value a)
{
    return op == IR_DOT ? (struct node_head){IR_DOT, IR_FLOAT, 1, 3, 0}
                        : (struct node_head){IR_MUL, IR_FLOAT, ir_lanes(a), 1, 0};
}

/* A factor needs its guard only if it may be infinite or NaN while the other is zero. */
static inline bool needs_guard(const struct ir_module *ir, ir_value factor, ir_value other)
{
    return !ir_is_finite(ir, factor) && !ir_is_nonzero(ir, other);
}

/* At least one factor needs a guard. Unless the other is a literal, both get one: only that form becomes a legacy
 * multiplication. */
static NEVER_INLINE ir_value guard_as_needed(struct ir_module *ir, ir_value a, ir_value b, enum ir_op op)
{
    struct node_head head = product_head(op, a);
    const bool guard_a = needs_guard(ir, a, b);
    const ir_value unguarded = guard_a ? b : a;
    if ((guard_a && needs_guard(ir, b, a)) || !ir_holds_literals(ir, unguarded)) {
        const uint32_t safe_in_a = op == IR_DOT ? safe_lanes(ir, a) : 0;
        const uint32_t safe_in_b = op == IR_DOT ? safe_lanes(ir, b) : 0;
        return safe_in_a ? guard_both(ir, head, b, a, safe_in_a) : guard_both(ir, head, a, b, safe_in_b);
    }
    head.magnitude = UNKNOWN_MAGNITUDE;
    head.detail = IR_GUARD_FIRST;
    return add_node(ir, head, guard_a ? a : b, without_negative_zero(ir, unguarded), IR_NONE);
}

static NEVER_INLINE ir_value product_with_facts(struct ir_module *ir, ir_value a, ir_value b, bool guarded,
                                                enum ir_op op)
{
    if (guarded && (needs_guard(ir, a, b) || needs_guard(ir, b, a)))
        return guard_as_needed(ir, a, b, op);
    struct node_head head = product_head(op, a);
    const uint32_t a_magnitude = ir_magnitude(ir, a);
    const uint32_t b_magnitude = ir_magnitude(ir, b);
    head.magnitude += a_magnitude + b_magnitude;
    const ir_value result = add_node(ir, head, a, b, IR_NONE);
    if (ir->has_guards && op == IR_MUL && head.magnitude > IR_LARGEST_MAGNITUDE)
        ir_keep_guarded_product_whole(ir, a_magnitude > b_magnitude ? a : b);
    return result;
}

/* A square needs no guard. */
static ALWAYS_INLINE ir_value product(struct ir_module *ir, enum ir_op op, ir_value a, ir_value b, bool zero_wins)
{
    struct node_head head = product_head(op, a);
    const bool guarded = zero_wins && a != b;
    if (ir_node_of(ir, a)->facts | ir_node_of(ir, b)->facts)
        return product_with_facts(ir, a, b, guarded, op);
    if (guarded)
        return guard_both(ir, head, a, b, 0);
    head.magnitude = UNKNOWN_MAGNITUDE;
    return add_node(ir, head, a, b, IR_NONE);
}

ir_value ir_mul(struct ir_module *ir, ir_value a, ir_value b, bool zero_wins)
{
    return product(ir, IR_MUL, a, b, zero_wins);
}

ir_value ir_dot(struct ir_module *ir, ir_value a, ir_value b, bool zero_wins)
{
    return product(ir, IR_DOT, a, b, zero_wins);
}
