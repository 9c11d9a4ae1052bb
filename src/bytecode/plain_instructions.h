/* The fast path, for the instructions that make up nearly all of a shader: a destination and one to three sources,
 * of the usual files, with no index, predicate, shift or co-issue. It reports nothing. What it declines goes to
 * instruction_reader.c, which gives the same result for what it takes. */
#pragma once

#include "bytecode/instruction_reader.h"

/* Adds instructions as read_instruction_run does, but may stop early. */
const uint8_t *read_plain_instructions(struct instruction_reader *reader, const uint8_t *at, const uint8_t *stop,
                                       source_position position);
