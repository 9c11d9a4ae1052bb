/* The intermediate form: a structured list of statements, each the root of an expression over flat nodes.
 *
 * Leaves may be used anywhere, and a variable stands for what it holds when the statement runs. Any other node
 * belongs to one statement, or to one leaf's initial value. Only variables ever change. */
#pragma once

#include <assert.h>
#include <stdbool.h>
#include <stdint.h>

#include "base/buffer.h"
#include "d3dsh/d3dsh.h"

enum ir_shape {
    IR_LEAF,
    IR_LANEWISE,  /* each operand has the result's lanes */
    IR_REDUCTION, /* vectors of one length give one lane */
    IR_SCALARS,   /* each operand has one lane */
    IR_TEXTURE,   /* `detail` is the sampler, which decides the lanes */
};

enum ir_takes {
    IR_TAKES_NOTHING,
    IR_TAKES_FLOATS,
    IR_TAKES_INTS,
    IR_TAKES_BOOLS,
    IR_TAKES_NUMBERS, /* floats or ints */
    IR_TAKES_NOT_FLOATS,
    IR_TAKES_OWN_KIND, /* that of the result */
    IR_TAKES_CHOICE,   /* bools, and then floats */
};

enum ir_op {
#define OP(id, text, operands, takes, shape) IR_##id,
#include "ir/ops.def"
#undef OP
};

/* ir.c asserts that exactly the rows of the shape LEAF lie below this. */
enum { IR_LEAF_COUNT = IR_VARIABLE + 1 };
/* And that no row below this has more than two operands or reads a resource. */
enum { IR_SIMPLE_COUNT = IR_DOT + 1 };

/* A row of ops.def. */
struct ir_op_info {
    uint8_t operand_count;
    uint8_t takes; /* enum ir_takes */
    uint8_t shape; /* enum ir_shape */
};

extern const struct ir_op_info ir_ops[];

#define IR_SIGN_BIT 0x80000000U
#define IR_BITS_OF_ONE 0x3F800000U

enum ir_kind { IR_FLOAT, IR_INT, IR_BOOL, IR_UINT };
enum { IR_KIND_COUNT = IR_UINT + 1 };

/* A guarded factor counts as zero wherever the other one is zero, so that zero times infinity or NaN is zero. */
enum ir_guards { IR_GUARD_NONE, IR_GUARD_FIRST, IR_GUARD_BOTH };

/* ---- Values ------------------------------------------------------------------------------------------------ */

/* One to four lanes of a node, in any order, so that a swizzle costs no node. From the top, its bits hold the node's
 * index, two zeros, the number of lanes less one, and a swizzle of two bits a lane, in which lanes past the last repeat
 * it. Only the functions below and their tables know this. */
typedef uint32_t ir_value;

enum { IR_NONE = 0, IR_NODE_SHIFT = 12, IR_PATTERN_BITS = 10, IR_LANES_SHIFT = 8 };
enum { IR_PATTERN_MASK = (1 << IR_PATTERN_BITS) - 1 };

/* A pattern is a value without its node's index. */
#define IR_PATTERN(lanes, x, y, z, w) (((lanes)-1) << IR_LANES_SHIFT | (x) | (y) << 2 | (z) << 4 | (w) << 6)

/* These name the lanes of a mask, in order. */
extern const uint16_t ir_mask_patterns[16];
/* These name the first lanes, by their number. */
extern const uint16_t ir_whole_patterns[5];
/* The mask of the lanes that a swizzle names. */
extern const uint8_t ir_swizzle_masks[256];
/* By mask and swizzle: the pattern that keeps the lanes of the mask. */
extern const uint16_t ir_masked_patterns[16][256];
/* By a pair of places and a swizzle: the pair of lanes that the swizzle has there. See ir_source_pair. */
extern const uint8_t ir_picked_pairs[16][256];

static inline uint32_t ir_index(ir_value value)
{
    return value >> IR_NODE_SHIFT;
}

static inline uint32_t ir_lanes(ir_value value)
{
    return (value >> IR_LANES_SHIFT & 3) + 1;
}

