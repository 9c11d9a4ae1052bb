/* Finds reads of what was never written or declared, and outputs that were never written.
 * Like Direct3D 9's validation it follows the order of the text, so a write in any branch counts. */
#pragma once

#include "check/checker.h"

/* Such a shader has no dcl. Reads the whole program. */
bool is_directx_8_vertex_shader(const struct checker *checker);

void unset_init(struct checker *checker);

/* Makes the register of a dcl ready for use. */
void mark_declared(struct checker *checker, const struct instruction *instruction);
void assume_subroutines_ran(struct checker *checker);
void assume_all_written(struct checker *checker);
/* ps_1_4's phase marker loses the alpha of every r#. */
void forget_alpha(struct checker *checker);

COLD void report_unset(struct checker *checker, const struct instruction *instruction, const struct operand *operand,
                       uint32_t channels);
/* Reports a sampler that has no dcl, and returns the lanes that its coordinate needs. */
COLD uint32_t undeclared_sampler_lanes(struct checker *checker, const struct instruction *instruction);
/* An output may seem unwritten because of another error; `sound` says that there was none. */
void check_outputs(struct checker *checker, bool sound);

/* Every c# shares the entries of the first TRACKED_REGISTERS, which are always set. */
static inline uint16_t *unset_of(struct checker *checker, const struct operand *operand)
{
    return &checker->unset[operand->file][operand->index & (TRACKED_REGISTERS - 1)];
}

static inline void mark_set(struct checker *checker, const struct operand *operand, uint32_t mask)
{
    *unset_of(checker, operand) &= (uint16_t) ~(mask * IN_EACH_LANE);
}

static inline void check_is_set(struct checker *checker, const struct instruction *instruction,
                                const struct operand *operand, uint32_t channels)
{
    if (UNLIKELY(*unset_of(checker, operand) & channels))
        report_unset(checker, instruction, operand, channels);
}

/* Whether any channel is unset that `lanes` of a source take through its swizzle. */
static inline bool has_unset_lanes(struct checker *checker, const struct operand *source, uint32_t lanes)
{
    return *unset_of(checker, source) & swizzle_channels[source->swizzle] & lanes;
}

static inline void check_lanes_are_set(struct checker *checker, const struct instruction *instruction,
                                       const struct operand *source, uint32_t lanes)
{
    if (UNLIKELY(has_unset_lanes(checker, source, lanes)))
        report_unset(checker, instruction, source, channels_read(source->swizzle, lanes));
}
