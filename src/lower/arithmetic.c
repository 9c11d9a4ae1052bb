#include "lower/arithmetic.h"

#include <float.h>
#include <math.h>

#include "lower/operands.h"

#define LARGEST_LIT_POWER 127.9961F
/* The float below FLT_MAX. A compiler that assumes that there is no infinity deletes a clamp to FLT_MAX itself. */
#define FINITE_BOUND 0x1.FFFFFCp127F
/* From this power on, even a log2(0) of -127 gives 0, or too little to see. */
#define LEAST_SAFE_POWER 0.25F

enum { SWIZZLE_YZX = 0xC9, SWIZZLE_ZXY = 0xD2 };

static const uint8_t ir_comparisons[] = {
    [COMPARE_GT] = IR_GREATER, [COMPARE_EQ] = IR_EQUAL,     [COMPARE_GE] = IR_GREATER_EQUAL,
    [COMPARE_LT] = IR_LESS,    [COMPARE_NE] = IR_NOT_EQUAL, [COMPARE_LE] = IR_LESS_EQUAL,
};

ir_value compare_sources(struct lowering *lowering, const struct instruction *instruction, uint32_t mask)
{
    const ir_value a = read_source(lowering, instruction, 0, mask);
    const ir_value b = read_source(lowering, instruction, 1, mask);
    return ir_compare(&lowering->ir, (enum ir_op)ir_comparisons[instruction->comparison], a, b);
}

static ir_value compare_with(struct ir_module *ir, enum ir_op comparison, ir_value value, float number)
{
    return ir_compare(ir, comparison, value, ir_float(ir, number, ir_lanes(value)));
}

/* ---- Functions of one number ------------------------------------------------------------------------------- */

/* The clamping mode keeps infinities from arising, so that plain products seldom meet one. */
static ir_value tamed(struct lowering *lowering, ir_value value)
{
    struct ir_module *ir = &lowering->ir;
    if (lowering->options->float_mode != D3DSH_FLOAT_CLAMP)
        return value;
    const ir_value least = ir_float(ir, -FINITE_BOUND, 1);
    return ir_clamp(ir, value, least, ir_float(ir, FINITE_BOUND, 1));
}

static ir_value infinity(struct lowering *lowering)
{
    if (!lowering->infinity)
        lowering->infinity = ir_let(&lowering->ir, ir_named("infinity"), ir_float(&lowering->ir, INFINITY, 1));
    return lowering->infinity;
}

/* Where Mesa 22 can prove a divisor positive, it takes the quotient for non-zero and drops the guard of a product
 * with it, although 1 / infinity is zero. Such a quotient gets its zero from a selection. */
static ir_value reciprocal(struct lowering *lowering, ir_value value)
{
    struct ir_module *ir = &lowering->ir;
    bool is_negative = false;
    /* glslang folds a division by -0 as if it were by 0. */
    if (ir_is_literal_zero(ir, value, &is_negative))
        return is_negative ? ir_negate(ir, infinity(lowering)) : infinity(lowering);
    const ir_value quotient = ir_div(ir, ir_float(ir, 1, 1), value);
    if (!lowering->zero_wins || !ir_may_be_proved_nonzero(ir, value))
        return quotient;
    const ir_value size = ir_abs(ir, value);
    const ir_value is_infinite = ir_compare(ir, IR_EQUAL, size, infinity(lowering));
    return ir_select(ir, is_infinite, ir_float(ir, 0, 1), quotient);
}

/* ANGLE folds log2 and inversesqrt of a literal zero to 0. */
static bool is_literal_zero(const struct ir_module *ir, ir_value value)
{
    bool is_negative = false;
    return ir_is_literal_zero(ir, value, &is_negative);
}

/* GLSL and SPIR-V leave log2(0) undefined. SwiftShader gives -127, and Mesa fuses log, mul and exp into a pow() that
 * gives 0 for a base of 0, whatever the exponent. */
static ir_value logarithm(struct lowering *lowering, ir_value value, bool defined_at_zero)
{
    struct ir_module *ir = &lowering->ir;
    if (is_literal_zero(ir, value))
        return ir_negate(ir, infinity(lowering));
    const ir_value plain = ir_unary(ir, IR_LOG2, ir_abs(ir, value));
    if (!defined_at_zero)
        return plain;
    const ir_value is_zero = compare_with(ir, IR_EQUAL, value, 0);
    return ir_select(ir, is_zero, ir_negate(ir, infinity(lowering)), plain);
}

/* Anything to the power of zero is one in every float mode; GLSL's pow() does not promise that. */
static ir_value power(struct lowering *lowering, ir_value base, ir_value exponent)
{
    struct ir_module *ir = &lowering->ir;
    const ir_value scale = logarithm(lowering, base, !ir_is_literal_at_least(ir, exponent, LEAST_SAFE_POWER));
    return tamed(lowering, ir_unary(ir, IR_EXP2, ir_mul(ir, scale, exponent, true)));
}