/* The node's lane that is the value's lane `lane`. */
static inline uint32_t ir_source_lane(ir_value value, uint32_t lane)
{
    return value >> 2 * lane & 3;
}

static inline uint32_t ir_source_mask(ir_value value)
{
    return ir_swizzle_masks[value & 0xFF];
}

/* The node's lanes that are the value's lanes 0 and 1, or if `half` is 1 its lanes 2 and 3: first + 4 * second. */
static inline uint32_t ir_source_pair(ir_value value, uint32_t half)
{
    return value >> 4 * half & 15;
}

/* All of the node `index`, which has `lanes` lanes. */
static inline ir_value ir_whole(uint32_t index, uint32_t lanes)
{
    assert(lanes >= 1 && lanes <= 4);
    return index << IR_NODE_SHIFT | ir_whole_patterns[lanes];
}

/* Whether the value is all of a node that has `lanes` lanes, in order. */
static inline bool ir_is_whole(ir_value value, uint32_t lanes)
{
    return (value & IR_PATTERN_MASK) == ir_whole_patterns[lanes];
}

/* The lanes x, y, z and w of the node `index`. Those past the first `lanes` must repeat the last. */
static inline ir_value ir_lanes_of(uint32_t index, uint32_t lanes, uint32_t x, uint32_t y, uint32_t z, uint32_t w)
{
    return index << IR_NODE_SHIFT | (lanes - 1) << IR_LANES_SHIFT | (x + 4 * y + 16 * z + 64 * w);
}

/* The pattern of `lanes` copies of one lane. */
static inline ir_value ir_copies_of(uint32_t lane, uint32_t lanes)
{
    return (lanes - 1) << IR_LANES_SHIFT | lane * 0x55;
}

/* The value with its last lane repeated, up to four. */
static inline ir_value ir_all_four(ir_value value)
{
    return value | 3U << IR_LANES_SHIFT;
}

/* The lanes of `value` that `picker` names of its own node. */
static inline ir_value ir_swizzle(ir_value value, ir_value picker)
{
    const uint32_t swizzle = ir_picked_pairs[ir_source_pair(picker, 0)][value & 0xFF] +
                             16U * ir_picked_pairs[ir_source_pair(picker, 1)][value & 0xFF];
    return (value & ~(uint32_t)IR_PATTERN_MASK) | (picker & 3U << IR_LANES_SHIFT) | swizzle;
}

/* Four lanes of `value`. The swizzle has two bits for each, the first lowest. */
static inline ir_value ir_picked(ir_value value, uint32_t swizzle)
{
    return ir_swizzle(value, 3U << IR_LANES_SHIFT | swizzle);
}

/* The lanes of the value's node that a swizzle has at the places of `mask`, whichever lanes the value names. */
static inline ir_value ir_reswizzled(ir_value value, uint32_t swizzle, uint32_t mask)
{
    assert(mask < 16 && swizzle < 256);
    return (value & ~(uint32_t)IR_PATTERN_MASK) | ir_masked_patterns[mask][swizzle];
}

/* The lanes of `mask` of the value's node, whichever the value names. */
static inline ir_value ir_store_target(ir_value variable, uint32_t mask)
{
    return (variable & ~(uint32_t)IR_PATTERN_MASK) | ir_mask_patterns[mask];
}

/* `lane` is a single lane of the node of `value`, which has fewer than four. */
static inline ir_value ir_append_lane(ir_value value, ir_value lane)
{
    assert(ir_lanes(value) < 4 && ir_lanes(lane) == 1 && ir_index(lane) == ir_index(value));
    const uint32_t later_lanes = 0xFFU << 2 * ir_lanes(value) & 0xFF;
    return ((value & ~later_lanes) | (lane & later_lanes)) + (1U << IR_LANES_SHIFT);
}

/* The value's lanes whose places are in `mask`. */
static inline ir_value ir_masked(ir_value value, uint32_t mask)
{
    return ir_reswizzled(value, value & 0xFF, mask);
}

static inline ir_value ir_first_lanes(ir_value value, uint32_t lanes)
{
    return ir_masked(value, (1U << lanes) - 1);
}

