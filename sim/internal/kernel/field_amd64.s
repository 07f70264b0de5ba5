#include "go_asm.h"
#include "textflag.h"
#include "columns_amd64.h"

// The Go loops in kernel.go say what these do.

// FIRST_ROW points DI and SI at the first rows of dst and src, whose strides go
// to R8 and R9. R10 and R11 bound dst's column, and DX counts the rows.
#define FIRST_ROW \
	MOVQ  dst+0(FP), AX;       \
	MOVQ  Rows_Values(AX), R10; \
	MOVQ  x+8(FP), BX;         \
	LEAQ  (R10)(BX*4), R10;    \
	MOVQ  Rows_Stride(AX), R8; \
	MOVQ  Rows_Height(AX), R11; \
	IMULQ R8, R11;             \
	LEAQ  (R10)(R11*4), R11;   \
	MOVQ  y+16(FP), DI;        \
	IMULQ R8, DI;              \
	LEAQ  (R10)(DI*4), DI;     \
	MOVQ  src+24(FP), AX;      \
	MOVQ  Rows_Values(AX), SI; \
	MOVQ  i+32(FP), BX;        \
	LEAQ  (SI)(BX*4), SI;      \
	MOVQ  Rows_Stride(AX), R9; \
	MOVQ  Rows_Height(AX), DX; \
	MOVQ  width+40(FP), CX;    \
	MOVL  scale+48(FP), AX

// NEXT_ROW wraps without a branch, which could not be predicted.
#define NEXT_ROW \
	LEAQ    (DI)(R8*4), DI; \
	CMPQ    DI, R11;        \
	CMOVQCC R10, DI;        \
	LEAQ    (SI)(R9*4), SI; \
	DECQ    DX;             \
	JNZ     row;            \
	VZEROUPPER;             \
	RET

#define FIND_COLUMNS \
	MOVQ words+0(FP), AX;    \
	MOVQ a+8(FP), SI;        \
	MOVQ b+16(FP), DI;       \
	MOVQ weights+24(FP), DX; \
	MOVQ n+32(FP), CX;       \
	LEAQ (AX)(SI*4), SI;     \
	LEAQ (AX)(DI*4), DI

// func addRectAVX2(dst *Rows, x, y int, src *Rows, i, width int, scale int32)
TEXT ·addRectAVX2(SB), NOSPLIT, $0-52
	FIRST_ROW
	VMOVD        AX, X0
	VPBROADCASTD X0, Y0

row:
	XORL AX, AX

block:
	VPMULLD (SI)(AX*4), Y0, Y1
	VPADDD  (DI)(AX*4), Y1, Y1
	VMOVDQU Y1, (DI)(AX*4)
	ADDQ    $8, AX
	CMPQ    AX, CX
	JLT     block
	NEXT_ROW

// func addRectAVX512(dst *Rows, x, y int, src *Rows, i, width int, scale int32)
// The width is at least two blocks.
TEXT ·addRectAVX512(SB), NOSPLIT, $0-52
	FIRST_ROW
	VPBROADCASTD AX, Z0
	SUBQ         $8, CX // where the last block starts

row:
	XORL AX, AX

twoBlocks:
	VPMULLD   (SI)(AX*4), Z0, Z1
	VPADDD    (DI)(AX*4), Z1, Z1
	VMOVDQU32 Z1, (DI)(AX*4)
	ADDQ      $16, AX
	CMPQ      AX, CX
	JLT       twoBlocks
	JGT       nextRow
	VPMULLD   (SI)(AX*4), Y0, Y1
	VPADDD    (DI)(AX*4), Y1, Y1
	VMOVDQU   Y1, (DI)(AX*4)

nextRow:
	NEXT_ROW

// func differenceAVX2(words *uint64, a, b int, weights *uint64, n int) int32
TEXT ·differenceAVX2(SB), NOSPLIT, $0-44
	FIND_COLUMNS
	DIFFERENCE_AVX2
	MOVL AX, ret+40(FP)
	VZEROUPPER
	RET

// func differenceAVX512(words *uint64, a, b int, weights *uint64, n int) int32
TEXT ·differenceAVX512(SB), NOSPLIT, $0-44
	FIND_COLUMNS
	DIFFERENCE_AVX512
	MOVL AX, ret+40(FP)
	VZEROUPPER
	RET

#define ADD_WORD(i) \
	MOVL (4*i)(DX), AX; \
	MOVQ (8*i)(SI), BX; \
	ADDQ BX, (DI)(AX*8)

#define PASS_WORD(i) \
	MOVL (4*i)(DX), AX;  \
	MOVQ (8*i)(SI), BX;  \
	SUBQ BX, (DI)(AX*8); \
	ADDQ BX, 8(DI)(AX*8)

// SCATTER takes the CX words five at a time, then the rest one by one.
#define SCATTER(WORD, five, rest, one) \
	SUBQ $5, CX;  \
	JLT  rest;    \
five:             \
	WORD(0);      \
	WORD(1);      \
	WORD(2);      \
	WORD(3);      \
	WORD(4);      \
	ADDQ $20, DX; \
	ADDQ $40, SI; \
	SUBQ $5, CX;  \
	JGE  five;    \
rest:             \
	ADDQ $5, CX;  \
	JZ   done;    \
one:              \
	WORD(0);      \
	ADDQ $4, DX;  \
	ADDQ $8, SI;  \
	DECQ CX;      \
	JNZ  one;     \
	RET

// func scatterAMD64(dst *uint64, places *int32, words *uint64, n int, pass bool)
TEXT ·scatterAMD64(SB), NOSPLIT, $0-33
	MOVQ dst+0(FP), DI
	MOVQ places+8(FP), DX
	MOVQ words+16(FP), SI
	MOVQ n+24(FP), CX
	CMPB pass+32(FP), $0
	JNE  passing
	SCATTER(ADD_WORD, addFive, addRest, addOne)

passing:
	SCATTER(PASS_WORD, passFive, passRest, passOne)

done:
	RET
