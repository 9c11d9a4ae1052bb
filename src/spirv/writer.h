/* What the SPIR-V back end's files share: the sections of the module, and ways to add an instruction.
 *
 * A result is a scalar or has four lanes. A value of two or three lanes lies in the first of them, and drivers drop
 * the work for the others. That saves most shuffles, and lets values of all widths share types and functions. */
#pragma once

#include <string.h>

#include "ir/ir.h"
#include "spirv/numbers.h"

struct section {
    uint32_t *start;
    uint32_t *next;
    uint32_t *end;
};

/* In the order of the module. */
enum section_name { HEAD, NAMES, DECORATIONS, TYPES, GLOBALS, LOCALS, CODE, SECTION_COUNT };

/* These have fixed IDs, and the types that turn out to be used are declared at the end. */
enum {
    ID_STD_450 = 1,
    ID_FIRST_TYPE, /* a scalar and a vector for each kind */
    ID_TWO_FLOATS = ID_FIRST_TYPE + 2 * IR_KIND_COUNT,
    ID_THREE_FLOATS,
    ID_TWO_INTS,
    ID_VOID,
    ID_MAIN_TYPE,
    ID_PAST_TYPES,
    ID_MAIN = ID_PAST_TYPES,
    ID_ENTRY_BLOCK,
    FIRST_FREE_ID,
};

/* More words than the code gains between two calls of reserve_code. */
enum { CODE_ROOM = 256 };

/* One lane of a result: see lanes.h. */
typedef uint32_t lane_source;

/* An entry of a small cache, which forgets what collides. */
struct memo {
    uint32_t key;
    uint32_t id;
};

/* A store emits nothing: it notes where each lane now is. Memory is touched only where paths part or meet. */
struct variable_state {
    _Alignas(16) lane_source lanes[4]; /* 0 for a lane that is only in memory */
    bool dirty;
};

/* The IDs that it takes to read a field of a block. */
struct field_access {
    uint32_t pointer_type; /* of one vector, like the next */
    uint32_t type;
    uint32_t block;
    uint32_t member;
};

struct sampler_types {
    uint32_t image;
    uint32_t combined;
    uint32_t pointer; /* to the image if samplers are separate, else to the combination */
};

struct sampler_variables {
    const struct sampler_types *types;
    uint32_t image;
    uint32_t state; /* 0 unless the sampler is separate */
};

struct constant_table {
    struct known_constant *slots;
    uint32_t capacity;
};

enum { MEMO_SLOTS = 64, FEW_MEMO_SLOTS = 16 };

/* The results that hold only until paths meet. */
struct recent_results {
    struct memo picks[MEMO_SLOTS];          /* extractions and shuffles, by their operand and its lanes */
    struct memo zero_tests[FEW_MEMO_SLOTS]; /* by the ID that was compared with zero */
};

/* A form of product is a shape, and whether it is precise and guarded. See products.c. */
enum { PRODUCT_SHAPES = 5, PRODUCT_FORMS = 4 * PRODUCT_SHAPES };

struct spirv_writer {
    const struct ir_module *ir;
    struct ir_node *nodes;
    struct section sections[SECTION_COUNT];
    uint32_t *code_limit; /* CODE_ROOM words before the code's end */
    uint32_t next_id;
    uint32_t block; /* the label of the one being written */
    bool debug_names;

    bool used_types[ID_PAST_TYPES];
    uint32_t pointer_types[SPV_STORAGE_FUNCTION + 1][2 * IR_KIND_COUNT];
    struct sampler_types sampler_types[D3DSH_SAMPLER_VOLUME + 1][2]; /* by shape, and by whether it compares */
    uint32_t state_type;                                             /* of a separate sampler */
    uint32_t state_pointer_type;

    struct constant_table constants;
    struct memo vector_constants[FEW_MEMO_SLOTS]; /* those whose lanes differ, by their ir_value */
    uint32_t zeros[2];                            /* the float and its vector */
    uint32_t int_zero;

    ir_value *loaded; /* uniforms whose loads lie in blocks that are still open */
    uint32_t loaded_count;
    struct recent_results recent;

    uint32_t *ports; /* the variables that the entry point lists */
    uint32_t port_count;
    bool writes_depth;
    bool queries_images;
    uint32_t clip_distances;
    uint32_t table_function;
    uint32_t product_functions[PRODUCT_FORMS]; /* 0 while the form is spelled out */
    uint32_t called_products;                  /* a bit for each form */

    /* These are set only as far as they are used. */
    struct field_access fields[IR_MAX_FIELDS];
    struct sampler_variables samplers[IR_MAX_SAMPLERS];
    struct variable_state variables[IR_MAX_VARIABLES];
};

/* ---- sections.c -------------------------------------------------------------------------------------------- */

