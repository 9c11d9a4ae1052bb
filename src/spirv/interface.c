/* Declares what the host and the other stage see: blocks, samplers, inputs, outputs and the entry point. */
#include "spirv/writer.h"

/* One word of a string. */
#define LETTERS(a, b, c, d) ((uint32_t)(a) | (uint32_t)(b) << 8 | (uint32_t)(c) << 16 | (uint32_t)(d) << 24)

static void decorate(struct spirv_writer *writer, uint32_t id, enum spv_decoration decoration, uint32_t value)
{
    emit(writer, DECORATIONS, SPV_DECORATE, WORDS(id, decoration, value));
}

static void flag_with(struct spirv_writer *writer, uint32_t id, enum spv_decoration decoration)
{
    emit(writer, DECORATIONS, SPV_DECORATE, WORDS(id, decoration));
}

static uint32_t declare_variable(struct spirv_writer *writer, enum spv_storage storage, uint32_t pointer)
{
    const uint32_t id = writer->next_id++;
    emit(writer, GLOBALS, SPV_VARIABLE, WORDS(pointer, id, storage));
    return id;
}

static uint32_t declare_plain(struct spirv_writer *writer, enum spv_storage storage, uint32_t type)
{
    return declare_variable(writer, storage, pointer_type(writer, storage, type));
}

static uint32_t decorate_binding(struct spirv_writer *writer, uint32_t variable, uint32_t set, uint32_t binding)
{
    decorate(writer, variable, SPV_DESCRIPTOR_SET, set);
    decorate(writer, variable, SPV_BINDING, binding);
    return variable;
}

/* Never shared: each use has its own decorations. */
static uint32_t declare_array(struct spirv_writer *writer, uint32_t element, uint32_t count)
{
    return declare_type(writer, SPV_TYPE_ARRAY, WORDS(element, index_constant(writer, count)));
}

static void declare_block(struct spirv_writer *writer, uint32_t index)
{
    const struct ir_block *block = &writer->ir->blocks[index];
    uint32_t structure[1 + IR_MAX_FIELDS] = {writer->next_id++};
    const uint32_t variable = writer->next_id++;
    uint32_t count = 0;
    for (uint32_t used = writer->ir->used_fields; used; used &= used - 1) {
        const uint32_t i = lowest_bit(used);
        const struct ir_field *field = &writer->ir->fields[i];
        if (field->block != index)
            continue;
        uint32_t type = type_of(writer, field->kind, 4);
        const uint32_t pointer = pointer_type(writer, SPV_STORAGE_UNIFORM, type);
        writer->fields[i] = (struct field_access){pointer, type, variable, index_constant(writer, count)};
        if (field->is_array) {
            type = declare_array(writer, type, field->count);
            decorate(writer, type, SPV_ARRAY_STRIDE, IR_VECTOR_BYTES);
        }
        emit(writer, DECORATIONS, SPV_MEMBER_DECORATE, WORDS(structure[0], count, SPV_OFFSET, field->offset));
        if (writer->debug_names)
            emit_with_text(writer, NAMES, SPV_MEMBER_NAME, WORDS(structure[0], count), field->name);
        structure[++count] = type;
    }
    emit(writer, GLOBALS, SPV_TYPE_STRUCT, structure, 1 + count);
    flag_with(writer, structure[0], SPV_BLOCK);
    name_text(writer, structure[0], block->name);
    const uint32_t pointer = pointer_type(writer, SPV_STORAGE_UNIFORM, structure[0]);
    emit(writer, GLOBALS, SPV_VARIABLE, WORDS(pointer, variable, SPV_STORAGE_UNIFORM));
    decorate_binding(writer, variable, block->set, block->binding);
}

static void declare_indices(struct spirv_writer *writer)
{
    const struct ir_module *ir = writer->ir;
    for (ir_value value = ir->used_leaves[IR_UNIFORM]; value; value = ir_next_used(ir, value)) {
        struct ir_node *leaf = ir_node_of(ir, value);
        if (ir->fields[leaf->detail].is_array)
            leaf->address = index_constant(writer, leaf->operands[0]);
    }
}

static void declare_sampler(struct spirv_writer *writer, const d3dsh_sampler *sampler)
{
    const enum spv_storage storage = SPV_STORAGE_UNIFORM_CONSTANT;
    struct sampler_variables *variables = &writer->samplers[sampler->reg];
    variables->types = sampler_types(writer, sampler);
    variables->state = 0;
    variables->image = declare_variable(writer, storage, variables->types->pointer);
    name_text(writer, decorate_binding(writer, variables->image, sampler->set, sampler->binding), sampler->name);
    if (ir_sampler_is_separate(sampler)) {
        variables->state = declare_variable(writer, storage, writer->state_pointer_type);
        decorate_binding(writer, variables->state, sampler->set, sampler->sampler_binding);
    }
}

static ALWAYS_INLINE uint32_t declare_port(struct spirv_writer *writer, enum spv_storage storage,
                                           const struct ir_symbol *symbol, const struct ir_node *leaf)
{
    static const uint8_t built_ins[] = {
        [IR_BUILTIN_POSITION] = SPV_POSITION,       [IR_BUILTIN_POINT_SIZE] = SPV_POINT_SIZE,
        [IR_BUILTIN_FRAG_COORD] = SPV_FRAG_COORD,   [IR_BUILTIN_FRONT_FACING] = SPV_FRONT_FACING,
        [IR_BUILTIN_POINT_COORD] = SPV_POINT_COORD, [IR_BUILTIN_FRAG_DEPTH] = SPV_FRAG_DEPTH,
    };
    const uint32_t id = declare_plain(writer, storage, port_type(writer, leaf));
    if (symbol->builtin) {
        decorate(writer, id, SPV_BUILT_IN, built_ins[symbol->builtin]);
        if (symbol->builtin == IR_BUILTIN_POSITION)
            flag_with(writer, id, SPV_INVARIANT);
        writer->writes_depth |= symbol->builtin == IR_BUILTIN_FRAG_DEPTH;
    } else {
        decorate(writer, id, SPV_LOCATION, symbol->location);
    }
    if (symbol->interpolation != IR_SMOOTH)
        flag_with(writer, id, symbol->interpolation == IR_FLAT ? SPV_FLAT : SPV_CENTROID);
    name_leaf(writer, id, leaf);
    return id;
}

