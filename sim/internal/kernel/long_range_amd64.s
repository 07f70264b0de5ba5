#include "go_asm.h"
#include "textflag.h"

// The Go loops in long_range.go say what these do.

// WEIGH_ROW adds a row of a to the low half of sum, and one of b to the high half. VPMADDWD
// is signed, so Y2 takes 2¹⁵ off every term, which cancels between the halves.
#define WEIGH_ROW(row, sum) \
	VMOVDQU        (32*row)(SI), X3;         \
	VINSERTI128    $1, (32*row)(DI), Y3, Y3; \
	VBROADCASTI128 (16*row)(DX), Y4;         \
	VPXOR          Y2, Y3, Y3;               \
	VPMADDWD       Y4, Y3, Y3;               \
	VPADDD         Y3, sum, sum

// FIRST_LINE points DI, SI and DX at dst, plus and minus. AX counts the lines up to CX.
#define FIRST_LINE \
	MOVQ  dst+0(FP), DI;           \
	MOVQ  n+8(FP), CX;             \
	MOVQ  plus+16(FP), SI;         \
	MOVQ  plusStride+24(FP), R8;   \
	MOVQ  minus+32(FP), DX;        \
	MOVQ  minusStride+40(FP), R9;  \
	MOVL  $const_CounterLimit, AX; \
	VMOVD AX, X0;                  \
	XORL  AX, AX

#define NEXT_LINE \
	ADDQ $64, DI;        \
	LEAQ (SI)(R8*2), SI; \
	LEAQ (DX)(R9*2), DX; \
	INCQ AX;             \
	CMPQ AX, CX;         \
	JLT  line

// func weighTermsAVX2(a, b *Terms, weights *[TermCount]int16, n int) int32
TEXT ·weighTermsAVX2(SB), NOSPLIT, $0-36
	MOVQ     a+0(FP), SI
	MOVQ     b+8(FP), DI
	MOVQ     weights+16(FP), DX
	MOVQ     n+24(FP), CX
	VPXOR    X0, X0, X0
	VPXOR    X1, X1, X1
	VPCMPEQW Y2, Y2, Y2
	VPSLLW   $15, Y2, Y2
	SUBQ     $2, CX
	JLT      lastRow

twoRows:
	WEIGH_ROW(0, Y0)
	WEIGH_ROW(1, Y1)
	ADDQ $64, SI
	ADDQ $64, DI
	ADDQ $32, DX
	SUBQ $2, CX
	JGE  twoRows

lastRow:
	TESTQ $1, CX
	JZ    sum
	WEIGH_ROW(0, Y0)

sum:
	VPADDD       Y1, Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPSUBD       X1, X0, X0
	VPSHUFD      $0x4e, X0, X1
	VPADDD       X1, X0, X0
	VPSHUFD      $0xb1, X0, X1
	VPADDD       X1, X0, X0
	VMOVD        X0, AX
	MOVL         AX, ret+32(FP)
	VZEROUPPER
	RET

// func addTermsAVX2(dst *TermPair, stride int, src *TermPair, n int)
TEXT ·addTermsAVX2(SB), NOSPLIT, $0-32
	MOVQ dst+0(FP), DI
	MOVQ stride+8(FP), R8
	MOVQ src+16(FP), SI
	MOVQ n+24(FP), CX
	SHLQ $5, R8

pair:
	VMOVDQU (SI), Y0
	VPADDQ  (DI), Y0, Y0
	VMOVDQU Y0, (DI)
	ADDQ    $32, SI
	ADDQ    R8, DI
	DECQ    CX
	JNZ     pair
	VZEROUPPER
	RET

// func addLinesAVX2(dst *Line, n int, plus *uint16, plusStride int, minus *uint16, minusStride int) int
TEXT ·addLinesAVX2(SB), NOSPLIT, $0-56
	FIRST_LINE
	VPBROADCASTW X0, Y0
	VPADDW       Y0, Y0, Y3 // the top bit of each counter

line:
	VMOVDQU (SI), Y1
	VMOVDQU 32(SI), Y2
	VPSUBW  (DX), Y1, Y1
	VPSUBW  32(DX), Y2, Y2
	VPADDW  (DI), Y1, Y1
	VPADDW  32(DI), Y2, Y2
	VMOVDQU Y1, (DI)
	VMOVDQU Y2, 32(DI)
	VPSUBW  Y0, Y1, Y1
	VPSUBW  Y0, Y2, Y2
	VPOR    Y2, Y1, Y1
	VPTEST  Y3, Y1
	JNZ     done
	NEXT_LINE

done:
	MOVQ AX, ret+48(FP)
	VZEROUPPER
	RET

// func addLinesAVX512(dst *Line, n int, plus *uint16, plusStride int, minus *uint16, minusStride int) int
TEXT ·addLinesAVX512(SB), NOSPLIT, $0-56
	FIRST_LINE
	VPBROADCASTW X0, Z0

line:
	VMOVDQU64 (SI), Z1
	VPSUBW    (DX), Z1, Z1
	VPADDW    (DI), Z1, Z1
	VMOVDQU64 Z1, (DI)
	VPSUBW    Z0, Z1, Z1
	VPMOVW2M  Z1, K1
	KORTESTD  K1, K1
	JNZ       done
	NEXT_LINE

done:
	MOVQ AX, ret+48(FP)
	VZEROUPPER
	RET
