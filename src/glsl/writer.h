/* What the GLSL back end's files share. They write through a cursor, which each function takes and returns. */
#pragma once

#include "base/buffer.h"
#include "ir/ir.h"
#include "target/target.h"

/* Functions that the code defines for itself, if it needs them. */
enum helper {
    HELPER_MUL,
    HELPER_SCALE,
    HELPER_SUM,
    HELPER_PRECISE_MUL,
    HELPER_PRECISE_SCALE,
    HELPER_PRECISE_SUM,
    HELPER_MIN,
    HELPER_MAX,
    HELPER_SATURATE,
};
enum { HELPER_COUNT = HELPER_SATURATE + 1 };

/* Where a name lies in the writer's `name_text`. */
struct spelling {
    uint32_t offset;
    uint16_t length;
    uint16_t whole; /* of a vector, the pattern that needs no swizzle; else 0 */
};

/* A leaf's notes are its spelling. Those of a shared operation begin with the number of its local, once it has one. */
enum { NOTED_TEMPORARY };

static inline struct spelling spelling_of(const struct ir_node *node)
{
    struct spelling spelling;
    static_assert(sizeof spelling == sizeof node->notes, "a spelling fills a node's notes");
    memcpy(&spelling, node->notes, sizeof spelling);
    return spelling;
}

enum {
    SHORT_TEXT = 16,
    /* What make_room leaves free. No function writes more before it calls make_room again. */
    ROOM = 1024,
};

struct glsl_writer {
    const struct ir_module *ir;
    struct ir_node *nodes;
    const struct target *target;
    struct buffer *text;
    char *limit;               /* ROOM bytes before the buffer's end */
    const char (*swizzles)[5]; /* the letters of each */
    const char *name_text;
    struct spelling sampler_names[IR_MAX_SAMPLERS];
    uint32_t temporary_count;
    uint32_t depth;
    uint64_t overloads; /* four bits for each helper: those for one lane and up that are called */
};

/* ---- text.c ------------------------------------------------------------------------------------------------ */

/* Returns a cursor at the end of `text`, to which the writer then writes. */
char *write_into(struct glsl_writer *writer, struct buffer *text);
COLD char *glsl_grow(struct glsl_writer *writer, const char *cursor);
/* Makes its own room. For text that is written about once a shader; expressions keep to the bare cursor. */
char *put_format(struct glsl_writer *writer, const char *cursor, const char *format, ...) FORMAT(3);

static inline char *make_room(struct glsl_writer *writer, char *cursor)
{
    assert(cursor <= writer->limit + ROOM);
    return UNLIKELY(cursor >= writer->limit) ? glsl_grow(writer, cursor) : cursor;
}

static inline char *put_spelling(const struct glsl_writer *writer, char *cursor, struct spelling spelling)
{
    const char *text = writer->name_text + spelling.offset;
    memcpy(cursor, text, SHORT_TEXT);
    for (uint32_t done = SHORT_TEXT; UNLIKELY(done < spelling.length); done += SHORT_TEXT)
        memcpy(cursor + done, text + done, SHORT_TEXT);
    return cursor + spelling.length;
}

static inline char *put_leaf(const struct glsl_writer *writer, char *cursor, ir_value leaf)
{
    return put_spelling(writer, cursor, spelling_of(ir_node_in(writer->nodes, leaf)));
}

static inline char *put_indent(const struct glsl_writer *writer, char *cursor)
{
    char *end = cursor + 4 * (size_t)writer->depth;
    do
        memset(cursor, ' ', SHORT_TEXT);
    while (UNLIKELY((cursor += SHORT_TEXT) < end));
    return end;
}

/* ---- names.c ----------------------------------------------------------------------------------------------- */

/* Spells each leaf and sampler that is in use, and chooses the letters of swizzles. */
void name_leaves(struct glsl_writer *writer);
char *put_type(char *cursor, uint32_t kind, uint32_t lanes);
/* Its name, and the subscript if it is an array. */
char *put_field(char *cursor, const struct ir_field *field, uint32_t subscript);

/* ---- expressions.c ----------------------------------------------------------------------------------------- */

char *put_expression(struct glsl_writer *writer, char *cursor, ir_value value);
/* `target = value;` */
char *put_assignment(struct glsl_writer *writer, char *cursor, const struct ir_statement *statement);
/* Declares a local for each costly node that `value` uses more than once, each on a line of its own. */
char *put_temporaries(struct glsl_writer *writer, char *cursor, ir_value value);

/* ---- helpers.c --------------------------------------------------------------------------------------------- */

/* Opens a call of the helper's overload for `lanes` lanes, which put_helpers then defines. */
char *open_helper(struct glsl_writer *writer, char *cursor, enum helper helper, uint32_t lanes);
char *put_helpers(struct glsl_writer *writer, char *cursor);

/* ---- declarations.c ---------------------------------------------------------------------------------------- */

/* All that precedes main. Call it after main is written, when the helpers are known. */
char *put_declarations(struct glsl_writer *writer, char *cursor);
