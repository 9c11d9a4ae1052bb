/* Builds a module. The builder folds as it goes, and tracks which lanes are finite or not zero, so that a product is
 * guarded only where the guard can matter. No float arithmetic is done here: the rounding mode changes nothing. */
#pragma once

#include <string.h>

#include "ir/ir.h"

/* `size_hint` is about the number of statements to come. */
void ir_init(struct ir_module *ir, struct arena *arena, d3dsh_stage stage, uint32_t size_hint);

/* ---- Leaves ------------------------------------------------------------------------------------------------ */

ir_value ir_constant(struct ir_module *ir, enum ir_kind kind, uint32_t lanes, const uint32_t *bits);
ir_value ir_vector(struct ir_module *ir, float x, float y, float z, float w);
ir_value ir_int(struct ir_module *ir, int32_t number);
ir_value ir_bool(struct ir_module *ir, bool truth);

/* Every module has the constant (0, 0, 0, 1), whose lanes serve for most literals. */
enum { IR_UNIT_NODE = 1 };

/* Each of the four lanes is one if its bit is set in `ones`, and else zero. */
static inline ir_value ir_zeros_and_ones(uint32_t ones)
{
    return ir_lanes_of(IR_UNIT_NODE, 4, 3 * (ones & 1), 3 * (ones >> 1 & 1), 3 * (ones >> 2 & 1), 3 * (ones >> 3));
}

static inline ir_value ir_float(struct ir_module *ir, float number, uint32_t lanes)
{
    uint32_t bits = 0;
    memcpy(&bits, &number, sizeof bits);
    if (!bits || bits == IR_BITS_OF_ONE)
        return ir_splat(ir_zeros_and_ones(bits != 0), 0, lanes);
    return ir_splat(ir_constant(ir, IR_FLOAT, 1, &(const uint32_t){bits}), 0, lanes);
}

/* With a NULL stem, the element goes by its field's name. */
ir_value ir_uniform(struct ir_module *ir, uint32_t field, uint32_t element, struct ir_name name);
ir_value ir_specialized(struct ir_module *ir, struct ir_name name, uint32_t id, uint32_t default_value);
/* `op` is IR_INPUT or IR_OUTPUT. The caller fills in the symbol. */
ir_value ir_interface(struct ir_module *ir, enum ir_op op, struct ir_name name, enum ir_kind kind, uint32_t lanes);
ir_value ir_builtin(struct ir_module *ir, enum ir_builtin builtin);
/* `value` and `initial` may read no variable. A constant `value` must be whole. */
ir_value ir_let(struct ir_module *ir, struct ir_name name, ir_value value);
ir_value ir_variable(struct ir_module *ir, struct ir_name name, ir_value initial);

/* A promise about an input, or about a node that only the caller uses. */
ir_value ir_assume_finite(struct ir_module *ir, ir_value value, uint32_t magnitude);

static inline struct ir_name ir_named(const char *stem)
{
    return (struct ir_name){stem, IR_NO_NUMBER};
}

static inline struct ir_name ir_numbered(const char *stem, uint32_t number)
{
    return (struct ir_name){stem, number};
}

/* ---- Expressions ------------------------------------------------------------------------------------------- */

ir_value ir_unary(struct ir_module *ir, enum ir_op op, ir_value a);
ir_value ir_negate(struct ir_module *ir, ir_value a);
ir_value ir_abs(struct ir_module *ir, ir_value a);
ir_value ir_saturate(struct ir_module *ir, ir_value a);
ir_value ir_to_float(struct ir_module *ir, ir_value a);
ir_value ir_to_int(struct ir_module *ir, ir_value a);
ir_value ir_not(struct ir_module *ir, ir_value a);
ir_value ir_any(struct ir_module *ir, ir_value a);

ir_value ir_add(struct ir_module *ir, ir_value a, ir_value b);
ir_value ir_sub(struct ir_module *ir, ir_value a, ir_value b);
ir_value ir_div(struct ir_module *ir, ir_value a, ir_value b);
ir_value ir_min(struct ir_module *ir, ir_value a, ir_value b);
ir_value ir_max(struct ir_module *ir, ir_value a, ir_value b);
ir_value ir_and(struct ir_module *ir, ir_value a, ir_value b);
ir_value ir_or(struct ir_module *ir, ir_value a, ir_value b);
/* With `zero_wins`, zero times anything is zero. */
ir_value ir_mul(struct ir_module *ir, ir_value a, ir_value b, bool zero_wins);
ir_value ir_dot(struct ir_module *ir, ir_value a, ir_value b, bool zero_wins);
ir_value ir_compare(struct ir_module *ir, enum ir_op op, ir_value a, ir_value b);
ir_value ir_at_least_zero(struct ir_module *ir, ir_value a);
/* Whether an int has the bit `1 << bit`. */
ir_value ir_has_bit(struct ir_module *ir, ir_value bits, uint32_t bit);

ir_value ir_clamp(struct ir_module *ir, ir_value a, ir_value least, ir_value greatest);
/* A condition of one lane selects all lanes. */
ir_value ir_select(struct ir_module *ir, ir_value condition, ir_value if_true, ir_value if_false);
ir_value ir_select_above(struct ir_module *ir, ir_value a, ir_value threshold, ir_value if_above, ir_value otherwise);
/* The first lane of each part. */
ir_value ir_compose(struct ir_module *ir, const ir_value *parts, uint32_t lanes);
ir_value ir_lookup(struct ir_module *ir, ir_value index);
/* Operands that `op` does not take are IR_NONE. */
ir_value ir_sample(struct ir_module *ir, enum ir_op op, uint32_t sampler, ir_value coordinate, ir_value second,
                   ir_value third);

/* Of a 2D sampler that does not compare. */
ir_value ir_texture_size(struct ir_module *ir, uint32_t sampler, ir_value level);

/* The next three take a single lane. */
bool ir_is_literal_zero(const struct ir_module *ir, ir_value value, bool *is_negative);
bool ir_is_literal_at_least(const struct ir_module *ir, ir_value value, float positive_bound);
/* False if no compiler's range analysis can find that the lane is above zero, or that it is below. */
bool ir_may_be_proved_nonzero(const struct ir_module *ir, ir_value lane);
/* The same value, with no work left in it for lanes that it does not name. */
ir_value ir_narrow(struct ir_module *ir, ir_value value);
/* Whether `value` depends on any lane of a variable that `lanes` names. */
bool ir_reads(const struct ir_module *ir, ir_value value, ir_value lanes);

/* ---- Statements -------------------------------------------------------------------------------------------- */

void ir_store(struct ir_module *ir, ir_value target, ir_value value);
/* The same, into the lanes of `mask` of a variable's node. */
void ir_store_masked(struct ir_module *ir, ir_value variable, uint32_t mask, ir_value value);
void ir_export(struct ir_module *ir, ir_value output, ir_value value);
/* Any other action. `value` is IR_NONE where it takes none. */
void ir_control(struct ir_module *ir, enum ir_action action, ir_value value);