/* `lanes` copies of one lane. */
static inline ir_value ir_splat(ir_value value, uint32_t lane, uint32_t lanes)
{
    return (value & ~(uint32_t)IR_PATTERN_MASK) | ir_copies_of(ir_source_lane(value, lane), lanes);
}

static inline ir_value ir_lane(ir_value value, uint32_t lane)
{
    return ir_splat(value, lane, 1);
}

static inline bool ir_is_splat(ir_value value)
{
    return !((value ^ value >> 2) & 0x3F);
}

/* One lane if all are the same, so that work on it is done once. */
static inline ir_value ir_without_copies(ir_value value)
{
    return ir_is_splat(value) ? value & ~(3U << IR_LANES_SHIFT) : value;
}

/* Gives the result of that work as many lanes as `original` has. */
static inline ir_value ir_widened(ir_value value, ir_value original)
{
    assert(ir_lanes(value) == 1 || ir_lanes(value) == ir_lanes(original));
    return value | (original & 3U << IR_LANES_SHIFT);
}

/* ---- Nodes and statements ---------------------------------------------------------------------------------- */

/* ir_node.usage is a mask of the lanes that are used, and above it a mask of those that feed the position. A node that
 * feeds it is precise: it is never fused with another, and a DOT is summed from x to w. */
enum { IR_USED_LANES = 0x0F, IR_PRECISE = 0xF0 };

/* ir_node.facts is a mask of the lanes that are known to be finite, and above it one of those known not to be zero. */
enum { IR_FINITE = 0x0F, IR_NONZERO = 0xF0 };

/* A mask of lanes times this names those lanes in both halves of a usage or of facts. */
enum { IR_BOTH_HALVES = 0x11 };

/* ir_node.hints keep a guarded product in the form that drivers recognise. A back end may ignore them. */
enum {
    IR_SAFE_LANES = 0x0F,  /* a mask: in these lanes a DOT's second operand is finite and not zero */
    IR_STAYS_WHOLE = 0x10, /* a MUL should not be regrouped with its user */
};

struct ir_node {
    uint8_t op;   /* enum ir_op */
    uint8_t kind; /* enum ir_kind */
    uint8_t lanes;
    uint8_t detail; /* see ops.def */
    uint8_t facts;
    union {
        uint8_t magnitude; /* the finite lanes are at most 2 to this power */
        uint8_t hints;     /* of a product with IR_GUARD_BOTH, which is never known to be finite */
    };
    /* Found by ir_prune. */
    uint8_t usage;
    bool shared; /* not a leaf, and used more than once */
    union {
        ir_value operands[4]; /* those that an operation does not take are IR_NONE */
        /* Of a leaf other than a constant. The lists are those of ir_module. */
        struct {
            uint32_t first_operand; /* see ops.def */
            ir_value link;          /* the next in its list */
            uint32_t address;       /* like the notes, for a back end */
            uint32_t symbol;
        };
    };
    uint32_t notes[2]; /* zero, until a back end keeps here what it has made of the node */
};

static_assert(sizeof(struct ir_node) == 8 << (IR_NODE_SHIFT - IR_PATTERN_BITS), "ir_node_in counts in eights");

/* &nodes[ir_index(value)], with one shift: the value's two zeros make its index the node's offset in eights. */
static inline struct ir_node *ir_node_in(struct ir_node *nodes, ir_value value)
{
    return (struct ir_node *)(void *)((char *)nodes + (size_t)(value >> IR_PATTERN_BITS) * 8);
}

static inline bool ir_is_leaf(const struct ir_node *node)
{
    return node->op < IR_LEAF_COUNT;
}

/* Whether the node computes its result from one or two operands alone. */
static inline bool ir_is_simple(const struct ir_node *node)
{
    return node->op < IR_SIMPLE_COUNT;
}

static inline enum ir_shape ir_shape_of(const struct ir_node *node)
{
    return (enum ir_shape)ir_ops[node->op].shape;
}

enum ir_action {
    IR_NOTHING, /* was pruned */
    IR_STORE,   /* `value` into the lanes of a variable that `target` names, in ascending order */
    IR_EXPORT,  /* `value` into the whole output `target`, once and outside all blocks */
    IR_IF,      /* `value` is a bool */
    IR_ELSE,
    IR_END_IF,
    IR_REPEAT, /* `value` times, an int that is not negative and is read once */
    IR_END_REPEAT,
    IR_BREAK_IF,
    IR_DISCARD_IF,
};

