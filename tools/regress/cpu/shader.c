/* Loads a shader with the library's readers and checker, and surveys its instructions once. */
#include "cpu/shader.h"

#include <stdlib.h>

#include "base/limit.h"
#include "check/check.h"
#include "common/alloc.h"
#include "container/load.h"

enum { VERTEX_FLOATS = 256, PIXEL_FLOATS = 224, FIRST_BLOCK_BYTES = 1 << 17 };

/* clang-format off */
const enum role opcode_roles[OPCODE_COUNT] = {
    [OP_DCL] = ROLE_DECLARES, [OP_DEF] = ROLE_DECLARES, [OP_DEFI] = ROLE_DECLARES, [OP_DEFB] = ROLE_DECLARES,
    [OP_IF] = ROLE_BRANCHES, [OP_IF_COMP] = ROLE_BRANCHES,
    [OP_LOOP] = ROLE_LOOPS, [OP_REP] = ROLE_LOOPS,
    [OP_BREAK] = ROLE_BREAKS, [OP_BREAK_COMP] = ROLE_BREAKS, [OP_BREAKP] = ROLE_BREAKS,
    [OP_CALL] = ROLE_CALLS, [OP_CALLNZ] = ROLE_CALLS,
    [OP_ELSE] = ROLE_ENDS_BLOCK, [OP_ENDIF] = ROLE_ENDS_BLOCK,
    [OP_ENDLOOP] = ROLE_ENDS_BLOCK, [OP_ENDREP] = ROLE_ENDS_BLOCK,
    [OP_RET] = ROLE_ENDS_ROUTINE, [OP_LABEL] = ROLE_ENDS_ROUTINE,
    [OP_NOP] = ROLE_NONE, [OP_PHASE] = ROLE_NONE,
};
/* clang-format on */

uint32_t matrix_rows(enum opcode opcode)
{
    static const uint8_t rows[OPCODE_COUNT] = {
        [OP_M4X4] = 4, [OP_M4X3] = 3, [OP_M3X4] = 4, [OP_M3X3] = 3, [OP_M3X2] = 2};
    return rows[opcode] ? rows[opcode] : 1;
}

const struct port *ports_find(const struct ports *ports, d3dsh_usage usage, uint32_t usage_index)
{
    for (uint32_t i = 0; i < ports->count; i++) {
        if (ports->items[i].usage == usage && ports->items[i].usage_index == usage_index)
            return &ports->items[i];
    }
    return NULL;
}

static void add_port(struct ports *ports, struct port port)
{
    const struct port *known = ports_find(ports, port.usage, port.usage_index);
    if (known)
        ports->items[known - ports->items].mask |= port.mask;
    else
        ports->items[ports->count++] = port;
}

static void note_declaration(struct shader *shader, const struct instruction *instruction)
{
    const struct operand *reg = &instruction->destination;
    struct version version = shader->program.version;
    struct port port = {D3DSH_USAGE_COLOR, (uint32_t)reg->index, reg->file, (uint32_t)reg->index, .mask = reg->mask};
    if (instruction->declaration.has_usage) {
        port.usage = instruction->declaration.usage;
        port.usage_index = instruction->declaration.usage_index;
    }
    if (reg->file == REG_OUTPUT) {
        add_port(&shader->outputs, port);
    } else if (reg->file == REG_INPUT && (version.stage == D3DSH_STAGE_VERTEX || version.model == MODEL_3_0)) {
        add_port(&shader->inputs, port);
        shader->declares_inputs = true;
    }
}

static void note_operand(struct shader *shader, const struct operand *operand, uint32_t rows, uint32_t mask)
{
    int32_t end = operand->index + (int32_t)rows;
    if (operand->file == REG_CONST && end > (int32_t)shader->float_count)
        shader->float_count = (uint32_t)end;
    if (operand->relative) {
        shader->is_indexed[operand->file] = true;
        shader->indexed_output_mask |= operand->file == REG_OUTPUT ? mask : 0;
        return;
    }
    for (int32_t index = operand->index; index < end && index < MAX_TEMPS; index++)
        shader->named[operand->file][index] |= (uint8_t)mask;
}

static void note_operands(struct shader *shader, const struct instruction *instruction)
{
    const struct opcode_info *info = &opcode_table[instruction->opcode];
    if (info->has_destination)
        note_operand(shader, &instruction->destination, 1, instruction->destination.mask);
    for (uint32_t i = 0; i < info->source_count; i++)
        note_operand(shader, &instruction->sources[i], i == 1 ? matrix_rows(instruction->opcode) : 1, MASK_ALL);
}

/* `at` is the instruction's own place. */
static void note_definition(struct shader *shader, const struct instruction *instruction, uint32_t at)
{
    if (instruction->opcode == OP_DEF)
        shader->floats[instruction->destination.index] = instruction;
    else if (instruction->opcode == OP_DEFI)
        shader->integers[instruction->destination.index] = instruction;
    else if (instruction->opcode == OP_DEFB)
        shader->booleans[instruction->destination.index] = instruction;
    else if (instruction->opcode == OP_LABEL)
        shader->labels[instruction->sources[0].index] = at;
}