void start_section(struct spirv_writer *writer, enum section_name name, size_t words);
COLD void grow_section(struct spirv_writer *writer, struct section *section, uint32_t words);

/* Starts an instruction, and returns the place of its `count` operands. */
static inline uint32_t *add_instruction(struct spirv_writer *writer, enum section_name name, enum spv_op op,
                                        uint32_t count)
{
    struct section *section = &writer->sections[name];
    if (UNLIKELY(count >= (size_t)(section->end - section->next)))
        grow_section(writer, section, count + 1);
    uint32_t *words = section->next;
    section->next = words + count + 1;
    words[0] = (count + 1) << 16 | (uint32_t)op;
    return words + 1;
}

/* compute and compute_some do not check for room: call this before each statement and each operation. */
static inline void reserve_code(struct spirv_writer *writer)
{
    if (UNLIKELY(writer->sections[CODE].next > writer->code_limit))
        grow_section(writer, &writer->sections[CODE], CODE_ROOM);
}

#define WORDS(...)                                                                                                     \
    (const uint32_t[]){__VA_ARGS__}, (uint32_t)(sizeof((const uint32_t[]){__VA_ARGS__}) / sizeof(uint32_t))

static ALWAYS_INLINE void emit(struct spirv_writer *writer, enum section_name name, enum spv_op op,
                               const uint32_t *operands, uint32_t count)
{
    uint32_t *words = add_instruction(writer, name, op, count);
    UNROLLED
    for (uint32_t i = 0; i < count; i++)
        words[i] = operands[i];
}

/* An instruction in the code that has a result, with the first `count` of its `most` operands. Returns its ID.
 * Writing them all and stepping back is faster than a loop whose length varies. */
static ALWAYS_INLINE uint32_t compute_some(struct spirv_writer *writer, enum spv_op op, uint32_t type,
                                           const uint32_t *operands, uint32_t most, uint32_t count)
{
    struct section *code = &writer->sections[CODE];

    const uint32_t id = writer->next_id++;
    uint32_t *words = code->next;
    assert(count <= most && code->end - words >= 3 + (ptrdiff_t)most);
    code->next = words + 3 + count;
    words[0] = (3 + count) << 16 | (uint32_t)op;
    words[1] = type;
    words[2] = id;
    UNROLLED
    for (uint32_t i = 0; i < most; i++)
        words[3 + i] = operands[i];
    return id;
}

static ALWAYS_INLINE uint32_t compute(struct spirv_writer *writer, enum spv_op op, uint32_t type,
                                      const uint32_t *operands, uint32_t count)
{
    return compute_some(writer, op, type, operands, count, count);
}

/* Forbids a driver to fuse or regroup the result `id`, and returns it. */
uint32_t unfused(struct spirv_writer *writer, uint32_t id);

/* An instruction whose `operands` are followed by a string. */
void emit_with_text(struct spirv_writer *writer, enum section_name name, enum spv_op op, const uint32_t *operands,
                    uint32_t count, const char *text);
COLD void emit_name(struct spirv_writer *writer, uint32_t id, const char *text);
COLD void emit_leaf_name(struct spirv_writer *writer, uint32_t id, const struct ir_node *leaf);

static inline void name_text(struct spirv_writer *writer, uint32_t id, const char *text)
{
    if (writer->debug_names)
        emit_name(writer, id, text);
}

static inline void name_leaf(struct spirv_writer *writer, uint32_t id, const struct ir_node *leaf)
{
    if (writer->debug_names)
        emit_leaf_name(writer, id, leaf);
}

/* ---- types.c ----------------------------------------------------------------------------------------------- */

/* A type with these operands after its ID. SPIR-V allows no two that are equal, but for aggregates and pointers. */
static ALWAYS_INLINE uint32_t declare_type(struct spirv_writer *writer, enum spv_op op, const uint32_t *operands,
                                           uint32_t count)
{
    uint32_t *words = add_instruction(writer, GLOBALS, op, 1 + count);
    UNROLLED
    for (uint32_t i = 0; i < count; i++)
        words[1 + i] = operands[i];
    return words[0] = writer->next_id++;
}

/* Only a pointer to a scalar or vector type is remembered. */
uint32_t pointer_type(struct spirv_writer *writer, enum spv_storage storage, uint32_t type);
const struct sampler_types *sampler_types(struct spirv_writer *writer, const d3dsh_sampler *sampler);
void declare_used_types(struct spirv_writer *writer);

static inline uint32_t fixed_type(struct spirv_writer *writer, uint32_t id)
{
    writer->used_types[id] = true;
    return id;
}

/* Of a result that holds `lanes` lanes. */
static inline uint32_t type_of(struct spirv_writer *writer, uint32_t kind, uint32_t lanes)
{
    return fixed_type(writer, ID_FIRST_TYPE + 2 * kind + (lanes > 1));
}