static inline bool ir_has_target(enum ir_action action)
{
    return action == IR_STORE || action == IR_EXPORT;
}

static inline bool ir_opens_block(enum ir_action action)
{
    return action == IR_IF || action == IR_ELSE || action == IR_REPEAT;
}

static inline bool ir_closes_block(enum ir_action action)
{
    return action == IR_ELSE || action == IR_END_IF || action == IR_END_REPEAT;
}

#define IR_NO_ORIGIN UINT32_MAX

struct ir_statement {
    uint8_t action; /* enum ir_action */
    bool has_shared_nodes;
    union {
        ir_value target;
        /* Set by ir_prune for actions without a target: bit n is clear if variable n is not read again. */
        uint32_t live_variables;
    };
    ir_value value;
    uint32_t origin; /* the source instruction's index, for annotations */
};

/* ---- The interface ----------------------------------------------------------------------------------------- */

#define IR_NO_NUMBER UINT32_MAX

/* Stem and number make a safe identifier. */
struct ir_name {
    const char *stem;
    uint32_t number;
};

enum ir_builtin {
    IR_BUILTIN_NONE,
    IR_BUILTIN_POSITION,
    IR_BUILTIN_POINT_SIZE,
    IR_BUILTIN_CLIP_DISTANCE, /* `location` is the plane */
    IR_BUILTIN_FRAG_COORD,
    IR_BUILTIN_FRONT_FACING,
    IR_BUILTIN_POINT_COORD,
    IR_BUILTIN_FRAG_DEPTH,
};

enum ir_interpolation { IR_SMOOTH, IR_CENTROID, IR_FLAT };

struct ir_symbol {
    struct ir_name name;
    const char *label; /* follows the name; may be NULL, or hold any bytes */
    ir_value leaf;
    /* Of inputs and outputs. */
    uint32_t location;
    uint8_t builtin;       /* enum ir_builtin */
    uint8_t interpolation; /* enum ir_interpolation */
};

enum { IR_MAX_FIELDS = 13, IR_MAX_BLOCKS = 3, IR_MAX_SAMPLERS = 16, IR_MAX_VARIABLES = 160, IR_MAX_DEPTH = 96 };

enum { IR_VECTOR_BYTES = 16 };

/* A member of a std140 block: one four-lane vector, or an array of them. */
struct ir_field {
    const char *name;
    uint32_t count; /* of elements, up to the last one in use */
    uint32_t offset;
    uint8_t kind; /* enum ir_kind */
    uint8_t block;
    bool is_array;
};

struct ir_block {
    const char *name;
    uint32_t size; /* 0 leaves the block out */
    uint32_t set;
    uint32_t binding;
};

/* What LOOKUP reads: an override, else the field's element, else zero. */
struct ir_table {
    const char *name;
    uint32_t field;
    uint32_t length;
    uint32_t override_count;
    const struct ir_override {
        uint32_t index;
        ir_value value; /* a LET of a four-lane constant */
    } * overrides;
    bool used;
};

/* A sampler that compares is 2D, takes the reference as the coordinate's third lane, and gives one lane. */
static inline uint32_t ir_sampler_dimensions(const d3dsh_sampler *sampler)
{
    return sampler->type == D3DSH_SAMPLER_2D ? 2 : 3;
}

/* Whether the image and the sampler's state have a binding each. All samplers of a module are alike in this. */
static inline bool ir_sampler_is_separate(const d3dsh_sampler *sampler)
{
    return sampler->sampler_binding != sampler->binding;
}

struct ir_product_counts {
    uint32_t of[2][4]; /* of MUL and of DOT, by the lanes of a factor less one */
};

static inline uint32_t *ir_count_for(struct ir_product_counts *counts, enum ir_op op, ir_value factor)
{
    return &counts->of[op == IR_DOT][ir_lanes(factor) - 1];
}

