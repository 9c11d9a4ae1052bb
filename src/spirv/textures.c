/* Writes the operations on textures. A coordinate may have lanes to spare, but a gradient may not. */
#include "spirv/lanes.h"

enum { LANE_OF_RED = 0, LANE_OF_REFERENCE = 2 };

static uint32_t load_sampler(struct spirv_writer *writer, const struct sampler_variables *sampler)
{
    if (!sampler->state)
        return compute(writer, SPV_LOAD, sampler->types->combined, WORDS(sampler->image));
    const uint32_t image = compute(writer, SPV_LOAD, sampler->types->image, WORDS(sampler->image));
    const uint32_t state = compute(writer, SPV_LOAD, writer->state_type, WORDS(sampler->state));
    return compute(writer, SPV_SAMPLED_IMAGE, sampler->types->combined, WORDS(image, state));
}

/* `image_operand` says what the operands after the coordinate are, if there are any. */
static uint32_t write_sample(struct spirv_writer *writer, const struct ir_node *node, uint32_t coordinate,
                             uint32_t image_operand)
{
    static const uint8_t ops[2][2] = {{SPV_SAMPLE_IMPLICIT_LOD, SPV_SAMPLE_EXPLICIT_LOD},
                                      {SPV_SAMPLE_DREF_IMPLICIT_LOD, SPV_SAMPLE_DREF_EXPLICIT_LOD}};
    const uint32_t compares = writer->ir->samplers[node->detail].compares;
    const bool is_explicit = image_operand == SPV_IMAGE_LOD || image_operand == SPV_IMAGE_GRAD;
    uint32_t words[6] = {0, coordinate};
    uint32_t count = 2;
    if (compares)
        words[count++] = pick_lanes(writer, IR_FLOAT, first_lane_of(coordinate, 4), ir_copies_of(LANE_OF_REFERENCE, 1));
    if (image_operand)
        words[count++] = image_operand;
    for (const ir_value *operand = node->operands + 1; *operand; operand++) {
        const uint32_t id = read_value(writer, *operand);
        words[count++] = image_operand == SPV_IMAGE_GRAD ? trimmed(writer, id, ir_lanes(*operand)) : id;
    }
    reserve_code(writer);
    words[0] = load_sampler(writer, &writer->samplers[node->detail]);
    return compute_some(writer, (enum spv_op)ops[compares][is_explicit], float_type(node->lanes), words, 6, count);
}

static NEVER_INLINE uint32_t write_gather(struct spirv_writer *writer, const struct ir_node *node, uint32_t coordinate)
{
    const uint32_t sampler = load_sampler(writer, &writer->samplers[node->detail]);
    const uint32_t red = int_constant(writer, LANE_OF_RED);
    return compute(writer, SPV_IMAGE_GATHER, float_type(4), WORDS(sampler, coordinate, red));
}

static NEVER_INLINE uint32_t write_texture_size(struct spirv_writer *writer, const struct ir_node *node, uint32_t level)
{
    const struct sampler_variables *sampler = &writer->samplers[node->detail];
    const uint32_t image = compute(writer, SPV_IMAGE, sampler->types->image, WORDS(load_sampler(writer, sampler)));
    const uint32_t size =
        compute(writer, SPV_IMAGE_QUERY_SIZE_LOD, fixed_type(writer, ID_TWO_INTS), WORDS(image, level));
    writer->queries_images = true;
    return padded(writer, IR_INT, size);
}

NEVER_INLINE uint32_t write_texture_operation(struct spirv_writer *writer, const struct ir_node *node)
{
    const uint32_t first = read_value(writer, node->operands[0]);
    reserve_code(writer);
    if (node->op == IR_GATHER)
        return write_gather(writer, node, first);
    if (node->op == IR_TEXTURE_SIZE)
        return write_texture_size(writer, node, first);
    const uint32_t image_operand = node->op == IR_SAMPLE_BIAS       ? SPV_IMAGE_BIAS
                                   : node->op == IR_SAMPLE_LEVEL    ? SPV_IMAGE_LOD
                                   : node->op == IR_SAMPLE_GRADIENT ? SPV_IMAGE_GRAD
                                                                    : 0;
    assert(image_operand || node->op == IR_SAMPLE);
    return write_sample(writer, node, first, image_operand);
}
