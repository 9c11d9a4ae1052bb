#include "api/result.h"

#include <string.h>

#include "base/arena.h"
#include "bytecode/constant_table.h"
#include "bytecode/preshader.h"

struct packed_result {
    d3dsh_result result;
    d3dsh_allocator allocator;
    size_t size;
};

/* One walk serves twice: without memory it only adds up the size, and with memory it copies. */
struct packer {
    uint8_t *memory;
    size_t size;
};

const d3dsh_diagnostic out_of_memory_diagnostic = {
    .file = "d3dsh", .message = "out of memory", .source_line = "", .offset = D3DSH_NONE};

static const d3dsh_result out_of_memory = {OUT_OF_MEMORY_FIELDS};

d3dsh_result *result_out_of_memory(void)
{
    return (d3dsh_result *)&out_of_memory;
}

/* While measuring, returns the original for the walk to go on through. Other threads may be reading that, so the walk
 * stores only while it copies. */
static ALWAYS_INLINE void *pack_bytes(struct packer *packer, const void *bytes, size_t size)
{
    void *copy = packer->memory ? memcpy(packer->memory + packer->size, bytes, size) : (void *)bytes;
    packer->size += arena_align(size);
    return copy;
}

static ALWAYS_INLINE void *pack_array(struct packer *packer, const void *items, size_t size)
{
    return size ? pack_bytes(packer, items, size) : NULL;
}

static ALWAYS_INLINE void pack_string(struct packer *packer, const char **text)
{
    const char *copy = pack_bytes(packer, *text, strlen(*text) + 1);
    if (packer->memory)
        *text = copy;
}

/* Replaces the pointer `items` with one to a copy of its `count` items. */
#define PACK_ITEMS(packer, items, count)                                                                               \
    do {                                                                                                               \
        const void *copied = pack_array(packer, items, (count) * sizeof *(items));                                     \
        if ((packer)->memory)                                                                                          \
            (items) = copied;                                                                                          \
    } while (0)

/* Where a pool's bytes were, and where they are now. */
struct moved_pool {
    uintptr_t start;
    size_t size;
    const char *copy;
};

/* NULL unless the pool holds `place`. */
static inline const void *moved(struct moved_pool pool, const void *place)
{
    const uintptr_t offset = (uintptr_t)place - pool.start;
    return offset < pool.size ? pool.copy + offset : NULL;
}

static ALWAYS_INLINE void pack_pooled_string(struct packer *packer, struct moved_pool pool, const char **text)
{
    const char *copy = moved(pool, *text);
    if (!copy)
        pack_string(packer, text);
    else if (packer->memory)
        *text = copy;
}

static ALWAYS_INLINE const d3dsh_constant *pack_constants(struct packer *packer, const d3dsh_constant *originals,
                                                          uint32_t count, struct constant_pool given)
{
    enum { LARGEST_SHARE = 512 }; /* a pool that has more bytes for each constant holds mostly other things */
    if (!count)
        return NULL;
    d3dsh_constant *constants = pack_bytes(packer, originals, count * sizeof *constants);
    const size_t size = given.size / LARGEST_SHARE <= count ? given.size : 0;
    const struct moved_pool pool = {(uintptr_t)given.start, size, pack_array(packer, given.start, size)};
    for (d3dsh_constant *constant = constants; constant != constants + count; constant++) {
        pack_pooled_string(packer, pool, &constant->name);
        if (!is_table_type(constant->type))
            pack_pooled_string(packer, pool, &constant->type);
        if (!constant->defaults)
            continue;
        const uint32_t *defaults = moved(pool, constant->defaults);
        if (!defaults)
            PACK_ITEMS(packer, constant->defaults,
                       (size_t)constant->reg_count * (constant->set == D3DSH_SET_BOOLEAN ? 1 : 4));
        else if (packer->memory)
            constant->defaults = defaults;
    }
    return constants;
}

/* The names of versions, inputs, outputs, samplers, blocks and fields are string literals, and need no copy. */
static ALWAYS_INLINE const d3dsh_reflection *pack_reflection(struct packer *packer, const d3dsh_reflection *original,
                                                             const struct program *program)
{
    d3dsh_reflection *copy = pack_bytes(packer, original, sizeof *original);
    PACK_ITEMS(packer, copy->inputs, copy->input_count);
    PACK_ITEMS(packer, copy->outputs, copy->output_count);
    PACK_ITEMS(packer, copy->samplers, copy->sampler_count);
    PACK_ITEMS(packer, copy->definitions, copy->definition_count);
    PACK_ITEMS(packer, copy->blocks, copy->block_count);
    for (uint32_t i = 0; i < copy->block_count; i++)
        PACK_ITEMS(packer, ((d3dsh_block *)copy->blocks)[i].fields, copy->blocks[i].field_count);

    const d3dsh_constant *constants = pack_constants(packer, copy->constants, copy->constant_count, program->pool);
    const d3dsh_constant *inputs = program->preshader
                                       ? pack_constants(packer, copy->preshader_inputs, copy->preshader_input_count,
                                                        program->preshader->input_pool)
                                       : NULL;
    PACK_ITEMS(packer, copy->preshader_outputs, copy->preshader_output_count);
    if (packer->memory) {
        copy->constants = constants;
        copy->preshader_inputs = inputs;
    }
    return copy;
}

/* Inline, so that each of its two uses is compiled for its own job. */
static ALWAYS_INLINE void pack_contents(struct packer *packer, d3dsh_result *result, const struct program *program)
{
    if (result->reflection)
        result->reflection = pack_reflection(packer, result->reflection, program);
    if (result->reflection_json)
        pack_string(packer, &result->reflection_json);
    if (result->diagnostic_count)
        pack_string(packer, &result->log);
    else
        result->log = "";

    d3dsh_diagnostic *items = pack_array(packer, result->diagnostics, result->diagnostic_count * sizeof *items);
    for (uint32_t i = 0; i < result->diagnostic_count; i++) {
        pack_string(packer, &items[i].file);
        pack_string(packer, &items[i].message);
        pack_string(packer, &items[i].source_line);
    }
    result->diagnostics = items;

    const char **names = (const char **)pack_array(packer, result->shader_names, result->shader_count * sizeof *names);
    for (uint32_t i = 0; i < result->shader_count; i++)
        pack_string(packer, &names[i]);
    result->shader_names = names;
}

d3dsh_result *result_pack(const d3dsh_result *draft, const struct program *program, const struct pieces *code,
                          const d3dsh_allocator *allocator)
{
    const size_t code_offset = arena_align(sizeof(struct packed_result));
    const size_t rest_offset = code_offset + arena_align(code->size + 1);
    d3dsh_result measured = *draft;
    struct packer packer = {NULL, rest_offset};
    pack_contents(&packer, &measured, program);

    struct packed_result *packed = allocator->allocate(allocator->user, packer.size);
    if (!packed)
        return result_out_of_memory();
    *packed = (struct packed_result){*draft, *allocator, packer.size};
    packer = (struct packer){(uint8_t *)packed, rest_offset};
    pack_contents(&packer, &packed->result, program);
    packed->result.code = code->count ? pieces_join(code, packer.memory + code_offset) : NULL;
    packed->result.code_size = code->size;
    return &packed->result;
}

void d3dsh_result_free(d3dsh_result *result)
{
    if (!result || result == &out_of_memory)
        return;
    struct packed_result *packed = (struct packed_result *)result;
    packed->allocator.release(packed->allocator.user, packed, packed->size);
}
