/* The inputs and outputs of the generated code, and the names and locations by which two stages find each other. */
#pragma once

#include "lower/lowering.h"

/* `direction` is IR_INPUT or IR_OUTPUT. `name` is a string literal, since reflection keeps it. */
ir_value add_port(struct lowering *lowering, enum ir_op direction, struct port port, const char *name,
                  uint32_t location);
/* Makes a built-in a port, so that it appears in reflection. */
ir_value add_builtin_output(struct lowering *lowering, enum ir_builtin builtin, struct port port);
/* `port` says what the varying holds. Its name, interpolation and fixed location follow from that. */
ir_value add_varying(struct lowering *lowering, enum ir_op direction, struct port port);

const char *attribute_name(uint32_t semantic);

static ALWAYS_INLINE struct declared holding(uint32_t semantic, uint32_t mask)
{
    const uint8_t byte = (uint8_t)semantic;
    return (struct declared){{byte, byte, byte, byte}, (uint8_t)mask, false};
}

static inline bool is_packed(const struct declared *contents)
{
    uint32_t all = 0;
    memcpy(&all, contents->semantics, sizeof all);
    return all != contents->semantics[0] * 0x01010101U;
}

/* The channels that hold `semantic`, declared or not. */
static inline uint32_t channels_of(const struct declared *contents, uint32_t semantic)
{
    if (LIKELY(!is_packed(contents)))
        return contents->semantics[0] == semantic ? MASK_ALL : 0;
    uint32_t mask = 0;
    UNROLLED
    for (uint32_t lane = 0; lane < 4; lane++)
        mask |= (uint32_t)(contents->semantics[lane] == semantic) << lane;
    return mask;
}

static inline struct ir_symbol *port_symbol(const struct lowering *lowering, const struct port *port)
{
    return ir_symbol_of(&lowering->ir, ir_node_of(&lowering->ir, port->leaf));
}

/* After pruning. */
static inline bool port_is_used(const struct lowering *lowering, const struct port *port)
{
    return ir_node_of(&lowering->ir, port->leaf)->usage != 0;
}

/* For a pair: numbers the varyings that the pixel shader reads from zero. */
void number_varyings(struct lowering *pixel);
/* Warns of varyings that a device need not take, or that may not link. */
void check_varyings(struct lowering *lowering);
