#include "ir/prune.h"

#include <string.h>

#include "ir/build.h"

/* During the walk, a variable's usage is what later statements want of it. A mask of lanes times one of these weights
 * is the usage that marks those lanes as used, or as used and precise. */
enum { WEIGHT_PLAIN = 1, WEIGHT_PRECISE = IR_BOTH_HALVES };

struct walked_block {
    uint32_t end;       /* the statement that closes it */
    uint32_t kept;      /* how many statements had been kept at its end */
    uint8_t *elsewhere; /* each variable's usage along the path that is not being walked */
};

struct pruner {
    struct ir_module *ir;
    struct ir_node *nodes;
    uint32_t kept;
    uint32_t depth;
    uint32_t loop_depth;

    struct ir_statement *statement;   /* that is being marked */
    struct ir_statement on_entry;     /* stands for the initial values */
    uint8_t stored[IR_MAX_VARIABLES]; /* the lanes of the stores that were kept */
    struct walked_block *blocks;
};

static void mark_plainly(struct pruner *pruner, struct ir_node *node);
static void mark_precisely(struct pruner *pruner, struct ir_node *node);

/* IR_NONE marks the placeholder, which does no harm. */
static ALWAYS_INLINE void mark(struct pruner *pruner, ir_value value, uint32_t weight)
{
    struct ir_node *node = ir_node_in(pruner->nodes, value);
    if (ir_is_leaf(node))
        node->usage |= (uint8_t)(ir_source_mask(value) * weight);
    else if (weight == WEIGHT_PLAIN)
        mark_plainly(pruner, node);
    else
        mark_precisely(pruner, node);
}

/* Marks all but the first two operands. */
static NEVER_INLINE void mark_unusual(struct pruner *pruner, const struct ir_node *node, uint32_t weight)
{
    if (ir_shape_of(node) == IR_TEXTURE)
        pruner->ir->used_samplers |= 1U << node->detail;
    pruner->ir->table.used |= node->op == IR_LOOKUP;
    if (UNLIKELY(node->operands[3]))
        mark(pruner, node->operands[3], weight);
    mark(pruner, node->operands[2], weight);
}

static ALWAYS_INLINE void mark_operation(struct pruner *pruner, struct ir_node *node, uint32_t weight)
{
    node->usage = (uint8_t)weight;
    if (UNLIKELY(!ir_is_simple(node)))
        mark_unusual(pruner, node, weight);
    if (weight == WEIGHT_PRECISE && (node->op == IR_MUL || node->op == IR_DOT))
        ++*ir_count_for(&pruner->ir->precise_products[node->detail == IR_GUARD_BOTH], node->op, node->operands[0]);
    mark(pruner, node->operands[1], weight);
    mark(pruner, node->operands[0], weight);
}

static inline bool was_marked(struct pruner *pruner, struct ir_node *node)
{
    if (UNLIKELY(node->usage))
        node->shared = pruner->statement->has_shared_nodes = true;
    return node->usage;
}

static NEVER_INLINE void mark_plainly(struct pruner *pruner, struct ir_node *node)
{
    if (!was_marked(pruner, node))
        mark_operation(pruner, node, WEIGHT_PLAIN);
}

static NEVER_INLINE void mark_precisely(struct pruner *pruner, struct ir_node *node)
{
    if (!was_marked(pruner, node))
        mark_operation(pruner, node, WEIGHT_PRECISE);
}

static ALWAYS_INLINE void keep(struct pruner *pruner, struct ir_statement *statement, bool is_precise)
{
    struct ir_node *root = ir_node_in(pruner->nodes, statement->value);
    pruner->statement = statement;
    pruner->kept++;
    if (is_precise)
        mark(pruner, statement->value, WEIGHT_PRECISE);
    else if (ir_is_leaf(root))
        mark(pruner, statement->value, WEIGHT_PLAIN);
    else
        mark_operation(pruner, root, WEIGHT_PLAIN);
}

static struct ir_node *variable_at(const struct pruner *pruner, uint32_t index)
{
    return &pruner->nodes[pruner->ir->variables[index]];
}

