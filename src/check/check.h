/* Decides whether a Program means anything, and warns of likely mistakes.
 *
 * When no error was reported, the rest of the library may rely on this:
 * - Every opcode and register file exists in the version, and each operand is of a file that the opcode takes
 *   there. Sources are readable and destinations writable; texkill's operand is a float register to read.
 * - Shifts, _bias, _bx2, _x2 and 1- occur only in ps_1_x, _dz and _dw only on its texld and texcrd, _abs only from
 *   model 2 on, and ! only on b# and p0. Only a float result is saturated or shifted.
 * - A t# or r# that names a texture stage is below 6. An input or a sampler may lack its dcl, but not v# in ps_3_0.
 * - Every index is below its MAX_, the further rows of a matrix included. Only c#, v# and o# are relative.
 * - aL is read only as an index, and only inside a loop, of the subroutine itself or of every caller.
 * - Only mov in vs_1_1 and mova write a0, and only setp writes p0. Masks are not empty.
 * - A predicate stands only on an arithmetic or texture instruction.
 * - A co-issued instruction is arithmetic, and directly follows an arithmetic one that is not itself co-issued.
 * - Each texm3x2 and texm3x3 instruction follows its pads, which wrote the registers just below its own.
 * - Blocks nest properly within LIMIT_NESTING, and each break is inside a loop or rep of its own routine.
 * - Main ends at its ret, at the first label, or at the end; a subroutine likewise. No ret is inside a block.
 * - Each called label is defined once. Calls do not recurse, and stay within LIMIT_CALL_DEPTH and
 *   LIMIT_EXPANDED_INSTRUCTIONS.
 * - No semantic is declared for two registers. Every o# that is written directly is declared.
 */
#pragma once

#include "base/diagnostics.h"
#include "program/program.h"

/* `complete` is false if instructions were lost to earlier errors; faults that may follow from that stay unsaid.
 * D3DSH_STRICT in diagnostics->flags adds Direct3D 9's own validation. */
void check_program(struct program *program, bool complete, struct diagnostics *diagnostics);
