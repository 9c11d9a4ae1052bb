/* Remembers the leaf of each register that has been used. */
#pragma once

#include "lower/lowering.h"

/* Where each file starts in lowering->usual_registers. What lies past its end is kept in rare_registers. */
extern const uint16_t first_register_slots[REGISTER_FILE_COUNT];

ir_value *rare_register_slot(struct lowering *lowering, enum register_file file, uint32_t index);

/* Where the register's leaf is kept. It holds IR_NONE until the register is used. */
static inline ir_value *register_slot(struct lowering *lowering, enum register_file file, uint32_t index)
{
    const uint32_t slot = first_register_slots[file] + index;
    return LIKELY(slot < lowering->cleared_registers) ? &lowering->usual_registers[slot]
                                                      : rare_register_slot(lowering, file, index);
}

/* IR_NONE if the register has not been used, or is not a usual one. */
static inline ir_value usual_register(const struct lowering *lowering, enum register_file file, uint32_t index)
{
    const uint32_t slot = first_register_slots[file] + index;
    return LIKELY(slot < lowering->cleared_registers) ? lowering->usual_registers[slot] : IR_NONE;
}
