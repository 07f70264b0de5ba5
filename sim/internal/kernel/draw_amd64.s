#include "go_asm.h"
#include "textflag.h"

// The Go loops in kernel.go say what these do. Each body is written once, over
// registers V0 to V7 of WIDTH bytes, and assembled for both instruction sets.

DATA counting<>+0(SB)/8, $0x0000000100000000
DATA counting<>+8(SB)/8, $0x0000000300000002
DATA counting<>+16(SB)/8, $0x0000000500000004
DATA counting<>+24(SB)/8, $0x0000000700000006
DATA counting<>+32(SB)/8, $0x0000000900000008
DATA counting<>+40(SB)/8, $0x0000000b0000000a
DATA counting<>+48(SB)/8, $0x0000000d0000000c
DATA counting<>+56(SB)/8, $0x0000000f0000000e
GLOBL counting<>(SB), RODATA|NOPTR, $64

// SPREAD copies a 32-bit value to every lane of v.
#define SPREAD(value, v) \
	MOVL         value, AX; \
	VMOVD        AX, X10;   \
	VPBROADCASTD X10, v

// SCALE sets dst to fraction·n >> 32, for n below 2¹⁶. It uses V7.
#define SCALE(fraction, n, dst) \
	VPMULHUW n, fraction, V7;    \
	VPSRLD   $16, fraction, dst; \
	VPMULLD  n, dst, dst;        \
	VPADDD   V7, dst, dst;       \
	VPSRLD   $16, dst, dst

#define XORSHIFT(bits, src, dst) \
	VPSRLD bits, src, V7; \
	XOR    V7, src, dst

// NEXT repeats a loop until the byte offset AX has crossed a Lane.
#define NEXT(loop) \
	ADDQ $WIDTH, AX;           \
	CMPQ AX, $(const_Steps*4); \
	JLT  loop;                 \
	VZEROUPPER;                \
	RET

#define NOISE \
	MOVQ    dst+0(FP), DI;            \
	SPREAD(start+8(FP), V0);          \
	SPREAD(gamma+12(FP), V1);         \
	VPMULLD counting<>(SB), V1, V2;   \
	VPADDD  V2, V0, V0;               \
	SPREAD($(WIDTH/4), V2);           \
	VPMULLD V2, V1, V1;               \
	SPREAD($0x7feb352d, V2);          \
	SPREAD($0x846ca68b, V3);          \
	XORL    AX, AX;                   \
loop:                                 \
	XORSHIFT($16, V0, V4);            \
	VPMULLD V2, V4, V4;               \
	XORSHIFT($15, V4, V4);            \
	VPMULLD V3, V4, V4;               \
	XORSHIFT($16, V4, V4);            \
	MOVE    V4, (DI)(AX*1);           \
	VPADDD  V1, V0, V0;               \
	NEXT(loop)

#define CONFINE \
	MOVQ    fractions+0(FP), DI;      \
	SPREAD(start+8(FP), V0);          \
	SPREAD(width+12(FP), V1);         \
	XORL    AX, AX;                   \
loop:                                 \
	MOVE    (DI)(AX*1), V2;           \
	VPSRLD  $16, V2, V2;              \
	VPMULLD V1, V2, V2;               \
	VPADDD  V0, V2, V2;               \
	MOVE    V2, (DI)(AX*1);           \
	NEXT(loop)

// V0 holds the blocks, V1 the side, V2 the size and V3 the shifts.
#define PAIR \
	MOVQ      a+0(FP), DI;            \
	MOVQ      b+8(FP), SI;            \
	MOVQ      directions+16(FP), DX;        \
	MOVQ      axis+24(FP), CX;        \
	SPREAD(Axis_Blocks(CX), V0);      \
	SPREAD(Axis_Side(CX), V1);        \
	VPMULLD   V0, V1, V2;             \
	REPEAT4   Axis_Shift(CX), V3;     \
	XORL      AX, AX;                 \
loop:                                 \
	MOVE      (DI)(AX*1), V4;         \
	SCALE(V4, V2, V5);                \
	MOVE      V5, (DI)(AX*1);         \
	SCALE(V4, V0, V5);                \
	VPMULLD   V1, V5, V5;             \
	MOVE      (SI)(AX*1), V4;         \
	SCALE(V4, V1, V6);                \
	VPADDD    V6, V5, V5;             \
	VPERMILPS (DX)(AX*1), V3, V6;     \
	VPADDD    V6, V5, V5;             \
	VPADDD    V2, V5, V6;             \
	VPMINUD   V6, V5, V5;             \
	VPSUBD    V2, V5, V6;             \
	VPMINUD   V6, V5, V5;             \
	MOVE      V5, (SI)(AX*1);         \
	NEXT(loop)

#define LOCATE \
	MOVQ    dst+0(FP), DI;            \
	MOVQ    x+8(FP), SI;              \
	MOVQ    y+16(FP), DX;             \
	SPREAD(reciprocal+24(FP), V0);    \
	SPREAD(stride+28(FP), V1);        \
	SPREAD($1, V2);                   \
	XORL    AX, AX;                   \
	CMPL    reciprocal+24(FP), $-1;   \
	JNE     loop;                     \
sites:                                \
	VPMULLD (DX)(AX*1), V1, V3;       \
	VPADDD  (SI)(AX*1), V3, V3;       \
	MOVE    V3, (DI)(AX*1);           \
	NEXT(sites);                      \
loop:                                 \
	VPADDD  (SI)(AX*1), V2, V3;       \
	SCALE(V0, V3, V4);                \
	VPADDD  (DX)(AX*1), V2, V3;       \
	SCALE(V0, V3, V5);                \
	VPMULLD V1, V5, V5;               \
	VPADDD  V4, V5, V5;               \
	MOVE    V5, (DI)(AX*1);           \
	NEXT(loop)

#define WIDTH 32
#define MOVE VMOVDQU
#define XOR VPXOR
#define REPEAT4 VBROADCASTI128
#define V0 Y0
#define V1 Y1
#define V2 Y2
#define V3 Y3
#define V4 Y4
#define V5 Y5
#define V6 Y6
#define V7 Y7

TEXT ·randomAVX2(SB), NOSPLIT, $0-16
	NOISE

TEXT ·confineAVX2(SB), NOSPLIT, $0-16
	CONFINE

TEXT ·pairAVX2(SB), NOSPLIT, $0-32
	PAIR

TEXT ·locateAVX2(SB), NOSPLIT, $0-32
	LOCATE

#undef WIDTH
#undef MOVE
#undef XOR
#undef REPEAT4
#undef V0
#undef V1
#undef V2
#undef V3
#undef V4
#undef V5
#undef V6
#undef V7

#define WIDTH 64
#define MOVE VMOVDQU32
#define XOR VPXORD
#define REPEAT4 VBROADCASTI32X4
#define V0 Z0
#define V1 Z1
#define V2 Z2
#define V3 Z3
#define V4 Z4
#define V5 Z5
#define V6 Z6
#define V7 Z7

TEXT ·randomAVX512(SB), NOSPLIT, $0-16
	NOISE

TEXT ·confineAVX512(SB), NOSPLIT, $0-16
	CONFINE

TEXT ·pairAVX512(SB), NOSPLIT, $0-32
	PAIR

TEXT ·locateAVX512(SB), NOSPLIT, $0-32
	LOCATE
