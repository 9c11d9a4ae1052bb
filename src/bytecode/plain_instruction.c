#include "bytecode/plain_instruction.h"

/* The number of sources of each shape that can be plain, else 0. */
#define PLAIN_SOURCES(shape)                                                                                           \
    (((shape) == SHAPE_DST_SRC1) + 2 * ((shape) == SHAPE_DST_SRC2) + 3 * ((shape) == SHAPE_DST_SRC3))

const struct plain_form plain_forms[DENSE_OPCODES + OPCODE_COUNT] = {
#define OP(id, text, token, operands, vertex, pixel)                                                                   \
    [IS_DENSE(token) ? (token) : DENSE_OPCODES + OP_##                                                                 \
        id] = {PLAIN_SOURCES(SHAPE_##operands) ? (token) + ((1U + PLAIN_SOURCES(SHAPE_##operands)) << LENGTH_SHIFT)    \
                                               : ~(uint32_t)(token),                                                   \
               OP_##id, PLAIN_SOURCES(SHAPE_##operands)},
#include "program/opcodes.def"
#undef OP
};