struct ir_module {
    struct arena *arena;
    d3dsh_stage stage;
    bool origin_upper_left; /* OpenGL: the fragment coordinate counts rows from the top of the window */
    bool preserves_inf_nan; /* the driver may not assume that all floats are finite */
    bool shows_names;       /* else an input needs no let to give it its register's name */
    bool lanes_are_colors;  /* they read better as rgba than as xyzw */

    struct ir_node *nodes; /* the first is a placeholder, so that IR_NONE names nothing */
    struct ir_statement *statements;
    struct ir_symbol *symbols;
    uint32_t node_count;
    uint32_t node_capacity;
    uint32_t statement_count;
    uint32_t statement_capacity;
    uint32_t symbol_count;
    uint32_t symbol_capacity;
    uint32_t origin; /* of the statements being built */
    uint32_t depth;
    uint32_t deepest; /* nesting of blocks */

    uint32_t variable_count;
    struct ir_product_counts guarded_products; /* that were built with IR_GUARD_BOTH */
    bool has_guards;                           /* whether any was */
    /* Each operation's leaves are a list, newest first, until pruning. A LET of a constant counts as IR_CONSTANT. */
    ir_value newest_leaves[IR_LEAF_COUNT];

    struct ir_block blocks[IR_MAX_BLOCKS];
    struct ir_table table;
    const char *sampler_labels[IR_MAX_SAMPLERS]; /* as in ir_symbol */

    /* Found by ir_prune. */
    ir_value used_leaves[IR_LEAF_COUNT];          /* the same lists, oldest first, of only the leaves in use */
    struct ir_product_counts precise_products[2]; /* by whether they have IR_GUARD_BOTH */
    uint32_t kept_statements;
    uint32_t used_fields; /* a bit for each, as for the samplers */
    uint32_t used_samplers;
    bool discards;

    /* These are large, and ir_init does not clear them. */
    struct ir_field fields[IR_MAX_FIELDS];
    d3dsh_sampler samplers[IR_MAX_SAMPLERS];
    uint32_t variables[IR_MAX_VARIABLES];    /* node indices */
    uint8_t initial_lanes[IR_MAX_VARIABLES]; /* found by ir_prune: the lanes whose initial value can be read */
};

static inline struct ir_node *ir_node_of(const struct ir_module *module, ir_value value)
{
    assert(ir_index(value) < module->node_count);
    return ir_node_in(module->nodes, value);
}

static inline struct ir_symbol *ir_symbol_of(const struct ir_module *module, const struct ir_node *leaf)
{
    assert(ir_is_leaf(leaf) && leaf->op != IR_CONSTANT && leaf->symbol < module->symbol_count);
    return &module->symbols[leaf->symbol];
}

static inline ir_value ir_next_used(const struct ir_module *module, ir_value leaf)
{
    return ir_node_of(module, leaf)->link;
}

static inline uint32_t ir_operand_count(const struct ir_node *node)
{
    return node->op == IR_COMPOSE ? node->lanes : ir_ops[node->op].operand_count;
}

static inline bool ir_has_initial_value(const struct ir_node *node)
{
    return node->op == IR_LET || node->op == IR_VARIABLE;
}

/* Whether a node is a constant, or names one. */
static inline bool ir_is_constant(const struct ir_node *node)
{
    return node->op == IR_CONSTANT || (node->op == IR_LET && node->detail);
}

/* That constant, or NULL. */
static inline const struct ir_node *ir_constant_of(const struct ir_module *module, const struct ir_node *node)
{
    if (!ir_is_constant(node))
        return NULL;
    return node->op == IR_LET ? ir_node_of(module, node->operands[0]) : node;
}

enum { IR_NAME_MAX = 96 };

/* Writes an identifier of fewer than IR_NAME_MAX characters, with no NUL and no two underscores in a row. */
char *ir_put_name(char *cursor, struct ir_name name, const char *label);

/* Its two parts. */
static inline char *ir_put_stem_and_number(char *cursor, struct ir_name name)
{
    cursor = put_short(cursor, name.stem);
    return name.number == IR_NO_NUMBER ? cursor : put_unsigned(cursor, name.number);
}

char *ir_put_label(char *cursor, const char *label);
