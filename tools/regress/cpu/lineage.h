/* Some of a driver's liberties reach across instructions. The jitters that take them note how each channel of each
 * temporary came about. */
#pragma once

#include "cpu/machine.h"

/* Chooses anew each lane of a swizzled source that could be anything. */
void site_vary_unspecified(const struct site *site, const struct operand *source, struct vec4 *value);
/* Of the channels that the instruction writes. */
void site_keep_lineages(const struct site *site, const struct lineage lineages[CHANNELS], uint32_t channels);

/* Moves one channel of the instruction's result as a driver may that rearranges the arithmetic which led to it. */
struct lineage rearrange(const struct site *site, uint32_t channel, float *result);
