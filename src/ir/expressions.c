/* Builds expressions, folding them and working out what is known of each. */
#include "ir/build.h"
#include "ir/node.h"

enum { INT_MAGNITUDE = 32 };

static inline uint32_t larger(uint32_t a, uint32_t b)
{
    return a > b ? a : b;
}

static inline uint32_t kind_of(const struct ir_module *ir, ir_value value)
{
    return ir_node_of(ir, value)->kind;
}

static inline uint32_t larger_magnitude(const struct ir_module *ir, ir_value a, ir_value b)
{
    if (!ir_is_finite(ir, a) || !ir_is_finite(ir, b))
        return UNKNOWN_MAGNITUDE;
    return larger(ir_node_of(ir, a)->magnitude, ir_node_of(ir, b)->magnitude);
}

static ALWAYS_INLINE ir_value lanewise(struct ir_module *ir, enum ir_op op, uint32_t kind, uint32_t magnitude,
                                       ir_value a, ir_value b)
{
    return add_node(ir, (struct node_head){op, kind, ir_lanes(a), magnitude, 0}, a, b, IR_NONE);
}

/* True if the value is one int or bool, the same in all its lanes, that is known now. */
static bool is_known(const struct ir_module *ir, ir_value value, uint32_t *bits)
{
    const struct ir_node *node = ir_node_of(ir, value);
    *bits = node->operands[ir_source_lane(value, 0)];
    return node->op == IR_CONSTANT && node->kind != IR_FLOAT && ir_is_splat(value);
}

/* ---- One operand ------------------------------------------------------------------------------------------- */

ir_value ir_unary(struct ir_module *ir, enum ir_op op, ir_value a)
{
    assert(ir_ops[op].shape == IR_LANEWISE && ir_ops[op].operand_count == 1);
    const bool stays_small = (op == IR_FRACT || op == IR_SIN || op == IR_COS) && ir_is_finite(ir, a);
    return lanewise(ir, op, IR_FLOAT, stays_small ? 1 : UNKNOWN_MAGNITUDE, a, IR_NONE);
}

static NEVER_INLINE ir_value change_sign_with_facts(struct ir_module *ir, enum ir_op op, ir_value a)
{
    const struct node_head head = {op, IR_FLOAT, ir_lanes(a), ir_magnitude(ir, a), 0};
    start_operation(ir, head, a, IR_NONE, IR_NONE)->facts |= ir_is_nonzero(ir, a) ? IR_NONZERO : 0;
    return ir_finish_node(ir, head.lanes);
}

static inline ir_value change_sign(struct ir_module *ir, enum ir_op op, ir_value a)
{
    if (ir_node_of(ir, a)->facts)
        return change_sign_with_facts(ir, op, a);
    return lanewise(ir, op, IR_FLOAT, UNKNOWN_MAGNITUDE, a, IR_NONE);
}

ir_value ir_negate(struct ir_module *ir, ir_value a)
{
    return ir_node_of(ir, a)->op == IR_NEGATE ? ir_operand_of(ir, a, 0) : change_sign(ir, IR_NEGATE, a);
}

/* The abs of a constant is folded here, since Mesa drops an abs() of what it knows to be zero, even of -0. */
ir_value ir_abs(struct ir_module *ir, ir_value a)
{
    if (ir_node_of(ir, a)->op == IR_NEGATE)
        a = ir_operand_of(ir, a, 0);
    const struct ir_node *constant = ir_constant_of(ir, ir_node_of(ir, a));
    if (constant)
        return ir_clear_signs(ir, constant, a, ~IR_SIGN_BIT);
    return ir_node_of(ir, a)->op == IR_ABS ? a : change_sign(ir, IR_ABS, a);
}

ir_value ir_saturate(struct ir_module *ir, ir_value a)
{
    const struct ir_node *node = ir_node_of(ir, a);
    /* A guard only turns NaN into zero, which saturating does anyway. */
    if (node->op == IR_MUL && node->detail != IR_GUARD_NONE)
        a = ir_mul(ir, ir_operand_of(ir, a, 0), ir_operand_of(ir, a, 1), false);
    return add_node(ir, (struct node_head){IR_SATURATE, IR_FLOAT, ir_lanes(a), 0, !ir_is_finite(ir, a)}, a, IR_NONE,
                    IR_NONE);
}

ir_value ir_to_float(struct ir_module *ir, ir_value a)
{
    return lanewise(ir, IR_TO_FLOAT, IR_FLOAT, kind_of(ir, a) == IR_BOOL ? 0 : INT_MAGNITUDE, a, IR_NONE);
}

ir_value ir_to_int(struct ir_module *ir, ir_value a)
{
    return lanewise(ir, IR_TO_INT, IR_INT, UNKNOWN_MAGNITUDE, a, IR_NONE);
}

ir_value ir_not(struct ir_module *ir, ir_value a)
{
    uint32_t truth = 0;
    if (is_known(ir, a, &truth))
        return ir_splat(ir_bool(ir, !truth), 0, ir_lanes(a));
    return lanewise(ir, IR_NOT, IR_BOOL, UNKNOWN_MAGNITUDE, a, IR_NONE);
}

