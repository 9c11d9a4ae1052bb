/* Gives each register its leaf in the IR, on first use. */
#pragma once

#include "lower/register_cache.h"

/* The part of register_value that is not inline. */
ir_value make_register(struct lowering *lowering, enum register_file file, uint32_t index);

/* Four lanes in order, except that b#, oFog, oPts and oDepth have one. */
static inline ir_value register_value(struct lowering *lowering, enum register_file file, uint32_t index)
{
    const ir_value known = usual_register(lowering, file, index);
    return LIKELY(known) ? known : make_register(lowering, file, index);
}

/* Four floats that hold a value from one statement to the next. */
ir_value scratch_variable(struct lowering *lowering);

/* What a varying holds where the vertex shader leaves it unwritten. */
ir_value default_channels(const uint8_t semantics[4]);
