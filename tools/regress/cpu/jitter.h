/* Plays a different, equally correct GPU. Under a jitter, each result that had to be rounded moves a little, and each
 * thing that is left unspecified comes out another way. What is exact stays exact, so ties and zeros remain testable.
 * A pixel that changes much under a jitter cannot be held against any driver. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Variant 0 changes nothing. Variants 2n-1 and 2n make opposite choices, so one of the two crosses a near threshold. */
struct jitter {
    uint32_t variant;
    uint32_t state;
    float stand_in;       /* in variant 0: unless zero, about what each unspecified value is to be */
    bool met_unspecified; /* since this was last cleared */
};

enum { JITTER_GENTLE_VARIANTS = 4 };

/* A harsh variant moves results up to four times as far as a gentle one, and takes rarer liberties. */
static inline bool jitter_is_harsh(const struct jitter *jitter)
{
    return jitter->variant > JITTER_GENTLE_VARIANTS;
}

/* Some harsh variants also take the liberties that reach across instructions. */
static inline bool jitter_follows_lineage(const struct jitter *jitter)
{
    return jitter_is_harsh(jitter) && jitter->variant % 7 < 2;
}

/* Whether an unspecified value differs from the usual one. */
static inline bool jitter_varies_unspecified(const struct jitter *jitter)
{
    return jitter->variant || jitter->stand_in != 0;
}

/* Starts the run of choices that belongs to one place, such as an instruction in a pixel. */
static inline void jitter_seek(struct jitter *jitter, uint32_t place)
{
    jitter->state = place * 0x9E3779B1U + (jitter->variant + 1) / 2 * 0x7F4A7C15U;
}

/* The next choice of a variant other than 0. */
float jitter_next(struct jitter *jitter);

/* Of either sign, and between 0.5 and 1 in magnitude in a gentle variant; 0 in variant 0. */
static inline float jitter_offset(struct jitter *jitter)
{
    return jitter->variant ? jitter_next(jitter) : 0;
}

/* False in variant 0. */
static inline bool jitter_coin(struct jitter *jitter)
{
    return jitter_offset(jitter) > 0;
}

/* The float nearest to `exact`, moved if that is not `exact` itself. A zero takes either sign. */
float jitter_round(struct jitter *jitter, double exact);

/* Moves a sum of three terms or more as adding them in another order may. */
float jitter_regroup(struct jitter *jitter, float sum, float largest_term);

/* As jitter_round. Harsh variants also allow for a driver that groups a longer sum in another way. */
float jitter_sum(struct jitter *jitter, float a, float b);

/* For a function that hardware approximates: moves a finite `value` by up to `error`. */
float jitter_approximate(struct jitter *jitter, double value, double error);

/* Denormals may be flushed. */
float jitter_flush(struct jitter *jitter, float value);

/* The values are places in a variant's number, which counts in threes. */
enum liberty { LIBERTY_TO_TURN_NAN = 1, LIBERTY_TO_INTERPOLATE = 3 };

/* A compiler treats like instructions alike, so some variants take a liberty everywhere, and some nowhere. */
static inline bool jitter_takes(struct jitter *jitter, enum liberty liberty)
{
    uint32_t habit = jitter->variant / liberty % 3;
    return habit ? habit == 1 : jitter_coin(jitter);
}

/* Stands for a value that could be anything: `usual` in variant 0. */
float jitter_unspecified(struct jitter *jitter, float usual);

/* Stands for a result that has no mathematical meaning: NaN in variant 0. Neither GLSL nor Vulkan promises to make a
 * NaN. Drivers turn x - x into 0, regroup sums of infinities, and lose a NaN in their exp, log and pow. */
float jitter_invalid(struct jitter *jitter);
