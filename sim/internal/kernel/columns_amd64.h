// The DIFFERENCE macros are differenceGo for the columns at SI and DI, with CX
// weights at DX. They leave the sum in AX, and use vector registers 0 to 2.

// SUM_Y0 leaves in AX the sum of the even int32 lanes of Y0. The odd lanes
// belong to the neighbouring column, whose weights are zero.
#define SUM_Y0 \
	VEXTRACTI128 $1, Y0, X1;    \
	VPADDD       X1, X0, X0;    \
	VPSHUFD      $0x4e, X0, X1; \
	VPADDD       X1, X0, X0;    \
	VMOVD        X0, AX

#define DIFFERENCE_AVX2 \
	VPXOR    X0, X0, X0;           \
	XORL     AX, AX;               \
block:                             \
	VMOVDQU  (SI)(AX*8), Y1;       \
	VMOVDQU  32(SI)(AX*8), Y2;     \
	VPSUBW   (DI)(AX*8), Y1, Y1;   \
	VPSUBW   32(DI)(AX*8), Y2, Y2; \
	VPMADDWD (DX)(AX*8), Y1, Y1;   \
	VPMADDWD 32(DX)(AX*8), Y2, Y2; \
	VPADDD   Y2, Y1, Y1;           \
	VPADDD   Y1, Y0, Y0;           \
	ADDQ     $8, AX;               \
	CMPQ     AX, CX;               \
	JLT      block;                \
	SUM_Y0

#define DIFFERENCE_AVX512 \
	VPXOR         X0, X0, X0;         \
	XORL          AX, AX;             \
block:                                \
	VMOVDQU64     (SI)(AX*8), Z1;     \
	VPSUBW        (DI)(AX*8), Z1, Z1; \
	VPMADDWD      (DX)(AX*8), Z1, Z1; \
	VPADDD        Z1, Z0, Z0;         \
	ADDQ          $8, AX;             \
	CMPQ          AX, CX;             \
	JLT           block;              \
	VEXTRACTI64X4 $1, Z0, Y1;         \
	VPADDD        Y1, Y0, Y0;         \
	SUM_Y0
