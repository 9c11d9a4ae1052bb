/* Moves variables to memory and back, where paths part and meet. */
#include "spirv/lanes.h"

static uint32_t memory_of(struct spirv_writer *writer, struct ir_node *variable)
{
    if (!variable->address) {
        const uint32_t type =
            pointer_type(writer, SPV_STORAGE_FUNCTION, type_of(writer, variable->kind, variable->lanes));
        variable->address = writer->next_id++;
        emit(writer, LOCALS, SPV_VARIABLE, WORDS(type, variable->address, SPV_STORAGE_FUNCTION));
        name_leaf(writer, variable->address, variable);
    }
    return variable->address;
}

void load_variable(struct spirv_writer *writer, struct ir_node *variable)
{
    const uint32_t pointer = memory_of(writer, variable);
    const uint32_t id = compute(writer, SPV_LOAD, type_of(writer, variable->kind, variable->lanes), WORDS(pointer));
    lane_source *lanes = writer->variables[variable->detail].lanes;
    for (uint32_t lane = 0; lane < variable->lanes; lane++)
        lanes[lane] = lanes[lane] ? lanes[lane] : first_lane_of(id, variable->lanes) + lane;
}

/* A lane that nothing uses, or that was never written, may hold anything. */
static void flush_variable(struct spirv_writer *writer, struct ir_node *variable)
{
    struct variable_state *state = &writer->variables[variable->detail];
    lane_source filler = 0;
    reserve_code(writer);
    for (uint32_t lane = 0; lane < variable->lanes; lane++) {
        if (!state->lanes[lane] && variable->address && (variable->usage >> lane & 1))
            load_variable(writer, variable);
        filler = filler ? filler : state->lanes[lane];
    }
    lane_source sources[4];
    for (uint32_t lane = 0; lane < 4; lane++) {
        /* A vector's own lane moves nothing. */
        const lane_source in_place = filler & SOURCE_IS_SCALAR ? filler : first_lane_of(id_of(filler), 4) + lane;
        filler = sources[lane] = state->lanes[lane] ? state->lanes[lane] : in_place;
    }
    const uint32_t whole = gather(writer, variable->kind, sources, variable->lanes);
    const uint32_t pointer = memory_of(writer, variable);
    emit(writer, CODE, SPV_STORE, WORDS(pointer, whole));
}

void flush_variables(struct spirv_writer *writer, uint32_t live)
{
    const struct ir_module *ir = writer->ir;
    for (uint32_t i = 0; i < ir->variable_count; i++) {
        if (writer->variables[i].dirty && (i >= 32 || (live >> i & 1)))
            flush_variable(writer, &ir->nodes[ir->variables[i]]);
        writer->variables[i].dirty = false;
    }
}

void forget_results(struct spirv_writer *writer, uint32_t loaded_count)
{
    for (uint32_t i = 0; i < writer->ir->variable_count; i++) {
        writer->variables[i] = (struct variable_state){0};
        note_result(&writer->nodes[writer->ir->variables[i]], IR_NONE, 0);
    }
    while (writer->loaded_count > loaded_count)
        note_result(ir_node_in(writer->nodes, writer->loaded[--writer->loaded_count]), IR_NONE, 0);
    memset(&writer->recent, 0, sizeof writer->recent);
}
