//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// SIZES puts the bytes of a row in R8, and those of a slot in R9.
#define SIZES(lanes) \
	MOVQ   Lanes_Size(lanes), R8 \
	SHLQ   $3, R8                \
	IMUL3Q $const_SlotRows, R8, R9

TEXT ·countAsm(SB), NOSPLIT, $0-72
	MOVQ l+0(FP), DX
	SIZES(DX)
	MOVQ weights_base+32(FP), SI
	MOVQ flipped+56(FP), R10
	MOVQ free+64(FP), R11
	JMP  more

slot:
	TZCNTQ       R10, DI
	BLSRQ        R10, R10
	BTQ          DI, R11
	SBBL         AX, AX
	ORL          $1, AX
	VMOVD        AX, X2
	VPBROADCASTB X2, Y2 // the sign
	IMULQ        R9, DI
	ADDQ         table_base+8(FP), DI
	XORL         CX, CX

line:
	VMOVDQU (SI)(CX*1), Y0
	VMOVDQU 32(SI)(CX*1), Y1
	VPSIGNB Y2, Y0, Y0
	VPSIGNB Y2, Y1, Y1
	VPADDB  (DI)(CX*1), Y0, Y0
	VPADDB  32(DI)(CX*1), Y1, Y1
	VMOVDQU Y0, (DI)(CX*1)
	VMOVDQU Y1, 32(DI)(CX*1)
	ADDQ    $64, CX
	CMPQ    CX, R8
	JB      line

more:
	TESTQ R10, R10
	JNZ   slot
	VZEROUPPER
	RET

// EXTEND makes the runs one longer where the slot is free, and else 0, and stores them.
#define EXTEND(busy, runs, to) \
	VPCMPEQB busy, Y13, Y4  \
	VPSUBB   Y4, runs, runs \
	VPAND    Y14, Y4, Y4    \
	VPMINUB  Y4, runs, runs \
	VMOVDQU  runs, to

TEXT ·measureAsm(SB), NOSPLIT, $0-48
	MOVQ         l+0(FP), DX
	SIZES(DX)
	VPXOR        Y13, Y13, Y13
	VPBROADCASTB Lanes_Longest(DX), Y14
	MOVQ         start+32(FP), R10
	MOVQ         end+40(FP), R11
	MOVQ         Lanes_Longest(DX), R12
	ADDQ         R11, R12
	DECQ         R10
	SUBQ         R10, R12
	SUBQ         $2, R12 // slots to go each way
	IMULQ        R9, R10
	IMULQ        R9, R11
	ADDQ         table_base+8(FP), R10 // the slot below the range
	ADDQ         table_base+8(FP), R11 // and that above
	MOVQ         R8, BX

line:
	MOVQ    R10, SI
	MOVQ    R11, DI
	MOVQ    R12, CX
	VMOVDQU (DI)(R8*const_upRow), Y0
	VMOVDQU 32(DI)(R8*const_upRow), Y1
	VMOVDQU (SI)(R8*const_downRow), Y2
	VMOVDQU 32(SI)(R8*const_downRow), Y3

slot:
	SUBQ R9, DI
	ADDQ R9, SI
	EXTEND((DI), Y0, (DI)(R8*const_upRow))
	EXTEND(32(DI), Y1, 32(DI)(R8*const_upRow))
	EXTEND((SI), Y2, (SI)(R8*const_downRow))
	EXTEND(32(SI), Y3, 32(SI)(R8*const_downRow))
	DECQ CX
	JNZ  slot

	ADDQ $64, R10
	ADDQ $64, R11
	SUBQ $64, BX
	JNZ  line
	VZEROUPPER
	RET

// REACHING sets sum to the starts below the block that reach into it. An index with its top bit
// set looks up 0, so each half of Room answers for its own.
#define REACHING(at, sum) \
	VMOVDQU  at(SI)(R10*1), Y2 \
	VMOVDQU  at(SI), Y3        \
	VPADDB   Y2, Y3, sum       \
	VPSHUFB  Y2, Y14, Y2       \
	VPSHUFB  Y3, Y14, Y3       \
	VPADDB   Y2, Y3, Y2        \
	VPADDB   Y12, sum, Y3      \
	VPADDB   Y11, sum, sum     \
	VPSHUFB  Y3, Y14, Y3       \
	VPSHUFB  sum, Y13, sum     \
	VPSUBB   Y2, Y3, Y3        \
	VPADDB   Y3, sum, sum

DATA splats<>+0(SB)/4, $0x70707070
DATA splats<>+4(SB)/4, $0xf0f0f0f0
DATA splats<>+8(SB)/4, $0x00010001
GLOBL splats<>(SB), RODATA|NOPTR, $12

TEXT ·lanesLossAsm(SB), NOSPLIT, $0-80
	MOVQ           l+0(FP), DX
	SIZES(DX)
	VBROADCASTI128 Lanes_Widths(DX), Y15
	VBROADCASTI128 Lanes_Room(DX), Y14
	VBROADCASTI128 (Lanes_Room+16)(DX), Y13
	VPBROADCASTD   splats<>+0(SB), Y12
	VPBROADCASTD   splats<>+4(SB), Y11
	VPBROADCASTD   splats<>+8(SB), Y10
	VPXOR          Y9, Y9, Y9 // lost
	MOVQ           start+56(FP), SI
	MOVQ           end+64(FP), R11
	SUBQ           SI, R11
	IMULQ          R9, R11 // the bytes of the block
	IMULQ          R9, SI
	ADDQ           table_base+8(FP), SI
	LEAQ           (SI)(R8*const_upRow), SI
	IMUL3Q         $(const_downRow-const_upRow-const_SlotRows), R8, R10 // from there to the runs below
	MOVQ           weights_base+32(FP), DI

line:
	REACHING(0, Y0)
	REACHING(32, Y1)
	XORL CX, CX

slot:
	VPSHUFB (SI)(CX*1), Y15, Y2
	VPSHUFB 32(SI)(CX*1), Y15, Y3
	VPADDB  Y2, Y0, Y0
	VPADDB  Y3, Y1, Y1
	ADDQ    R9, CX
	CMPQ    CX, R11
	JB      slot

	VPMADDUBSW (DI), Y0, Y0
	VPMADDUBSW 32(DI), Y1, Y1
	VPMADDWD   Y10, Y0, Y0
	VPMADDWD   Y10, Y1, Y1
	VPADDD     Y1, Y0, Y0
	VPADDD     Y0, Y9, Y9
	ADDQ       $64, SI
	ADDQ       $64, DI
	SUBQ       $64, R8
	JNZ        line

	VEXTRACTI128 $1, Y9, X0
	VPADDD       X9, X0, X0
	VPSHUFD      $0xee, X0, X1
	VPADDD       X1, X0, X0
	VMOVQ        X0, AX
	RORXQ        $32, AX, BX
	ADDL         BX, AX
	MOVQ         AX, lost+72(FP)
	VZEROUPPER
	RET