ir_value ir_any(struct ir_module *ir, ir_value a)
{
    if (ir_is_splat(a))
        return ir_lane(a, 0);
    return add_node(ir, (struct node_head){IR_ANY, IR_BOOL, 1, UNKNOWN_MAGNITUDE, 0}, a, IR_NONE, IR_NONE);
}

/* ---- Two operands ------------------------------------------------------------------------------------------ */

ir_value ir_sub(struct ir_module *ir, ir_value a, ir_value b)
{
    return lanewise(ir, IR_SUB, IR_FLOAT, larger_magnitude(ir, a, b) + 1, a, b);
}

static NEVER_INLINE ir_value add_with_facts(struct ir_module *ir, ir_value a, ir_value b)
{
    if (UNLIKELY(a == b))
        ir_keep_guarded_product_whole(ir, a);
    return lanewise(ir, IR_ADD, kind_of(ir, a), larger_magnitude(ir, a, b) + 1, a, b);
}

ir_value ir_add(struct ir_module *ir, ir_value a, ir_value b)
{
    const struct ir_node *first = ir_node_of(ir, a);
    const struct ir_node *second = ir_node_of(ir, b);
    if (second->op == IR_NEGATE)
        return ir_sub(ir, a, ir_operand_of(ir, b, 0));
    if (first->op == IR_NEGATE)
        return ir_sub(ir, b, ir_operand_of(ir, a, 0));
    if (UNLIKELY((first->facts && second->facts) || a == b))
        return add_with_facts(ir, a, b);
    return lanewise(ir, IR_ADD, first->kind, UNKNOWN_MAGNITUDE, a, b);
}

ir_value ir_div(struct ir_module *ir, ir_value a, ir_value b)
{
    return lanewise(ir, IR_DIV, IR_FLOAT, UNKNOWN_MAGNITUDE, a, b);
}

/* An operand that cannot be NaN goes second. */
static ir_value extreme(struct ir_module *ir, enum ir_op op, ir_value a, ir_value b)
{
    const bool swaps = ir_is_finite(ir, a) && !ir_is_finite(ir, b);
    const bool both_may_be_nan = !ir_is_finite(ir, a) && !ir_is_finite(ir, b);
    const struct node_head head = {op, IR_FLOAT, ir_lanes(a), larger_magnitude(ir, a, b), both_may_be_nan};
    return add_node(ir, head, swaps ? b : a, swaps ? a : b, IR_NONE);
}

ir_value ir_min(struct ir_module *ir, ir_value a, ir_value b)
{
    return extreme(ir, IR_MIN, a, b);
}

ir_value ir_max(struct ir_module *ir, ir_value a, ir_value b)
{
    return extreme(ir, IR_MAX, a, b);
}

/* `decisive` is the truth that settles the result by itself. */
static ir_value connect(struct ir_module *ir, enum ir_op op, bool decisive, ir_value a, ir_value b)
{
    uint32_t truth = 0;
    if (is_known(ir, a, &truth))
        return truth == decisive ? a : b;
    if (is_known(ir, b, &truth))
        return truth == decisive ? b : a;
    return lanewise(ir, op, IR_BOOL, UNKNOWN_MAGNITUDE, a, b);
}

ir_value ir_and(struct ir_module *ir, ir_value a, ir_value b)
{
    return connect(ir, IR_AND, false, a, b);
}

ir_value ir_or(struct ir_module *ir, ir_value a, ir_value b)
{
    return connect(ir, IR_OR, true, a, b);
}

ir_value ir_compare(struct ir_module *ir, enum ir_op op, ir_value a, ir_value b)
{
    uint32_t a_bits = 0;
    uint32_t b_bits = 0;
    if (is_known(ir, a, &a_bits) && is_known(ir, b, &b_bits))
        return ir_splat(ir_bool(ir, (a_bits == b_bits) == (op == IR_EQUAL)), 0, ir_lanes(a));
    return lanewise(ir, op, IR_BOOL, UNKNOWN_MAGNITUDE, a, b);
}

/* Compilers test -x for "at most zero" and -abs(x) for "zero". The plain tests give the same, also for NaN. */
ir_value ir_at_least_zero(struct ir_module *ir, ir_value a)
{
    enum ir_op op = IR_GREATER_EQUAL;
    if (ir_node_of(ir, a)->op == IR_NEGATE) {
        a = ir_operand_of(ir, a, 0);
        op = IR_LESS_EQUAL;
        if (ir_node_of(ir, a)->op == IR_ABS) {
            a = ir_operand_of(ir, a, 0);
            op = IR_EQUAL;
        }
    }
    return lanewise(ir, op, IR_BOOL, UNKNOWN_MAGNITUDE, a, ir_float(ir, 0, ir_lanes(a)));
}

ir_value ir_has_bit(struct ir_module *ir, ir_value bits, uint32_t bit)
{
    uint32_t known = 0;
    if (is_known(ir, bits, &known))
        return ir_bool(ir, known >> bit & 1);
    const ir_value masked = lanewise(ir, IR_BIT_AND, IR_INT, UNKNOWN_MAGNITUDE, bits, ir_int(ir, 1 << bit));
    return ir_compare(ir, IR_NOT_EQUAL, masked, ir_int(ir, 0));
}

