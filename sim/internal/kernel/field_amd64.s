#include "textflag.h"

// The Go loops in kernel.go say what these do.

// func addRectAVX2(dst *int32, dstStride int, src *int32, srcStride, width, height int, scale int32)
TEXT ·addRectAVX2(SB), NOSPLIT, $0-52
	MOVQ         dst+0(FP), DI
	MOVQ         src+16(FP), SI
	MOVQ         width+32(FP), CX
	MOVQ         height+40(FP), DX
	MOVQ         dstStride+8(FP), R8
	MOVQ         srcStride+24(FP), R9
	MOVL         scale+48(FP), AX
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
	LEAQ    (DI)(R8*4), DI
	LEAQ    (SI)(R9*4), SI
	DECQ    DX
	JNZ     row
	VZEROUPPER
	RET

// func addRectAVX512(dst *int32, dstStride int, src *int32, srcStride, width, height int, scale int32)
// The width is at least two blocks.
TEXT ·addRectAVX512(SB), NOSPLIT, $0-52
	MOVQ         dst+0(FP), DI
	MOVQ         src+16(FP), SI
	MOVQ         width+32(FP), CX
	MOVQ         height+40(FP), DX
	MOVQ         dstStride+8(FP), R8
	MOVQ         srcStride+24(FP), R9
	MOVL         scale+48(FP), AX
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
	LEAQ (DI)(R8*4), DI
	LEAQ (SI)(R9*4), SI
	DECQ DX
	JNZ  row
	VZEROUPPER
	RET

// SUM_Y0 leaves in AX the sum of the even int32 lanes of Y0. The odd lanes
// belong to the neighbouring column, whose weights are zero.
#define SUM_Y0 \
	VEXTRACTI128 $1, Y0, X1;    \
	VPADDD       X1, X0, X0;    \
	VPSHUFD      $0x4e, X0, X1; \
	VPADDD       X1, X0, X0;    \
	VMOVD        X0, AX

// func gapAVX2(words *uint64, a, b int, weights *uint64, n int) int32
TEXT ·gapAVX2(SB), NOSPLIT, $0-44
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

// func gapAVX512(words *uint64, a, b int, weights *uint64, n int) int32
TEXT ·gapAVX512(SB), NOSPLIT, $0-44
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
