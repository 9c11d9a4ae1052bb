/* The registers c#, i# and b#: uniforms, the defs that hide them, and relative addressing. */
#pragma once

#include "lower/lowering.h"

void define_constant(struct lowering *lowering, const struct instruction *def);
/* Registers that no def hides. */
ir_value make_float_constant(struct lowering *lowering, uint32_t index);
ir_value make_integer_constant(struct lowering *lowering, uint32_t index);
ir_value make_boolean_constant(struct lowering *lowering, uint32_t index);

ir_value index_constants(struct lowering *lowering, const struct instruction *instruction, ir_value index,
                         int32_t offset);

/* Completes the table that index_constants reads. */
void finish_constants(struct lowering *lowering);
/* Adds the constant table's names to the registers. */
void label_constants(struct lowering *lowering);
