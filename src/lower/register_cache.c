#include "lower/register_cache.h"

struct register_slots {
    ir_value temps[MAX_TEMPS], inputs[MAX_INPUTS], textures[MAX_TEXTURES], address, predicate, misc[2];
    ir_value raster_outs[3], color_outs[MAX_COLOR_OUTS], coord_outs[MAX_COORD_OUTS], outputs[MAX_OUTPUTS];
    ir_value targets[MAX_TARGETS], depth;
    ir_value consts[USUAL_CONSTS]; /* last, so that the higher ones fall past the end */
};

static_assert(sizeof(struct register_slots) == USUAL_REGISTERS * sizeof(ir_value), "lowering.h counts the slots");

#define SLOT(member) (offsetof(struct register_slots, member) / sizeof(ir_value))

/* clang-format off */
const uint16_t first_register_slots[REGISTER_FILE_COUNT] = {
    [REG_TEMP] = SLOT(temps), [REG_INPUT] = SLOT(inputs), [REG_TEXTURE] = SLOT(textures), [REG_ADDRESS] = SLOT(address),
    [REG_PREDICATE] = SLOT(predicate), [REG_MISC] = SLOT(misc), [REG_RASTER_OUT] = SLOT(raster_outs),
    [REG_COLOR_OUT] = SLOT(color_outs), [REG_COORD_OUT] = SLOT(coord_outs), [REG_OUTPUT] = SLOT(outputs),
    [REG_TARGET] = SLOT(targets), [REG_DEPTH] = SLOT(depth), [REG_CONST] = SLOT(consts),
    [REG_INTEGER] = USUAL_REGISTERS, [REG_BOOLEAN] = USUAL_REGISTERS,
    [REG_SAMPLER] = USUAL_REGISTERS, [REG_LOOP] = USUAL_REGISTERS, [REG_LABEL] = USUAL_REGISTERS,
};
/* clang-format on */

/* Past the usual ones, a file's slots are made when it is first used: enough for hardware's i# and b#, and later enough
 * for any register. */
NEVER_INLINE ir_value *rare_register_slot(struct lowering *lowering, enum register_file file, uint32_t index)
{
    enum { FEW = 16 };
    const uint32_t slot = first_register_slots[file] + index;
    if (slot < USUAL_REGISTERS) {
        ir_value *uncleared = &lowering->usual_registers[lowering->cleared_registers];
        memset(uncleared, 0, (USUAL_REGISTERS - lowering->cleared_registers) * sizeof *uncleared);
        lowering->cleared_registers = USUAL_REGISTERS;
        return &lowering->usual_registers[slot];
    }
    assert(index < MAX_CONSTS && (file == REG_CONST || file == REG_INTEGER || file == REG_BOOLEAN));
    const d3dsh_register_set set = file == REG_CONST     ? D3DSH_SET_FLOAT
                                   : file == REG_INTEGER ? D3DSH_SET_INTEGER
                                                         : D3DSH_SET_BOOLEAN;
    struct register_cache *cache = &lowering->rare_registers[set];
    if (UNLIKELY(index >= cache->count)) {
        const uint32_t count = index < FEW ? FEW : MAX_CONSTS;
        ir_value *leaves = ARENA_ZEROED(lowering->ir.arena, ir_value, count);
        if (cache->count)
            memcpy(leaves, cache->leaves, cache->count * sizeof *leaves);
        *cache = (struct register_cache){leaves, count};
    }
    return &cache->leaves[index];
}
