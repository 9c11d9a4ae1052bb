/* The choices of a jitter are a hash of its variant and its place, so every run can be repeated. */
#include "cpu/jitter.h"

#include <float.h>
#include <math.h>

#include "cpu/precision.h"

/* A smaller move may cross one threshold without the next, and errors that add up need a larger one. */
static const float harsh_scales[4] = {4, 0.25F, 2, 0.75F};

float jitter_next(struct jitter *jitter)
{
    uint32_t bits = jitter->state += 0x632BE5ABU;
    bits = (bits ^ bits >> 16) * 0x85EBCA6BU;
    bits = (bits ^ bits >> 13) * 0xC2B2AE35U;
    float magnitude = 0.5F + (float)(bits >> 8 & 0xFFFF) * 0x1p-17F;
    if (jitter_is_harsh(jitter))
        magnitude *= harsh_scales[(jitter->variant + 1) / 2 % 4];
    return (bits >> 31 ^ jitter->variant) & 1 ? magnitude : -magnitude;
}

float jitter_round(struct jitter *jitter, double exact)
{
    float rounded = (float)exact;
    if (!jitter->variant)
        return rounded;
    float offset = jitter_offset(jitter);
    if (rounded == 0 || (fabsf(rounded) < FLT_MIN && offset > 0))
        return copysignf(0, offset);
    return rounded == exact ? rounded : (float)(exact * (1 + offset * ROUNDING_ERROR));
}

/* Sums that come out round, such as x - frc(x), stay exact. */
static bool is_round(double sum)
{
    return sum * 256 == floor(sum * 256);
}

float jitter_regroup(struct jitter *jitter, float sum, float largest_term)
{
    return is_round(sum) ? sum : jitter_approximate(jitter, sum, largest_term * ULP);
}

float jitter_sum(struct jitter *jitter, float a, float b)
{
    double sum = (double)a + b;
    if (!jitter_is_harsh(jitter) || a == 0 || b == 0 || is_round(sum))
        return jitter_round(jitter, sum);
    double error = fmaxf(fabsf(a), fabsf(b)) * ROUNDING_ERROR;
    bool may_cancel = fabs(sum) < error;
    return may_cancel && jitter_coin(jitter) ? 0 : jitter_approximate(jitter, sum, error / 2);
}

float jitter_approximate(struct jitter *jitter, double value, double error)
{
    float offset = jitter_offset(jitter);
    /* Hardware may also hit the value, and so reach something unspecified that any error would avoid. */
    if (jitter_is_harsh(jitter) && jitter->variant % 5 == 0)
        offset = 0;
    return jitter_flush(jitter, (float)(isfinite(value) && isfinite(error) ? value + offset * error : value));
}

float jitter_flush(struct jitter *jitter, float value)
{
    return value != 0 && fabsf(value) < FLT_MIN && jitter_coin(jitter) ? 0 : value;
}

float jitter_unspecified(struct jitter *jitter, float usual)
{
    jitter->met_unspecified = true;
    /* No two are the same, so that they do not cancel. */
    if (jitter->stand_in != 0)
        return jitter->stand_in *= 0.97F;
    if (!jitter->variant)
        return usual;
    float offset = jitter_offset(jitter);
    float fraction = fmodf(64 * fabsf(offset), 1);
    return fraction < 0.2F ? 0 : copysignf(exp2f(15 * fraction - 9), offset);
}

float jitter_invalid(struct jitter *jitter)
{
    static const float outcomes[] = {NAN, 0, INFINITY, -INFINITY};
    if (jitter_is_harsh(jitter) && jitter->variant % 3 == 0)
        return jitter_unspecified(jitter, NAN);
    uint32_t choice = jitter_coin(jitter);
    return outcomes[2 * choice + jitter_coin(jitter)];
}
