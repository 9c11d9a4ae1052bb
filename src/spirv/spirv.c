/* Writes main as structured control flow, and joins the sections. */
#include "spirv/spirv.h"

#include "spirv/lanes.h"

enum { HEADER_WORDS = 5, CODE_WORDS_PER_STATEMENT = 16 };

/* An open selection or loop. */
struct construct {
    uint32_t merge;
    uint32_t loaded_count;
    size_t else_place; /* of an if: the word in the code that names its other arm */
    /* Of a loop. */
    uint32_t header;
    uint32_t latch;
    uint32_t passes;      /* how many are left */
    uint32_t next_passes; /* after this one */
    uint32_t outer_exit;
};

struct flow {
    struct construct *blocks;
    uint32_t depth;
    uint32_t loop_exit; /* the merge block of the innermost loop */
};

static void start_block(struct spirv_writer *writer, uint32_t label)
{
    emit(writer, CODE, SPV_LABEL, WORDS(label));
    writer->block = label;
}

static void fall_into(struct spirv_writer *writer, uint32_t label)
{
    emit(writer, CODE, SPV_BRANCH, WORDS(label));
    start_block(writer, label);
}

/* Starts the block that runs if `condition` holds, and returns the merge block. */
static uint32_t branch_if(struct spirv_writer *writer, uint32_t condition)
{
    const uint32_t taken = writer->next_id++;
    const uint32_t merge = writer->next_id++;
    emit(writer, CODE, SPV_SELECTION_MERGE, WORDS(merge, SPV_NO_CONTROL));
    emit(writer, CODE, SPV_BRANCH_CONDITIONAL, WORDS(condition, taken, merge));
    start_block(writer, taken);
    return merge;
}

static void start_if(struct spirv_writer *writer, struct construct *block, uint32_t condition)
{
    enum { FALSE_LABEL_FROM_END = 3 };
    const struct section *code = &writer->sections[CODE];
    block->merge = branch_if(writer, condition);
    block->loaded_count = writer->loaded_count;
    block->else_place = (size_t)(code->next - code->start) - FALSE_LABEL_FROM_END;
}

static void start_else(struct spirv_writer *writer, const struct construct *block)
{
    const uint32_t label = writer->sections[CODE].start[block->else_place] = writer->next_id++;
    emit(writer, CODE, SPV_BRANCH, WORDS(block->merge));
    start_block(writer, label);
    forget_results(writer, block->loaded_count);
}

static void start_loop(struct spirv_writer *writer, struct flow *flow, uint32_t passes)
{
    struct construct *block = &flow->blocks[flow->depth++];
    const uint32_t entry = writer->block;
    const uint32_t body = writer->next_id++;
    const uint32_t none = int_constant(writer, 0);
    block->header = writer->next_id++;
    block->latch = writer->next_id++;
    block->merge = writer->next_id++;
    block->next_passes = writer->next_id++;
    block->loaded_count = writer->loaded_count;
    block->outer_exit = flow->loop_exit;
    flow->loop_exit = block->merge;

    fall_into(writer, block->header);
    block->passes =
        compute(writer, SPV_PHI, type_of(writer, IR_INT, 1), WORDS(passes, entry, block->next_passes, block->latch));
    const uint32_t goes_on =
        compute(writer, SPV_S_GREATER_THAN, type_of(writer, IR_BOOL, 1), WORDS(block->passes, none));
    emit(writer, CODE, SPV_LOOP_MERGE, WORDS(block->merge, block->latch, SPV_NO_CONTROL));
    emit(writer, CODE, SPV_BRANCH_CONDITIONAL, WORDS(goes_on, body, block->merge));
    start_block(writer, body);
    forget_results(writer, block->loaded_count);
}

static void end_loop(struct spirv_writer *writer, struct flow *flow)
{
    const struct construct *block = &flow->blocks[--flow->depth];
    const uint32_t one = int_constant(writer, 1);
    fall_into(writer, block->latch);
    emit(writer, CODE, SPV_I_SUB, WORDS(type_of(writer, IR_INT, 1), block->next_passes, block->passes, one));
    emit(writer, CODE, SPV_BRANCH, WORDS(block->header));
    start_block(writer, block->merge);
    forget_results(writer, block->loaded_count);
    flow->loop_exit = block->outer_exit;
}

static NEVER_INLINE void write_control(struct spirv_writer *writer, struct flow *flow,
                                       const struct ir_statement *statement)
{
    reserve_code(writer);
    const uint32_t value = statement->value ? read_value(writer, statement->value) : 0;
    if (statement->action != IR_DISCARD_IF)
        flush_variables(writer, statement->live_variables);
    switch ((enum ir_action)statement->action) {
    case IR_IF:
        start_if(writer, &flow->blocks[flow->depth++], value);
        break;
    case IR_ELSE:
        start_else(writer, &flow->blocks[flow->depth - 1]);
        break;
    case IR_END_IF:
        fall_into(writer, flow->blocks[--flow->depth].merge);
        forget_results(writer, flow->blocks[flow->depth].loaded_count);
        break;
    case IR_REPEAT:
        start_loop(writer, flow, value);
        break;
    case IR_END_REPEAT:
        end_loop(writer, flow);
        break;
    case IR_BREAK_IF: {
        const uint32_t merge = branch_if(writer, value);
        emit(writer, CODE, SPV_BRANCH, WORDS(flow->loop_exit));
        start_block(writer, merge);
        break;
    }
    case IR_DISCARD_IF: {
        const uint32_t merge = branch_if(writer, value);
        add_instruction(writer, CODE, SPV_KILL, 0);
        start_block(writer, merge);
        break;
    }
    case IR_NOTHING:
    case IR_STORE:
    case IR_EXPORT:
        UNREACHABLE("write_main deals with these itself");
    }
}