/* A scalar instruction reads the last lane of its swizzle, which is w if there is none. */
static ir_value read_scalar_source(struct lowering *lowering, const struct instruction *instruction, uint32_t index)
{
    return read_source(lowering, instruction, index, MASK_W);
}

struct result lower_rcp(struct lowering *lowering, const struct instruction *instruction)
{
    const ir_value value = read_scalar_source(lowering, instruction, 0);
    return replicated(instruction, tamed(lowering, reciprocal(lowering, value)));
}

struct result lower_rsq(struct lowering *lowering, const struct instruction *instruction)
{
    struct ir_module *ir = &lowering->ir;
    const ir_value value = read_scalar_source(lowering, instruction, 0);
    const ir_value result =
        is_literal_zero(ir, value) ? infinity(lowering) : ir_unary(ir, IR_INVERSE_SQRT, ir_abs(ir, value));
    return replicated(instruction, tamed(lowering, result));
}

struct result lower_exp(struct lowering *lowering, const struct instruction *instruction)
{
    const ir_value value = read_scalar_source(lowering, instruction, 0);
    return replicated(instruction, tamed(lowering, ir_unary(&lowering->ir, IR_EXP2, value)));
}

struct result lower_log(struct lowering *lowering, const struct instruction *instruction)
{
    const ir_value value = read_scalar_source(lowering, instruction, 0);
    return replicated(instruction,
                      tamed(lowering, logarithm(lowering, value, lowering->options->float_mode != D3DSH_FLOAT_IEEE)));
}

struct result lower_pow(struct lowering *lowering, const struct instruction *instruction)
{
    const ir_value value = read_scalar_source(lowering, instruction, 0);
    return replicated(instruction, power(lowering, value, read_scalar_source(lowering, instruction, 1)));
}

/* ---- Instructions whose channels each have their own formula ----------------------------------------------- */

/* Channels past `count` are left as they are, whatever the mask. */
static struct result channels(struct lowering *lowering, const struct instruction *instruction, const ir_value *parts,
                              uint32_t count)
{
    const uint32_t mask = instruction->destination.mask & ((1U << count) - 1);
    ir_value chosen[4] = {IR_NONE};
    uint32_t lanes = 0;
    for (uint32_t channel = 0; channel < count; channel++) {
        if (mask >> channel & 1)
            chosen[lanes++] = parts[channel];
    }
    return (struct result){lanes ? ir_compose(&lowering->ir, chosen, lanes) : IR_NONE, mask};
}

/* In vs_1_1, expp also splits its source into a power of two and a fraction. */
struct result lower_expp(struct lowering *lowering, const struct instruction *instruction)
{
    struct ir_module *ir = &lowering->ir;
    if (lowering->model != MODEL_1_1)
        return lower_exp(lowering, instruction);
    const ir_value value = read_scalar_source(lowering, instruction, 0);
    ir_value parts[4];
    parts[0] = tamed(lowering, ir_unary(ir, IR_EXP2, ir_unary(ir, IR_FLOOR, value)));
    parts[1] = ir_unary(ir, IR_FRACT, value);
    parts[2] = tamed(lowering, ir_unary(ir, IR_EXP2, value));
    parts[3] = ir_float(ir, 1, 1);
    return channels(lowering, instruction, parts, 4);
}

struct result lower_lit(struct lowering *lowering, const struct instruction *instruction)
{
    struct ir_module *ir = &lowering->ir;
    const ir_value source = read_source(lowering, instruction, 0, MASK_ALL);
    const ir_value diffuse = ir_lane(source, LANE_X);
    const ir_value specular = ir_lane(source, LANE_Y);
    const ir_value zero = ir_float(ir, 0, 1);
    const ir_value one = ir_float(ir, 1, 1);
    const ir_value least = ir_float(ir, -LARGEST_LIT_POWER, 1);
    const ir_value exponent = ir_clamp(ir, ir_lane(source, LANE_W), least, ir_float(ir, LARGEST_LIT_POWER, 1));
    const ir_value faces_light = ir_compare(ir, IR_GREATER, diffuse, zero);
    /* Mesa would join two tests against zero into one of their minimum, which drops a NaN. */
    const ir_value shines = ir_and(ir, faces_light, compare_with(ir, IR_GREATER_EQUAL, specular, FLT_MIN));
    const ir_value highlight = ir_select(ir, shines, power(lowering, specular, exponent), zero);
    return channels(lowering, instruction, (const ir_value[4]){one, ir_max(ir, diffuse, zero), highlight, one}, 4);
}