/* ---- More operands ----------------------------------------------------------------------------------------- */

ir_value ir_clamp(struct ir_module *ir, ir_value a, ir_value least, ir_value greatest)
{
    const struct node_head head = {IR_CLAMP, kind_of(ir, a), ir_lanes(a), larger_magnitude(ir, least, greatest), 0};
    return add_node(ir, head, a, least, greatest);
}

ir_value ir_select(struct ir_module *ir, ir_value condition, ir_value if_true, ir_value if_false)
{
    const uint32_t lanes = ir_lanes(if_true);
    uint32_t truth = 0;
    if (is_known(ir, condition, &truth))
        return truth ? if_true : if_false;
    if (ir_lanes(condition) == 1)
        condition = ir_splat(condition, 0, lanes);
    const struct node_head head = {IR_SELECT, IR_FLOAT, lanes, larger_magnitude(ir, if_true, if_false), 0};
    if (ir_node_of(ir, condition)->op == IR_NOT)
        return add_node(ir, head, ir_operand_of(ir, condition, 0), if_false, if_true);
    return add_node(ir, head, condition, if_true, if_false);
}

ir_value ir_select_above(struct ir_module *ir, ir_value a, ir_value threshold, ir_value if_above, ir_value otherwise)
{
    const struct node_head head = {IR_SELECT_ABOVE, IR_FLOAT, ir_lanes(a), larger_magnitude(ir, if_above, otherwise),
                                   !ir_is_finite(ir, a)};
    start_operation(ir, head, a, threshold, if_above)->operands[3] = otherwise;
    return ir_finish_node(ir, head.lanes);
}

ir_value ir_compose(struct ir_module *ir, const ir_value *parts, uint32_t lanes)
{
    ir_value swizzled = ir_lane(parts[0], 0);
    uint32_t magnitude = ir_magnitude(ir, swizzled);
    for (uint32_t lane = 1; lane < lanes; lane++) {
        const ir_value part = ir_lane(parts[lane], 0);
        if (ir_index(part) == ir_index(swizzled))
            swizzled = ir_append_lane(swizzled, part);
        magnitude = larger(magnitude, ir_magnitude(ir, part));
    }
    if (ir_lanes(swizzled) == lanes)
        return swizzled;
    struct ir_node *node = ir_start_node(ir, IR_COMPOSE, kind_of(ir, parts[0]), lanes);
    ir_set_magnitude(node, magnitude);
    for (uint32_t lane = 0; lane < lanes; lane++)
        node->operands[lane] = ir_lane(parts[lane], 0);
    return ir_finish_node(ir, lanes);
}

ir_value ir_lookup(struct ir_module *ir, ir_value index)
{
    return add_node(ir, (struct node_head){IR_LOOKUP, IR_FLOAT, 4, UNKNOWN_MAGNITUDE, 0}, index, IR_NONE, IR_NONE);
}

ir_value ir_sample(struct ir_module *ir, enum ir_op op, uint32_t sampler, ir_value coordinate, ir_value second,
                   ir_value third)
{
    assert(ir_ops[op].shape == IR_TEXTURE && sampler < IR_MAX_SAMPLERS);
    const bool compares = ir->samplers[sampler].compares;
    const struct node_head head = {op, IR_FLOAT, compares ? 1 : 4, compares ? 1 : UNKNOWN_MAGNITUDE, sampler};
    return add_node(ir, head, coordinate, second, third);
}

ir_value ir_texture_size(struct ir_module *ir, uint32_t sampler, ir_value level)
{
    return add_node(ir, (struct node_head){IR_TEXTURE_SIZE, IR_INT, 2, UNKNOWN_MAGNITUDE, sampler}, level, IR_NONE,
                    IR_NONE);
}

static NEVER_INLINE ir_value narrow_operation(struct ir_module *ir, ir_value value)
{
    struct ir_node node = *ir_node_of(ir, value);
    const uint32_t lanes = ir_lanes(value);
    if (node.op == IR_COMPOSE) {
        ir_value parts[4] = {IR_NONE};
        for (uint32_t lane = 0; lane < lanes; lane++)
            parts[lane] = node.operands[ir_source_lane(value, lane)];
        return ir_compose(ir, parts, lanes);
    }
    if (ir_shape_of(&node) != IR_LANEWISE || lanes >= node.lanes)
        return value;
    for (uint32_t i = 0; i < ir_operand_count(&node); i++)
        node.operands[i] = ir_narrow(ir, ir_swizzle(node.operands[i], value));
    node.lanes = (uint8_t)lanes;
    *ir_start_node(ir, IR_CONSTANT, IR_FLOAT, 1) = node;
    return ir_finish_node(ir, lanes);
}

ir_value ir_narrow(struct ir_module *ir, ir_value value)
{
    return ir_is_leaf(ir_node_of(ir, value)) ? value : narrow_operation(ir, value);
}