static void write_export(struct spirv_writer *writer, const struct ir_statement *statement)
{
    const struct ir_node *output = ir_node_of(writer->ir, statement->target);
    const struct ir_symbol *symbol = ir_symbol_of(writer->ir, output);
    reserve_code(writer);
    const uint32_t value = read_value(writer, statement->value);
    uint32_t pointer = 0;
    if (symbol->builtin == IR_BUILTIN_CLIP_DISTANCE) {
        const uint32_t type = pointer_type(writer, SPV_STORAGE_OUTPUT, float_type(1));
        const uint32_t plane = int_constant(writer, symbol->location);
        pointer = compute(writer, SPV_ACCESS_CHAIN, type, WORDS(writer->clip_distances, plane));
    } else {
        pointer = output->address;
    }
    emit(writer, CODE, SPV_STORE, WORDS(pointer, value));
}

static void write_initial_values(struct spirv_writer *writer)
{
    const struct ir_module *ir = writer->ir;
    for (ir_value input = ir->used_leaves[IR_INPUT]; input; input = ir_next_used(ir, input)) {
        struct ir_node *leaf = ir_node_of(ir, input);
        reserve_code(writer);
        const uint32_t id = compute(writer, SPV_LOAD, port_type(writer, leaf), WORDS(leaf->address));
        note_result(leaf, input, leaf->lanes == 2 ? padded(writer, IR_FLOAT, id) : id);
    }
    for (ir_value let = ir->used_leaves[IR_LET]; let; let = ir_next_used(ir, let)) {
        reserve_code(writer);
        note_result(ir_node_of(ir, let), let, read_value(writer, ir_node_of(ir, let)->operands[0]));
    }
    for (ir_value variable = ir->used_leaves[IR_VARIABLE]; variable; variable = ir_next_used(ir, variable)) {
        const struct ir_node *leaf = ir_node_of(ir, variable);
        if (ir->initial_lanes[leaf->detail])
            store_lanes(writer, variable, leaf->operands[0]);
    }
}

static void write_main(struct spirv_writer *writer)
{
    const struct ir_statement *end = writer->ir->statements + writer->ir->statement_count;
    struct flow flow = {.blocks = ARENA_ARRAY(writer->ir->arena, struct construct, writer->ir->deepest)};
    /* As the arena's newest allocation, the code can grow in place. */
    start_section(writer, CODE, CODE_WORDS_PER_STATEMENT * (size_t)writer->ir->kept_statements + 4 * (size_t)CODE_ROOM);
    emit(writer, LOCALS, SPV_FUNCTION, WORDS(ID_VOID, ID_MAIN, SPV_NO_CONTROL, ID_MAIN_TYPE));
    emit(writer, LOCALS, SPV_LABEL, WORDS(ID_ENTRY_BLOCK));
    name_text(writer, ID_MAIN, "main");

    write_initial_values(writer);
    for (const struct ir_statement *statement = writer->ir->statements;
         (statement = write_stores(writer, statement, end)) != end; statement++) {
        if (statement->action == IR_EXPORT)
            write_export(writer, statement);
        else if (statement->action != IR_NOTHING)
            write_control(writer, &flow, statement);
    }
    add_instruction(writer, CODE, SPV_RETURN, 0);
    add_instruction(writer, CODE, SPV_FUNCTION_END, 0);
}

static void start_writer(struct spirv_writer *writer, const struct ir_module *ir, bool debug_names)
{
    memset(writer, 0, offsetof(struct spirv_writer, fields));
    writer->ir = ir;
    writer->nodes = ir->nodes;
    writer->next_id = FIRST_FREE_ID;
    writer->block = ID_ENTRY_BLOCK;
    writer->debug_names = debug_names;
    memset(writer->variables, 0, ir->variable_count * sizeof *writer->variables);
    writer->loaded = ARENA_ARRAY(ir->arena, ir_value, ir->symbol_count);
    start_constants(writer);
    start_section(writer, HEAD, 96);
    writer->sections[HEAD].next += HEADER_WORDS;
    start_section(writer, NAMES, 2);
    start_section(writer, DECORATIONS, 256 + (ir->stage == D3DSH_STAGE_VERTEX ? 4 * (size_t)ir->kept_statements : 0));
    start_section(writer, GLOBALS, 512 + 8 * (size_t)ir->symbol_count);
    start_section(writer, LOCALS, 8 + 4 * (size_t)ir->variable_count);
}

void spirv_write(const struct ir_module *module, bool debug_names, struct pieces *code)
{
    struct spirv_writer writer;
    start_writer(&writer, module, debug_names);
    declare_interface(&writer);
    write_main(&writer);
    write_product_functions(&writer);
    if (writer.table_function)
        write_table_function(&writer);
    if (writer.next_id > SPV_LARGEST_BOUND)
        arena_refuse(module->arena, PAST_OPERATIONS);

    declare_used_types(&writer);
    write_head(&writer);
    memcpy(writer.sections[HEAD].start,
           (const uint32_t[HEADER_WORDS]){SPV_MAGIC, SPV_VERSION_1_0, 0, writer.next_id, 0},
           HEADER_WORDS * sizeof(uint32_t));
    for (const struct section *section = writer.sections; section < writer.sections + SECTION_COUNT; section++) {
        if (section->next != section->start)
            pieces_add(code, section->start, (size_t)(section->next - section->start) * sizeof(uint32_t));
    }
}