struct result lower_dst(struct lowering *lowering, const struct instruction *instruction)
{
    const ir_value a = read_source(lowering, instruction, 0, MASK_ALL);
    const ir_value b = read_source(lowering, instruction, 1, MASK_ALL);
    const ir_value one = ir_float(&lowering->ir, 1, 1);
    const ir_value y = multiply(lowering, ir_lane(a, LANE_Y), ir_lane(b, LANE_Y));
    return channels(lowering, instruction, (const ir_value[4]){one, y, ir_lane(a, LANE_Z), ir_lane(b, LANE_W)}, 4);
}

struct result lower_sincos(struct lowering *lowering, const struct instruction *instruction)
{
    const ir_value angle = read_scalar_source(lowering, instruction, 0);
    const ir_value cosine = ir_unary(&lowering->ir, IR_COS, angle);
    return channels(lowering, instruction, (const ir_value[2]){cosine, ir_unary(&lowering->ir, IR_SIN, angle)}, 2);
}

struct result lower_matrix(struct lowering *lowering, const struct instruction *instruction, uint32_t columns,
                           uint32_t rows)
{
    const uint32_t mask = (1U << columns) - 1;
    const ir_value vector = read_source(lowering, instruction, 0, mask);
    struct operand row = instruction->sources[1];
    ir_value parts[4] = {IR_NONE};
    for (uint32_t i = 0; i < rows; i++, row.index++) {
        if (instruction->destination.mask >> i & 1)
            parts[i] = dot(lowering, vector, read_operand(lowering, instruction, &row, mask));
    }
    return channels(lowering, instruction, parts, rows);
}

struct result lower_crs(struct lowering *lowering, const struct instruction *instruction)
{
    const uint32_t mask = instruction->destination.mask & MASK_XYZ;
    const ir_value a = read_source(lowering, instruction, 0, MASK_XYZ);
    const ir_value b = read_source(lowering, instruction, 1, MASK_XYZ);
    const ir_value first =
        multiply(lowering, ir_masked(ir_picked(a, SWIZZLE_YZX), mask), ir_masked(ir_picked(b, SWIZZLE_ZXY), mask));
    const ir_value second =
        multiply(lowering, ir_masked(ir_picked(a, SWIZZLE_ZXY), mask), ir_masked(ir_picked(b, SWIZZLE_YZX), mask));
    return (struct result){ir_sub(&lowering->ir, first, second), mask};
}

/* ---- Instructions that treat all channels alike ------------------------------------------------------------ */

ir_value dot_of_sources(struct lowering *lowering, const struct instruction *instruction, uint32_t mask)
{
    const ir_value a = read_source(lowering, instruction, 0, mask);
    return dot(lowering, a, read_source(lowering, instruction, 1, mask));
}

struct result lower_dp2add(struct lowering *lowering, const struct instruction *instruction)
{
    const ir_value product = dot_of_sources(lowering, instruction, MASK_XY);
    return replicated(instruction, ir_add(&lowering->ir, product, read_scalar_source(lowering, instruction, 2)));
}

/* A zero vector stays zero in every float mode. */
ir_value lower_nrm(struct lowering *lowering, const struct instruction *instruction, ir_value value)
{
    struct ir_module *ir = &lowering->ir;
    const ir_value xyz = read_source(lowering, instruction, 0, MASK_XYZ);
    ir_value scale = ir_unary(ir, IR_INVERSE_SQRT, dot(lowering, xyz, xyz));
    if (!lowering->zero_wins)
        scale = ir_min(ir, scale, ir_float(ir, FINITE_BOUND, 1));
    return multiply(lowering, value, ir_splat(scale, 0, ir_lanes(value)));
}

/* NaN is not zero, and so gives 1. */
ir_value lower_sgn(struct ir_module *ir, ir_value value)
{
    const ir_value negative = compare_with(ir, IR_LESS, value, 0);
    const ir_value otherwise = ir_to_float(ir, compare_with(ir, IR_NOT_EQUAL, value, 0));
    return ir_select(ir, negative, ir_float(ir, -1, ir_lanes(value)), otherwise);
}

/* D3D9 computes t * (a - b) + b; mix() rounds differently, and games show it. */
ir_value lower_lrp(struct lowering *lowering, ir_value t, ir_value a, ir_value b)
{
    return ir_add(&lowering->ir, multiply(lowering, t, ir_sub(&lowering->ir, a, b)), b);
}

/* Strictly above: exactly 0.5 takes the second choice, and so does NaN. */
ir_value lower_cnd(struct ir_module *ir, ir_value tested, ir_value if_above, ir_value otherwise)
{
    return ir_select_above(ir, tested, ir_float(ir, 0.5F, ir_lanes(tested)), if_above, otherwise);
}

ir_value lower_cmp(struct ir_module *ir, ir_value tested, ir_value if_not_negative, ir_value otherwise)
{
    return ir_select(ir, ir_at_least_zero(ir, ir_without_copies(tested)), if_not_negative, otherwise);
}
