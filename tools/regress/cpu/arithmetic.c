/* Each operation is worked out in double precision and rounded once, which for sums, products and quotients of floats
 * gives the float result exactly. */
#include "cpu/arithmetic.h"

#include <math.h>

#include "cpu/precision.h"

static const float LIT_MAX_POWER = 127.9961F;
/* Where the clamping mode stops: one step below the largest float. */
static const float LARGEST_FINITE = 0x1.FFFFFCp127F;

static inline float add(struct alu *alu, float a, float b)
{
    if (!alu->jitter.variant)
        return a + b;
    if ((isinf(a) && a == -b) || (isnan(a) && isnan(b)))
        return jitter_invalid(&alu->jitter);
    return jitter_sum(&alu->jitter, a, b);
}

static inline float multiply(struct alu *alu, float a, float b)
{
    bool has_zero = a == 0 || b == 0;
    bool absorbs = has_zero && alu->float_mode == D3DSH_FLOAT_STRICT;
    if (!alu->jitter.variant)
        return absorbs ? 0 : a * b;
    if (has_zero && !absorbs && isnan(a * b))
        return jitter_invalid(&alu->jitter);
    return jitter_round(&alu->jitter, absorbs ? 0 : (double)a * b);
}

float alu_add(struct alu *alu, float a, float b)
{
    return add(alu, a, b);
}

float alu_multiply(struct alu *alu, float a, float b)
{
    return multiply(alu, a, b);
}

float alu_divide(struct alu *alu, float a, float b)
{
    double quotient = (double)a / b;
    /* Hardware multiplies by a reciprocal, so even a quotient that a float can hold may be missed. */
    return jitter_approximate(&alu->jitter, quotient, b == 1 ? 0 : quotient_error(quotient));
}

/* The clamping mode has no zero rule, and keeps infinities from arising instead. */
static float keep_finite(const struct alu *alu, float value)
{
    bool is_clamped = alu->float_mode == D3DSH_FLOAT_CLAMP && fabsf(value) > LARGEST_FINITE;
    return is_clamped ? copysignf(LARGEST_FINITE, value) : value;
}

float alu_reciprocal(struct alu *alu, float value)
{
    return keep_finite(alu, alu_divide(alu, 1, value));
}

float alu_reciprocal_root(struct alu *alu, float value)
{
    double result = 1 / sqrt(fabs((double)value));
    return keep_finite(alu, jitter_approximate(&alu->jitter, result, reciprocal_root_error(result)));
}

float alu_exponential(struct alu *alu, float value)
{
    if (isnan(value))
        return jitter_invalid(&alu->jitter);
    double result = exp2((double)value);
    return keep_finite(alu, jitter_approximate(&alu->jitter, result, exp2_error(value, result)));
}

float alu_logarithm(struct alu *alu, float value)
{
    if (isnan(value))
        return jitter_invalid(&alu->jitter);
    if (value == 0 && alu->float_mode == D3DSH_FLOAT_IEEE)
        return jitter_unspecified(&alu->jitter, -INFINITY);
    double result = log2(fabs((double)value));
    return keep_finite(alu, jitter_approximate(&alu->jitter, result, log2_error(result)));
}

float alu_power(struct alu *alu, float base, float exponent)
{
    double magnitude = fabs((double)base);
    double result = pow(magnitude, (double)exponent);
    if (isnan(result))
        return jitter_invalid(&alu->jitter);
    if (magnitude == 1 && !isfinite(exponent))
        return jitter_unspecified(&alu->jitter, 1);
    double error = alu->jitter.variant && exponent != 0 ? power_error(magnitude, exponent, result) : 0;
    return keep_finite(alu, jitter_approximate(&alu->jitter, result, error));
}

