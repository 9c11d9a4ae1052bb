/* Declares each type once. */
#include "spirv/writer.h"

INLINE_ACROSS_FILES uint32_t pointer_type(struct spirv_writer *writer, enum spv_storage storage, uint32_t type)
{
    if (type >= ID_TWO_FLOATS)
        return declare_type(writer, SPV_TYPE_POINTER, WORDS(storage, type));
    uint32_t *pointer = &writer->pointer_types[storage][type - ID_FIRST_TYPE];
    if (!*pointer)
        *pointer = declare_type(writer, SPV_TYPE_POINTER, WORDS(storage, type));
    return *pointer;
}

const struct sampler_types *sampler_types(struct spirv_writer *writer, const d3dsh_sampler *sampler)
{
    enum { NOT_ARRAYED = 0, SINGLE_SAMPLED = 0, USED_WITH_SAMPLER = 1, UNKNOWN_FORMAT = 0 };
    static const uint8_t dimensions[] = {
        [D3DSH_SAMPLER_2D] = SPV_DIM_2D, [D3DSH_SAMPLER_CUBE] = SPV_DIM_CUBE, [D3DSH_SAMPLER_VOLUME] = SPV_DIM_3D};
    struct sampler_types *types = &writer->sampler_types[sampler->type][sampler->compares];
    if (types->image)
        return types;
    types->image = declare_type(writer, SPV_TYPE_IMAGE,
                                WORDS(float_type(1), dimensions[sampler->type], sampler->compares, NOT_ARRAYED,
                                      SINGLE_SAMPLED, USED_WITH_SAMPLER, UNKNOWN_FORMAT));
    types->combined = declare_type(writer, SPV_TYPE_SAMPLED_IMAGE, WORDS(types->image));
    types->pointer = pointer_type(writer, SPV_STORAGE_UNIFORM_CONSTANT,
                                  ir_sampler_is_separate(sampler) ? types->image : types->combined);
    if (ir_sampler_is_separate(sampler) && !writer->state_type) {
        writer->state_type = declare_type(writer, SPV_TYPE_SAMPLER, NULL, 0);
        writer->state_pointer_type = pointer_type(writer, SPV_STORAGE_UNIFORM_CONSTANT, writer->state_type);
    }
    return types;
}

void declare_used_types(struct spirv_writer *writer)
{
    enum { FLOAT = ID_FIRST_TYPE + 2 * IR_FLOAT, INT = ID_FIRST_TYPE + 2 * IR_INT };
    enum { BOOL = ID_FIRST_TYPE + 2 * IR_BOOL, UINT = ID_FIRST_TYPE + 2 * IR_UINT };
    static const uint32_t declarations[][4] = {
        {3 << 16 | SPV_TYPE_FLOAT, FLOAT, 32},
        {4 << 16 | SPV_TYPE_VECTOR, FLOAT + 1, FLOAT, 4},
        {4 << 16 | SPV_TYPE_INT, INT, 32, 1},
        {4 << 16 | SPV_TYPE_VECTOR, INT + 1, INT, 4},
        {2 << 16 | SPV_TYPE_BOOL, BOOL},
        {4 << 16 | SPV_TYPE_VECTOR, BOOL + 1, BOOL, 4},
        {4 << 16 | SPV_TYPE_INT, UINT, 32, 0},
        {4 << 16 | SPV_TYPE_VECTOR, UINT + 1, UINT, 4},
        {4 << 16 | SPV_TYPE_VECTOR, ID_TWO_FLOATS, FLOAT, 2},
        {4 << 16 | SPV_TYPE_VECTOR, ID_THREE_FLOATS, FLOAT, 3},
        {4 << 16 | SPV_TYPE_VECTOR, ID_TWO_INTS, INT, 2},
        {2 << 16 | SPV_TYPE_VOID, ID_VOID},
        {3 << 16 | SPV_TYPE_FUNCTION, ID_MAIN_TYPE, ID_VOID},
    };
    bool *used = writer->used_types;
    UNROLLED
    for (uint32_t scalar = ID_FIRST_TYPE; scalar < ID_TWO_FLOATS; scalar += 2)
        used[scalar] |= used[scalar + 1];
    used[FLOAT] = used[FLOAT + 1] = used[ID_VOID] = used[ID_MAIN_TYPE] = true;
    start_section(writer, TYPES, sizeof declarations / sizeof(uint32_t));
    uint32_t *next = writer->sections[TYPES].next;
    UNROLLED
    for (size_t i = 0; i < COUNT_OF(declarations); i++) {
        memcpy(next, declarations[i], sizeof declarations[i]);
        next += used[declarations[i][1]] * (declarations[i][0] >> 16);
    }
    writer->sections[TYPES].next = next;
}