static void survey(struct shader *shader)
{
    uint32_t open_blocks[LIMIT_NESTING + 1] = {0};
    uint32_t depth = 0;
    for (uint32_t at = 0; at < shader->program.count; at++) {
        const struct instruction *instruction = &shader->program.instructions[at];
        enum role role = instruction_role(instruction);
        if (role == ROLE_DECLARES && shader->first_statement == at)
            shader->first_statement++;
        if (role == ROLE_ENDS_BLOCK)
            shader->block_ends[open_blocks[depth--]] = at;
        if (role == ROLE_BRANCHES || role == ROLE_LOOPS || instruction->opcode == OP_ELSE)
            open_blocks[++depth] = at;
        if (instruction->opcode == OP_DCL)
            note_declaration(shader, instruction);
        else
            note_operands(shader, instruction);
        note_definition(shader, instruction, at);
        shader->writes_depth |= instruction->opcode == OP_TEXDEPTH || instruction->opcode == OP_TEXM3X2DEPTH;
    }
    shader->writes_depth |= shader->named[REG_DEPTH][0] != 0;
}

/* A colour is always taken at the centroid. Any other input is if its dcl, or an instruction that reads it, says so. */
static bool is_centroid(const struct program *program, const struct port *port)
{
    bool is_asked = port->usage == D3DSH_USAGE_COLOR;
    for (uint32_t at = 0; at < program->count && !is_asked; at++) {
        const struct instruction *instruction = &program->instructions[at];
        bool is_declaration = instruction->opcode == OP_DCL;
        const struct operand *operand = is_declaration ? &instruction->destination : &instruction->sources[0];
        is_asked = instruction->flags & INSTRUCTION_CENTROID && operand->file == port->file &&
                   (uint32_t)operand->index == port->index && (!is_declaration || operand->mask & port->mask);
    }
    return is_asked;
}

/* Below shader model 3, a register's name is its semantic. */
static void add_named_ports(struct shader *shader, struct ports *ports, enum register_file file, d3dsh_usage usage)
{
    for (uint32_t index = 0; index < MAX_USAGE_INDICES; index++) {
        if (shader->named[file][index])
            add_port(ports, (struct port){usage, index, file, index, .mask = MASK_ALL});
    }
}

static void add_named_interface(struct shader *shader)
{
    static const d3dsh_usage raster_usages[] = {D3DSH_USAGE_POSITION, D3DSH_USAGE_FOG, D3DSH_USAGE_PSIZE};
    if (shader->program.version.stage == D3DSH_STAGE_PIXEL) {
        add_named_ports(shader, &shader->inputs, REG_INPUT, D3DSH_USAGE_COLOR);
        add_named_ports(shader, &shader->inputs, REG_TEXTURE, D3DSH_USAGE_TEXCOORD);
        return;
    }
    for (uint32_t index = 0; index < LENGTH_OF(raster_usages); index++) {
        uint32_t mask = index == RASTER_POSITION ? MASK_ALL : 1;
        if (shader->named[REG_RASTER_OUT][index])
            add_port(&shader->outputs, (struct port){raster_usages[index], 0, REG_RASTER_OUT, index, .mask = mask});
    }
    add_named_ports(shader, &shader->outputs, REG_COLOR_OUT, D3DSH_USAGE_COLOR);
    add_named_ports(shader, &shader->outputs, REG_COORD_OUT, D3DSH_USAGE_TEXCOORD);
}

static bool read_program(struct shader *shader, const d3dsh_source *source, const d3dsh_options *options,
                         struct message *why)
{
    struct diagnostics *diagnostics = ARENA_ZEROED(&shader->arena, struct diagnostics, 1);
    diagnostics_init(diagnostics, &shader->arena, source->name, D3DSH_NO_WARNINGS);
    bool is_complete = true;
    shader->has_version =
        load_program(&(struct load_request){source, options, diagnostics}, &shader->program, &is_complete);
    if (shader->has_version)
        check_program(&shader->program, is_complete, diagnostics);
    if (!shader->has_version || diagnostics->error_count) {
        struct buffer log;
        buffer_init(&log, &shader->arena, 256);
        diagnostics_sort(diagnostics);
        diagnostics_print(diagnostics, &log);
        message_add_bytes(why, log.data, log.size);
        return false;
    }
    shader->block_ends = ARENA_ZEROED(&shader->arena, uint32_t, shader->program.count + 1);
    shader->floats = arena_zeroed(&shader->arena, MAX_CONSTS * sizeof(void *));
    shader->float_count = shader->program.version.stage == D3DSH_STAGE_VERTEX ? VERTEX_FLOATS : PIXEL_FLOATS;
    survey(shader);
    if (shader->program.version.model < MODEL_3_0)
        add_named_interface(shader);
    for (uint32_t i = 0; i < shader->inputs.count; i++)
        shader->inputs.items[i].is_centroid = is_centroid(&shader->program, &shader->inputs.items[i]);
    return true;
}

static bool try_read_program(struct shader *shader, const d3dsh_source *source, const d3dsh_options *options,
                             struct message *why)
{
    if (setjmp(shader->arena.escape)) {
        message_add(why, "the shader needs too much memory\n");
        return false;
    }
    return read_program(shader, source, options, why);
}

static struct shader *new_shader(void)
{
    struct shader *shader = must_alloc(1, sizeof *shader);
    arena_init(&shader->arena, NULL, FIRST_BLOCK_BYTES);
    return shader;
}

struct shader *shader_load(const d3dsh_source *source, const d3dsh_options *options, struct message *why)
{
    struct shader *shader = new_shader();
    if (try_read_program(shader, source, options, why))
        return shader;
    shader_free(shader);
    return NULL;
}

bool holds_shader(const d3dsh_source *source, const d3dsh_options *options)
{
    struct message ignored = {0};
    struct shader *shader = new_shader();
    try_read_program(shader, source, options, &ignored);
    bool has_version = shader->has_version;
    shader_free(shader);
    message_release(&ignored);
    return has_version;
}

void shader_free(struct shader *shader)
{
    if (shader)
        arena_release(&shader->arena);
    free(shader);
}