static bool compare(enum comparison comparison, float a, float b)
{
    switch (comparison) {
    case COMPARE_GT:
        return a > b;
    case COMPARE_EQ:
        return a == b;
    case COMPARE_GE:
        return a >= b;
    case COMPARE_LT:
        return a < b;
    case COMPARE_NE:
        return a != b;
    case COMPARE_LE:
        return a <= b;
    case COMPARE_NONE:
        break;
    }
    return true;
}

bool alu_compare(struct alu *alu, enum comparison comparison, float a, float b)
{
    bool is_turned = alu->plays_opengl && isunordered(a, b) && jitter_takes(&alu->jitter, LIBERTY_TO_TURN_NAN);
    return compare(comparison, a, b) != is_turned;
}

struct vec4 alu_sum(struct alu *alu, struct vec4 a, struct vec4 b)
{
    for (uint32_t channel = X; channel < CHANNELS; channel++)
        a.at[channel] = add(alu, a.at[channel], b.at[channel]);
    return a;
}

struct vec4 alu_difference(struct alu *alu, struct vec4 a, struct vec4 b)
{
    return alu_sum(alu, a, vec4_negate(b));
}

struct vec4 alu_product(struct alu *alu, struct vec4 a, struct vec4 b)
{
    for (uint32_t channel = X; channel < CHANNELS; channel++)
        a.at[channel] = multiply(alu, a.at[channel], b.at[channel]);
    return a;
}

struct vec4 alu_extreme(struct alu *alu, enum comparison comparison, struct vec4 a, struct vec4 b)
{
    for (uint32_t channel = X; channel < CHANNELS; channel++) {
        bool takes_a = isnan(b.at[channel]) || compare(comparison, a.at[channel], b.at[channel]);
        a.at[channel] = jitter_round(&alu->jitter, takes_a ? a.at[channel] : b.at[channel]);
    }
    return a;
}

struct vec4 alu_test(struct alu *alu, enum comparison comparison, struct vec4 a, struct vec4 b)
{
    for (uint32_t channel = X; channel < CHANNELS; channel++)
        a.at[channel] = alu_compare(alu, comparison, a.at[channel], b.at[channel]);
    return a;
}

struct vec4 alu_select(struct vec4 test, struct vec4 if_true, struct vec4 if_false)
{
    for (uint32_t channel = X; channel < CHANNELS; channel++)
        test.at[channel] = test.at[channel] != 0 ? if_true.at[channel] : if_false.at[channel];
    return test;
}

static float fraction(struct alu *alu, float value)
{
    return add(alu, value, -floorf(value));
}

struct vec4 alu_fraction(struct alu *alu, struct vec4 value)
{
    for (uint32_t channel = X; channel < CHANNELS; channel++)
        value.at[channel] = fraction(alu, value.at[channel]);
    return value;
}

struct vec4 alu_magnitude(struct vec4 value)
{
    return vec4_make(fabsf(value.at[X]), fabsf(value.at[Y]), fabsf(value.at[Z]), fabsf(value.at[W]));
}

struct vec4 alu_sign(struct alu *alu, struct vec4 value)
{
    struct vec4 zero = vec4_splat(0);
    return alu_select(alu_test(alu, COMPARE_LT, value, zero), vec4_splat(-1), alu_test(alu, COMPARE_NE, value, zero));
}

static struct vec4 divide_xy(struct alu *alu, struct vec4 value, float divisor)
{
    for (uint32_t channel = X; channel <= Y; channel++)
        value.at[channel] = divisor == 0 ? 1 : alu_divide(alu, value.at[channel], divisor);
    return value;
}

