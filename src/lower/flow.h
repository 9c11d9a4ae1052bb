/* Opens and closes branches and loops, and keeps aL. */
#pragma once

#include "lower/lowering.h"

/* A bool from source `index`: a b# or one channel of p0, either of which may be negated. */
ir_value read_condition(struct lowering *lowering, const struct instruction *instruction, uint32_t index);

/* `diverges` if neighbouring pixels may differ on whether they are inside. */
void open_block(struct lowering *lowering, enum ir_action action, ir_value value, bool diverges);
void close_block(struct lowering *lowering, enum ir_action action);

/* On the condition in source `index`. */
void open_if(struct lowering *lowering, const struct instruction *instruction, uint32_t index);
void open_rep(struct lowering *lowering, const struct instruction *instruction);
void open_loop(struct lowering *lowering, const struct instruction *instruction);

/* The index of the subroutine's first instruction. */
uint32_t called_routine(struct lowering *lowering, const struct instruction *call);
