/* Lowers the instructions, one by one. */
#pragma once

#include "lower/lowering.h"

/* Each subroutine is lowered in the place of its call. */
void lower_main(struct lowering *lowering);
