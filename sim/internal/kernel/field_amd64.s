#include "go_asm.h"
#include "textflag.h"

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

// SUM_Y0 leaves in AX the sum of the even int32 lanes of Y0. The odd lanes
// belong to the neighbouring column, whose weights are zero.
#define SUM_Y0 \
	VEXTRACTI128 $1, Y0, X1;    \
	VPADDD       X1, X0, X0;    \
	VPSHUFD      $0x4e, X0, X1; \
	VPADDD       X1, X0, X0;    \
	VMOVD        X0, AX

// func differenceAVX2(words *uint64, a, b int, weights *uint64, n int) int32
TEXT ·differenceAVX2(SB), NOSPLIT, $0-44
	MOVQ  words+0(FP), AX
	MOVQ  a+8(FP), SI
	MOVQ  b+16(FP), DI
	MOVQ  weights+24(FP), DX
	MOVQ  n+32(FP), CX
	LEAQ  (AX)(SI*4), SI
	LEAQ  (AX)(DI*4), DI
	VPXOR X0, X0, X0
	XORL  AX, AX

block:
	VMOVDQU  (SI)(AX*8), Y1
	VMOVDQU  32(SI)(AX*8), Y2
	VPSUBW   (DI)(AX*8), Y1, Y1
	VPSUBW   32(DI)(AX*8), Y2, Y2
	VPMADDWD (DX)(AX*8), Y1, Y1
	VPMADDWD 32(DX)(AX*8), Y2, Y2
	VPADDD   Y2, Y1, Y1
	VPADDD   Y1, Y0, Y0
	ADDQ     $8, AX
	CMPQ     AX, CX
	JLT      block
	SUM_Y0
	MOVL     AX, ret+40(FP)
	VZEROUPPER
	RET

// func differenceAVX512(words *uint64, a, b int, weights *uint64, n int) int32
TEXT ·differenceAVX512(SB), NOSPLIT, $0-44
	MOVQ  words+0(FP), AX
	MOVQ  a+8(FP), SI
	MOVQ  b+16(FP), DI
	MOVQ  weights+24(FP), DX
	MOVQ  n+32(FP), CX
	LEAQ  (AX)(SI*4), SI
	LEAQ  (AX)(DI*4), DI
	VPXOR X0, X0, X0
	XORL  AX, AX

block:
	VMOVDQU64     (SI)(AX*8), Z1
	VPSUBW        (DI)(AX*8), Z1, Z1
	VPMADDWD      (DX)(AX*8), Z1, Z1
	VPADDD        Z1, Z0, Z0
	ADDQ          $8, AX
	CMPQ          AX, CX
	JLT           block
	VEXTRACTI64X4 $1, Z0, Y1
	VPADDD        Y1, Y0, Y0
	SUM_Y0
	MOVL          AX, ret+40(FP)
	VZEROUPPER
	RET

// func addPairsAVX2(dst *uint64, stride int, src *[2]uint64, n int)
TEXT ·addPairsAVX2(SB), NOSPLIT, $0-32
	MOVQ dst+0(FP), DI
	MOVQ stride+8(FP), R8
	MOVQ src+16(FP), SI
	MOVQ n+24(FP), CX
	SHLQ $3, R8

pair:
	VMOVDQU (SI), X0
	VPADDQ  (DI), X0, X0
	VMOVDQU X0, (DI)
	ADDQ    $16, SI
	ADDQ    R8, DI
	DECQ    CX
	JNZ     pair
	RET