struct vec4 alu_modify(struct alu *alu, enum source_modifier modifier, struct vec4 value)
{
    switch (modifier) {
    case MOD_NEGATE:
        return vec4_negate(value);
    case MOD_BIAS:
        return alu_sum(alu, value, vec4_splat(-0.5F));
    case MOD_BIAS_NEGATE:
        return vec4_negate(alu_modify(alu, MOD_BIAS, value));
    case MOD_BX2:
        return alu_sum(alu, vec4_scale(value, 2), vec4_splat(-1));
    case MOD_BX2_NEGATE:
        return vec4_negate(alu_modify(alu, MOD_BX2, value));
    case MOD_COMPLEMENT:
        return alu_difference(alu, vec4_splat(1), value);
    case MOD_X2:
        return vec4_scale(value, 2);
    case MOD_X2_NEGATE:
        return vec4_scale(value, -2);
    case MOD_DZ:
        return divide_xy(alu, value, value.at[Z]);
    case MOD_DW:
        return divide_xy(alu, value, value.at[W]);
    case MOD_ABS:
        return alu_magnitude(value);
    case MOD_ABS_NEGATE:
        return vec4_negate(alu_magnitude(value));
    case MOD_NONE:
    case MOD_NOT: /* only of conditions */
    case SOURCE_MODIFIER_COUNT:
        break;
    }
    return value;
}

float alu_dot(struct alu *alu, struct vec4 a, struct vec4 b, uint32_t count)
{
    float sum = multiply(alu, a.at[X], b.at[X]);
    for (uint32_t channel = Y; channel < count; channel++)
        sum = add(alu, sum, multiply(alu, a.at[channel], b.at[channel]));
    return sum;
}

struct vec4 alu_cross(struct alu *alu, struct vec4 a, struct vec4 b)
{
    struct vec4 result = vec4_splat(0);
    for (uint32_t channel = X; channel <= Z; channel++) {
        uint32_t next = (channel + 1) % 3;
        uint32_t last = (channel + 2) % 3;
        float forward = multiply(alu, a.at[next], b.at[last]);
        result.at[channel] = add(alu, forward, -multiply(alu, a.at[last], b.at[next]));
    }
    return result;
}

struct vec4 alu_normalize(struct alu *alu, struct vec4 value)
{
    float scale = alu_reciprocal_root(alu, alu_dot(alu, value, value, 3));
    /* Zero stays zero even without the zero rule. */
    if (alu->float_mode == D3DSH_FLOAT_IEEE && isinf(scale))
        scale = LARGEST_FINITE;
    return alu_product(alu, value, vec4_splat(scale));
}

struct vec4 alu_lighting(struct alu *alu, struct vec4 source)
{
    struct vec4 result = vec4_make(1, 0, 0, 1);
    float exponent = fminf(fmaxf(source.at[W], -LIT_MAX_POWER), LIT_MAX_POWER);
    if (source.at[X] > 0) {
        result.at[Y] = source.at[X];
        if (source.at[Y] > 0)
            result.at[Z] = alu_power(alu, source.at[Y], exponent);
    }
    if (isnan(source.at[W]))
        result.at[Z] = jitter_unspecified(&alu->jitter, result.at[Z]);
    return result;
}

static float wave(struct alu *alu, float angle, double exact)
{
    if (!isfinite(angle))
        return jitter_invalid(&alu->jitter);
    if (fabsf(angle) > LARGEST_ANGLE)
        return jitter_unspecified(&alu->jitter, (float)exact);
    return jitter_approximate(&alu->jitter, exact, SINE_ERROR);
}

struct vec4 alu_cosine_and_sine(struct alu *alu, float angle)
{
    float cosine = wave(alu, angle, cos((double)angle));
    return vec4_make(cosine, wave(alu, angle, sin((double)angle)), 0, 0);
}

struct vec4 alu_exponential_in_parts(struct alu *alu, float value)
{
    float whole = alu_exponential(alu, floorf(value));
    float part = fraction(alu, value);
    return vec4_make(whole, part, alu_exponential(alu, value), 1);
}

struct vec4 alu_project(struct alu *alu, struct vec4 value)
{
    for (uint32_t channel = X; channel < W; channel++)
        value.at[channel] = alu_divide(alu, value.at[channel], value.at[W]);
    return value;
}
