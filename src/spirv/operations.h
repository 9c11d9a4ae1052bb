/* Writes the instructions of each IR operation. */
#pragma once

#include "spirv/writer.h"

/* Of a node that ir_is_simple, from the IDs of its operands. `b` is 0 if it has only one. */
uint32_t write_simple_operation(struct spirv_writer *writer, const struct ir_node *node, uint32_t a, uint32_t b);
/* Of any other but a COMPOSE. Reads the operands too. */
uint32_t write_other_operation(struct spirv_writer *writer, const struct ir_node *node);