static NEVER_INLINE void narrow_store(struct pruner *pruner, struct ir_statement *store, uint32_t wanted)
{
    uint32_t places = 0;
    for (uint32_t lane = 0; lane < ir_lanes(store->target); lane++)
        places |= (wanted >> ir_source_lane(store->target, lane) & 1) << lane;
    store->target = ir_masked(store->target, places);
    store->value = ir_narrow(pruner->ir, ir_masked(store->value, places));
    pruner->nodes = pruner->ir->nodes;
}

static ALWAYS_INLINE void prune_store(struct pruner *pruner, struct ir_statement *store)
{
    struct ir_node *variable = ir_node_in(pruner->nodes, store->target);
    const uint32_t written = ir_source_mask(store->target);
    const uint32_t wanted = variable->usage & written * IR_BOTH_HALVES;
    if (UNLIKELY(!wanted)) {
        store->action = IR_NOTHING;
        return;
    }
    pruner->stored[variable->detail] |= (uint8_t)wanted;
    if (!pruner->loop_depth)
        variable->usage ^= (uint8_t)wanted;
    if (UNLIKELY((wanted & IR_USED_LANES) != written))
        narrow_store(pruner, store, wanted);
    keep(pruner, store, UNLIKELY(wanted & IR_PRECISE));
}

static inline void keep_export(struct pruner *pruner, struct ir_statement *statement)
{
    struct ir_node *output = ir_node_in(pruner->nodes, statement->target);
    output->usage = IR_USED_LANES;
    keep(pruner, statement, ir_symbol_of(pruner->ir, output)->builtin == IR_BUILTIN_POSITION);
}

static void want_variables(struct pruner *pruner, ir_value value, uint32_t weight)
{
    struct ir_node *node = ir_node_in(pruner->nodes, value);
    if (node->op == IR_VARIABLE)
        node->usage |= (uint8_t)(ir_source_mask(value) * weight);
    for (uint32_t i = 0; !ir_is_leaf(node) && i < 4 && node->operands[i]; i++)
        want_variables(pruner, node->operands[i], weight);
}

/* Any pass may be followed by another, so all that an outermost loop reads is wanted throughout it. */
static void want_loop(struct pruner *pruner, uint32_t end)
{
    const struct ir_statement *statements = pruner->ir->statements;
    uint32_t weight = WEIGHT_PLAIN;
    uint32_t start = end;
    for (uint32_t depth = 1; depth;) {
        const struct ir_statement *statement = &statements[--start];
        depth += (uint32_t)((statement->action == IR_END_REPEAT) - (statement->action == IR_REPEAT));
        if (statement->action == IR_STORE && (ir_node_in(pruner->nodes, statement->target)->usage & IR_PRECISE))
            weight = WEIGHT_PRECISE;
    }
    for (uint32_t i = start + 1; i < end; i++)
        want_variables(pruner, statements[i].value, weight);
}

static void enter_block(struct pruner *pruner, uint32_t end)
{
    struct ir_module *ir = pruner->ir;
    assert(pruner->depth < ir->deepest);
    struct walked_block *block = &pruner->blocks[pruner->depth++];
    if (ir->statements[end].action == IR_END_REPEAT && !pruner->loop_depth++)
        want_loop(pruner, end);
    if (!block->elsewhere)
        block->elsewhere = arena_alloc(ir->arena, ir->variable_count);
    block->end = end;
    block->kept = pruner->kept;
    for (uint32_t i = 0; i < ir->variable_count; i++)
        block->elsewhere[i] = variable_at(pruner, i)->usage;
}

static void switch_arms(struct pruner *pruner, uint32_t middle)
{
    const struct walked_block *block = &pruner->blocks[pruner->depth - 1];
    for (uint32_t i = 0; i < pruner->ir->variable_count; i++) {
        struct ir_node *variable = variable_at(pruner, i);
        const uint8_t in_else = variable->usage;
        variable->usage = block->elsewhere[i];
        block->elsewhere[i] = in_else;
    }
    if (block->kept == pruner->kept)
        pruner->ir->statements[middle].action = IR_NOTHING;
}

static void leave_block(struct pruner *pruner, struct ir_statement *head)
{
    const struct walked_block *block = &pruner->blocks[--pruner->depth];
    pruner->loop_depth -= head->action == IR_REPEAT;
    for (uint32_t i = 0; i < pruner->ir->variable_count; i++)
        variable_at(pruner, i)->usage |= block->elsewhere[i];
    if (block->kept != pruner->kept) {
        keep(pruner, head, false);
        return;
    }
    head->action = IR_NOTHING;
    pruner->ir->statements[block->end].action = IR_NOTHING;
}

