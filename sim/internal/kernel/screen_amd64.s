#include "go_asm.h"
#include "textflag.h"
#include "columns_amd64.h"

// The Go loops in screen.go say what these do.

// COLUMN points dst at the column of one end of swap BX, whose coordinates lie at offset in R8 and R9.
#define COLUMN(offset, dst) \
	MOVL offset(R8)(BX*4), dst; \
	MOVL (R10)(dst*4), dst;     \
	MOVL offset(R9)(BX*4), AX;  \
	LEAQ (dst)(AX*2), dst;      \
	LEAQ (R11)(dst*4), dst

#define DROP_FAILING(DIFFERENCE) \
	MOVQ    t+0(FP), AX;                  \
	MOVQ    first+8(FP), BX;              \
	MOVQ    ColumnTest_X(AX), R8;         \
	LEAQ    (R8)(BX*4), R8;               \
	MOVQ    ColumnTest_Y(AX), R9;         \
	LEAQ    (R9)(BX*4), R9;               \
	MOVQ    ColumnTest_Random(AX), R12;   \
	LEAQ    (R12)(BX*4), R12;             \
	MOVQ    ColumnTest_ColumnOf(AX), R10; \
	MOVQ    ColumnTest_Words(AX), R11;    \
	MOVQ    ColumnTest_Limits(AX), R13;   \
	MOVQ    ColumnTest_Weights(AX), DX;   \
	MOVQ    ColumnTest_Weights+8(AX), CX; \
	MOVQ    swaps+16(FP), R14;            \
	TESTQ   R14, R14;                     \
	JZ      done;                         \
swap:                                     \
	TZCNTQ  R14, BX;                      \
	COLUMN(0, SI);                        \
	COLUMN((const_Steps*4), DI);          \
	MOVQ    full+24(FP), AX;              \
	BTQ     BX, AX;                       \
	MOVQ    SI, AX;                       \
	CMOVQCC DI, SI;                       \
	CMOVQCC AX, DI;                       \
	DIFFERENCE;                           \
	MOVBLZX 3(R12)(BX*4), BX;             \
	CMPL    AX, (R13)(BX*4);              \
	JLT     done;                         \
	LEAQ    -1(R14), AX;                  \
	ANDQ    AX, R14;                      \
	JNZ     swap;                         \
done:                                     \
	MOVQ    R14, ret+32(FP);              \
	VZEROUPPER;                           \
	RET

// The gathers and matches go from the last vector of a group to the first, and shift its bits into the mask in BX.

// func gatherBitsAVX2(words *uint32, numbers *Group) uint64
TEXT ·gatherBitsAVX2(SB), NOSPLIT, $0-24
	MOVQ     words+0(FP), DI
	MOVQ     numbers+8(FP), SI
	VPCMPEQD Y4, Y4, Y4
	VPSRLD   $27, Y4, Y5 // 31
	MOVL     $(const_GroupSteps*4-32), CX

loop:
	VMOVDQU    (SI)(CX*1), Y0
	VPSRLD     $5, Y0, Y1
	VMOVDQA    Y4, Y2
	VPXOR      X3, X3, X3
	VPGATHERDD Y2, (DI)(Y1*4), Y3
	VPANDN     Y5, Y0, Y0 // the shift that makes the bit the sign
	VPSLLVD    Y0, Y3, Y3
	VMOVMSKPS  Y3, AX
	SHLQ       $8, BX
	ORQ        AX, BX
	SUBL       $32, CX
	JGE        loop
	MOVQ       BX, ret+16(FP)
	VZEROUPPER
	RET

// func gatherBitsAVX512(words *uint32, numbers *Group) uint64
TEXT ·gatherBitsAVX512(SB), NOSPLIT, $0-24
	MOVQ         words+0(FP), DI
	MOVQ         numbers+8(FP), SI
	MOVL         $1, AX
	VPBROADCASTD AX, Z4
	MOVL         $(const_GroupSteps*4-64), CX

loop:
	VMOVDQU32  (SI)(CX*1), Z0
	VPSRLD     $5, Z0, Z1
	KXNORW     K0, K0, K1
	VPXOR      X3, X3, X3
	VPGATHERDD (DI)(Z1*4), K1, Z3
	VPROLVD    Z0, Z4, Z0
	VPTESTMD   Z0, Z3, K2
	KMOVW      K2, AX
	SHLQ       $16, BX
	ORQ        AX, BX
	SUBL       $64, CX
	JGE        loop
	MOVQ       BX, ret+16(FP)
	VZEROUPPER
	RET

#define MATCH_AVX2(offset) \
	VPCMPEQD  offset(SI), Y0, Y2; \
	VPCMPEQD  offset(SI), Y1, Y3; \
	VPCMPEQD  offset(DI), Y0, Y4; \
	VPCMPEQD  offset(DI), Y1, Y5; \
	VPOR      Y2, Y3, Y2;         \
	VPOR      Y4, Y5, Y4;         \
	VPOR      Y2, Y4, Y2;         \
	VMOVMSKPS Y2, AX;             \
	SHLQ      $8, BX;             \
	ORQ       AX, BX

// func matchesAVX2(a, b *Group, x, y uint32) uint64
TEXT ·matchesAVX2(SB), NOSPLIT, $0-32
	MOVQ         a+0(FP), SI
	MOVQ         b+8(FP), DI
	MOVL         x+16(FP), AX
	VMOVD        AX, X0
	VPBROADCASTD X0, Y0
	MOVL         y+20(FP), AX
	VMOVD        AX, X1
	VPBROADCASTD X1, Y1
	MATCH_AVX2(224)
	MATCH_AVX2(192)
	MATCH_AVX2(160)
	MATCH_AVX2(128)
	MATCH_AVX2(96)
	MATCH_AVX2(64)
	MATCH_AVX2(32)
	MATCH_AVX2(0)
	MOVQ         BX, ret+24(FP)
	VZEROUPPER
	RET

#define MATCH_AVX512(offset) \
	VPCMPD $4, offset(SI), Z0, K1;     \
	VPCMPD $4, offset(SI), Z1, K1, K1; \
	VPCMPD $4, offset(DI), Z0, K1, K1; \
	VPCMPD $4, offset(DI), Z1, K1, K1; \
	KMOVW  K1, AX;                     \
	SHLQ   $16, BX;                    \
	ORQ    AX, BX

// func matchesAVX512(a, b *Group, x, y uint32) uint64
// Comparison 4 is "not equal".
TEXT ·matchesAVX512(SB), NOSPLIT, $0-32
	MOVQ         a+0(FP), SI
	MOVQ         b+8(FP), DI
	MOVL         x+16(FP), AX
	VPBROADCASTD AX, Z0
	MOVL         y+20(FP), AX
	VPBROADCASTD AX, Z1
	MATCH_AVX512(192)
	MATCH_AVX512(128)
	MATCH_AVX512(64)
	MATCH_AVX512(0)
	NOTQ         BX
	MOVQ         BX, ret+24(FP)
	VZEROUPPER
	RET

// func dropFailingAVX2(t *ColumnTest, first int, swaps, full uint64) uint64
TEXT ·dropFailingAVX2(SB), NOSPLIT, $0-40
	DROP_FAILING(DIFFERENCE_AVX2)

// func dropFailingAVX512(t *ColumnTest, first int, swaps, full uint64) uint64
TEXT ·dropFailingAVX512(SB), NOSPLIT, $0-40
	DROP_FAILING(DIFFERENCE_AVX512)