/* The same for floats, whose types every module declares. */
static inline uint32_t float_type(uint32_t lanes)
{
    return ID_FIRST_TYPE + 2 * IR_FLOAT + (lanes > 1);
}

/* Of an input or output, which has exactly its lanes. */
static inline uint32_t port_type(struct spirv_writer *writer, const struct ir_node *leaf)
{
    assert(leaf->lanes != 3 && (leaf->lanes != 2 || leaf->kind == IR_FLOAT));
    return leaf->lanes == 2 ? fixed_type(writer, ID_TWO_FLOATS) : type_of(writer, leaf->kind, leaf->lanes);
}

/* ---- constants.c ------------------------------------------------------------------------------------------- */

void start_constants(struct spirv_writer *writer);
uint32_t int_constant(struct spirv_writer *writer, uint32_t number);
/* `lanes` copies of `bits`. */
uint32_t float_constant(struct spirv_writer *writer, uint32_t lanes, uint32_t bits);
/* The lanes that `value` names of a constant, or of a let of one. It notes the result in the leaf. */
uint32_t read_constant(struct spirv_writer *writer, ir_value value, struct ir_node *leaf);

/* For a number that, unless it is zero, is unlikely to be needed elsewhere. */
static inline uint32_t index_constant(struct spirv_writer *writer, uint32_t number)
{
    if (!number && writer->int_zero)
        return writer->int_zero;
    const uint32_t id = writer->next_id++;
    emit(writer, GLOBALS, SPV_CONSTANT, WORDS(type_of(writer, IR_INT, 1), id, number));
    writer->int_zero = number ? writer->int_zero : id;
    return id;
}

static inline uint32_t zero_of(struct spirv_writer *writer, uint32_t lanes)
{
    uint32_t *zero = &writer->zeros[lanes > 1];
    if (UNLIKELY(!*zero))
        *zero = float_constant(writer, lanes, 0);
    return *zero;
}

/* ---- interface.c ------------------------------------------------------------------------------------------- */

/* Declares the blocks, samplers, inputs and outputs. The `address` of an input or output becomes its variable, and that
 * of an element of a uniform array its index, as a constant. */
void declare_interface(struct spirv_writer *writer);
/* The capabilities and the entry point. Call it last, when the code's needs are known. */
void write_head(struct spirv_writer *writer);

/* ---- values.c ---------------------------------------------------------------------------------------------- */

uint32_t read_anew(struct spirv_writer *writer, ir_value value, struct ir_node *node);

/* A node's notes are a value and the ID that holds it. For a variable or a constant, that is the value last stored or
 * read. For any other node it is the whole, once that has been written or loaded. */
enum { NOTED_VALUE, NOTED_ID };

static inline uint32_t note_result(struct ir_node *node, ir_value value, uint32_t id)
{
    node->notes[NOTED_VALUE] = value;
    return node->notes[NOTED_ID] = id;
}

/* The ID of a result that holds these lanes, or 0 for IR_NONE. */
static ALWAYS_INLINE uint32_t read_value(struct spirv_writer *writer, ir_value value)
{
    struct ir_node *node = ir_node_in(writer->nodes, value);
    return node->notes[NOTED_VALUE] == value ? node->notes[NOTED_ID] : read_anew(writer, value, node);
}

/* Writes the stores from `first` on, and returns the first statement that is none, or `end`. */
const struct ir_statement *write_stores(struct spirv_writer *writer, const struct ir_statement *first,
                                        const struct ir_statement *end);
/* Any store, by a slower way. */
void store_lanes(struct spirv_writer *writer, ir_value target, ir_value value);

/* ---- variables.c ------------------------------------------------------------------------------------------- */

/* Gives a source to each lane of the variable that is only in memory. Its `address` is 0 until it needs memory. */
void load_variable(struct spirv_writer *writer, struct ir_node *variable);
/* Before paths part or meet: brings memory up to date. `live` is an ir_statement's live_variables. */
void flush_variables(struct spirv_writer *writer, uint32_t live);
/* After paths meet: drops the results that may not dominate what follows, which are the loads past `loaded_count`. */
void forget_results(struct spirv_writer *writer, uint32_t loaded_count);

/* ---- products.c -------------------------------------------------------------------------------------------- */

/* Of a DOT, or a MUL with guards. */
uint32_t write_product(struct spirv_writer *writer, const struct ir_node *node, uint32_t a, uint32_t b);
/* After main: the functions that it called. */
void write_product_functions(struct spirv_writer *writer);

/* ---- textures.c -------------------------------------------------------------------------------------------- */

/* Reads the operands too. */
uint32_t write_texture_operation(struct spirv_writer *writer, const struct ir_node *node);

/* ---- table.c ----------------------------------------------------------------------------------------------- */

uint32_t write_lookup(struct spirv_writer *writer, uint32_t type, uint32_t index);
void write_table_function(struct spirv_writer *writer);