static void declare_specialized(struct spirv_writer *writer, ir_value value, struct ir_node *leaf)
{
    const uint32_t type = type_of(writer, IR_INT, 1);
    const uint32_t id = note_result(leaf, value, writer->next_id++);
    emit(writer, GLOBALS, SPV_SPEC_CONSTANT, WORDS(type, id, leaf->operands[0]));
    decorate(writer, id, SPV_SPEC_ID, leaf->detail);
    name_leaf(writer, id, leaf);
}

static void declare_ports(struct spirv_writer *writer, enum ir_op direction, enum spv_storage storage)
{
    const struct ir_module *ir = writer->ir;
    uint32_t clip_planes = 0;
    for (ir_value value = ir->used_leaves[direction]; value; value = ir_next_used(ir, value)) {
        struct ir_node *leaf = ir_node_of(ir, value);
        const struct ir_symbol *symbol = ir_symbol_of(ir, leaf);
        if (symbol->builtin == IR_BUILTIN_CLIP_DISTANCE)
            clip_planes++;
        else
            writer->ports[writer->port_count++] = leaf->address = declare_port(writer, storage, symbol, leaf);
    }
    if (clip_planes) {
        const uint32_t type = declare_array(writer, float_type(1), clip_planes);
        writer->ports[writer->port_count++] = writer->clip_distances = declare_plain(writer, SPV_STORAGE_OUTPUT, type);
        decorate(writer, writer->clip_distances, SPV_BUILT_IN, SPV_CLIP_DISTANCE);
    }
}

void write_head(struct spirv_writer *writer)
{
    const bool is_pixel = writer->ir->stage == D3DSH_STAGE_PIXEL;
    emit(writer, HEAD, SPV_CAPABILITY, WORDS(SPV_CAPABILITY_SHADER));
    if (writer->clip_distances)
        emit(writer, HEAD, SPV_CAPABILITY, WORDS(SPV_CAPABILITY_CLIP_DISTANCE));
    if (writer->queries_images)
        emit(writer, HEAD, SPV_CAPABILITY, WORDS(SPV_CAPABILITY_IMAGE_QUERY));
    if (writer->ir->preserves_inf_nan) {
        emit(writer, HEAD, SPV_CAPABILITY, WORDS(SPV_CAPABILITY_INF_NAN_PRESERVE));
        emit_with_text(writer, HEAD, SPV_EXTENSION, NULL, 0, "SPV_KHR_float_controls");
    }
    emit(writer, HEAD, SPV_EXT_INST_IMPORT,
         WORDS(ID_STD_450, LETTERS('G', 'L', 'S', 'L'), LETTERS('.', 's', 't', 'd'), LETTERS('.', '4', '5', '0'), 0));
    emit(writer, HEAD, SPV_MEMORY_MODEL, WORDS(SPV_ADDRESSING_LOGICAL, SPV_MEMORY_GLSL450));
    const uint32_t entry[] = {is_pixel ? SPV_MODEL_FRAGMENT : SPV_MODEL_VERTEX, ID_MAIN, LETTERS('m', 'a', 'i', 'n'),
                              0};
    uint32_t *words = add_instruction(writer, HEAD, SPV_ENTRY_POINT, (uint32_t)COUNT_OF(entry) + writer->port_count);
    memcpy(words, entry, sizeof entry);
    memcpy(words + COUNT_OF(entry), writer->ports, writer->port_count * sizeof *words);
    if (is_pixel)
        emit(writer, HEAD, SPV_EXECUTION_MODE, WORDS(ID_MAIN, SPV_MODE_ORIGIN_UPPER_LEFT));
    if (writer->writes_depth)
        emit(writer, HEAD, SPV_EXECUTION_MODE, WORDS(ID_MAIN, SPV_MODE_DEPTH_REPLACING));
    if (writer->ir->preserves_inf_nan)
        emit(writer, HEAD, SPV_EXECUTION_MODE, WORDS(ID_MAIN, SPV_MODE_INF_NAN_PRESERVE, 32));
}

void declare_interface(struct spirv_writer *writer)
{
    const struct ir_module *ir = writer->ir;
    for (uint32_t i = 0; i < IR_MAX_BLOCKS; i++) {
        if (ir->blocks[i].size)
            declare_block(writer, i);
    }
    declare_indices(writer);
    for (uint32_t used = ir->used_samplers; used; used &= used - 1)
        declare_sampler(writer, &ir->samplers[lowest_bit(used)]);

    for (ir_value value = ir->used_leaves[IR_SPECIALIZED]; value; value = ir_next_used(ir, value))
        declare_specialized(writer, value, ir_node_of(ir, value));

    writer->ports = ARENA_ARRAY(ir->arena, uint32_t, ir->symbol_count);
    declare_ports(writer, IR_INPUT, SPV_STORAGE_INPUT);
    declare_ports(writer, IR_OUTPUT, SPV_STORAGE_OUTPUT);
}