static uint32_t live_variables(const struct pruner *pruner)
{
    uint32_t live = 0;
    for (uint32_t i = 0; i < pruner->ir->variable_count && i < 32; i++)
        live |= (uint32_t)(variable_at(pruner, i)->usage != 0) << i;
    return live;
}

static NEVER_INLINE void prune_control(struct pruner *pruner, uint32_t index)
{
    struct ir_module *ir = pruner->ir;
    struct ir_statement *statement = &ir->statements[index];
    switch ((enum ir_action)statement->action) {
    case IR_END_IF:
    case IR_END_REPEAT:
        enter_block(pruner, index);
        break;
    case IR_ELSE:
        switch_arms(pruner, index);
        break;
    case IR_IF:
    case IR_REPEAT:
        leave_block(pruner, statement);
        break;
    case IR_BREAK_IF:
    case IR_DISCARD_IF:
        ir->discards |= statement->action == IR_DISCARD_IF;
        keep(pruner, statement, false);
        break;
    case IR_STORE:
    case IR_EXPORT:
    case IR_NOTHING:
        return;
    }
    statement->live_variables = live_variables(pruner);
}

static inline void use_elements(struct ir_module *ir, uint32_t index, uint32_t count)
{
    struct ir_field *field = &ir->fields[index];
    field->count = field->count > count ? field->count : count;
    ir->used_fields |= 1U << index;
}

/* Returns the first of an operation's leaves that are in use, and links the others to it. */
static ALWAYS_INLINE ir_value link_used(struct pruner *pruner, enum ir_op op)
{
    struct ir_module *ir = pruner->ir;
    ir_value first = IR_NONE;
    for (ir_value value = ir->newest_leaves[op]; value;) {
        struct ir_node *leaf = ir_node_of(ir, value);
        const ir_value earlier = leaf->link;
        const uint32_t lanes = leaf->usage & IR_USED_LANES;
        if (lanes && op == IR_UNIFORM)
            use_elements(ir, leaf->detail, leaf->operands[0] + 1);
        if (lanes && (op == IR_LET || op == IR_VARIABLE))
            mark(pruner, ir_masked(leaf->operands[0], lanes), leaf->usage & IR_PRECISE ? WEIGHT_PRECISE : WEIGHT_PLAIN);
        if (op == IR_VARIABLE) {
            ir->initial_lanes[leaf->detail] = (uint8_t)lanes;
            leaf->usage |= pruner->stored[leaf->detail];
        }
        leaf->link = first;
        first = leaf->usage ? value : first;
        value = earlier;
    }
    return first;
}

/* An initial value reads no variable and only earlier lets, so this order meets each leaf after all its users. */
static void mark_leaves(struct pruner *pruner)
{
    struct ir_module *ir = pruner->ir;
    pruner->statement = &pruner->on_entry;
    if (ir->table.used) {
        use_elements(ir, ir->table.field, ir->table.length);
        for (uint32_t i = 0; i < ir->table.override_count; i++)
            mark(pruner, ir->table.overrides[i].value, WEIGHT_PLAIN);
    }
    UNROLLED
    for (uint32_t i = 1; i <= IR_LEAF_COUNT; i++)
        ir->used_leaves[IR_LEAF_COUNT - i] = link_used(pruner, (enum ir_op)(IR_LEAF_COUNT - i));
}

void ir_prune(struct ir_module *ir)
{
    struct pruner pruner = {
        .ir = ir, .nodes = ir->nodes, .blocks = ARENA_ZEROED(ir->arena, struct walked_block, ir->deepest)};
    struct ir_statement *const first = ir->statements;
    for (struct ir_statement *statement = first + ir->statement_count; statement != first;) {
        if (LIKELY((--statement)->action == IR_STORE))
            prune_store(&pruner, statement);
        else if (statement->action == IR_EXPORT)
            keep_export(&pruner, statement);
        else
            prune_control(&pruner, (uint32_t)(statement - first));
    }
    mark_leaves(&pruner);
    ir->kept_statements = pruner.kept;
}
