//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// A walk over a set: R8 is the first path of a word, and R9 what is left of that word.
// NEXT_WORD goes to the next word that is not empty, or to done.
#define NEXT_WORD(base, len) \
nextWord:               \
	ADDQ  $64, R8        \
	MOVQ  R8, AX         \
	SHRQ  $6, AX         \
	CMPQ  AX, len        \
	JAE   done           \
	MOVQ  base, R9       \
	MOVQ  (R9)(AX*8), R9 \
	TESTQ R9, R9         \
	JZ    nextWord

// POP takes the next path into AX.
#define POP \
	TZCNTQ R9, AX \
	BLSRQ  R9, R9 \
	ADDQ   R8, AX

// LEAVE_REST writes what is left of the word back to the set.
#define LEAVE_REST(base) \
	MOVQ R8, AX \
	SHRQ $3, AX \
	ADDQ base, AX \
	MOVQ R9, (AX)

TEXT ·uniteAsm(SB), NOSPLIT, $0-80
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ table_base+24(FP), SI
	MOVQ stride+48(FP), DX
	JMP  more

line:
	VPXOR Y0, Y0, Y0
	VPXOR Y1, Y1, Y1
	MOVQ  $-64, R8

next:
	NEXT_WORD(which_base+56(FP), which_len+64(FP))

set:
	POP
	IMULQ DX, AX
	VPOR  (SI)(AX*8), Y0, Y0
	VPOR  32(SI)(AX*8), Y1, Y1
	TESTQ R9, R9
	JNZ   set
	JMP   next

done:
	VMOVDQU Y0, (DI)
	VMOVDQU Y1, 32(DI)
	ADDQ    $(8*const_Line), DI
	ADDQ    $(8*const_Line), SI
	SUBQ    $const_Line, CX

more:
	TESTQ CX, CX
	JG    line
	VZEROUPPER
	RET

TEXT ·intersectAsm(SB), NOSPLIT, $0-104
	MOVQ $-64, R8

next:
	NEXT_WORD(paths_base+80(FP), paths_len+88(FP))

path:
	POP
	LEAQ  (AX)(AX*2), BX
	MOVQ  rows_base+56(FP), DX
	MOVQ  (DX)(BX*8), SI  // its next four rows
	MOVQ  8(DX)(BX*8), DX // fours to go
	IMULQ size+48(FP), AX
	MOVQ  masks_base+0(FP), DI
	LEAQ  (DI)(AX*8), DI
	MOVQ  $-1, R14        // makes the first four ignore the old mask

four:
	MOVL 0(SI), R10
	MOVL 4(SI), R11
	MOVL 8(SI), R12
	MOVL 12(SI), R13
	MOVQ grid_base+24(FP), BX
	XORL CX, CX

word:
	MOVQ (DI)(CX*8), AX
	ORQ  R14, AX
	ANDQ (BX)(R10*8), AX
	ANDQ (BX)(R11*8), AX
	ANDQ (BX)(R12*8), AX
	ANDQ (BX)(R13*8), AX
	MOVQ AX, (DI)(CX*8)
	ADDQ $8, BX
	INCQ CX
	CMPQ CX, size+48(FP)
	JB   word

	XORL  R14, R14
	ADDQ  $16, SI
	DECQ  DX
	JNZ   four
	TESTQ R9, R9
	JNZ   path
	JMP   next

done:
	RET

DATA nibbleOnes<>+0(SB)/8, $0x0302020102010100
DATA nibbleOnes<>+8(SB)/8, $0x0403030203020201
GLOBL nibbleOnes<>(SB), RODATA|NOPTR, $16

#define SPLAT(value, x, y) \
	MOVQ         value, AX \
	VMOVQ        AX, x     \
	VPBROADCASTQ x, y

// COUNTING sets up Y11 to Y15 for the two macros below. Y12 is 2^52, with which a double's low bits are an integer.
#define COUNTING(starts) \
	VBROADCASTI128 nibbleOnes<>(SB), Y15 \
	SPLAT($0x0f0f0f0f0f0f0f0f, X14, Y14) \
	VPXOR          Y13, Y13, Y13         \
	SPLAT($0x4330000000000000, X12, Y12) \
	VBROADCASTSD   Starts_Scale(starts), Y11

// ONES replaces each word of Y0 by the number of its set bits. It spoils Y1.
#define ONES \
	VPSRLQ  $4, Y0, Y1  \
	VPAND   Y14, Y0, Y0 \
	VPAND   Y14, Y1, Y1 \
	VPSHUFB Y0, Y15, Y0 \
	VPSHUFB Y1, Y15, Y1 \
	VPADDB  Y1, Y0, Y0  \
	VPSADBW Y13, Y0, Y0

// WORTH replaces each number of starts in y by its worth.
#define WORTH(y) \
	VPOR     Y12, y, y \
	VSUBPD   Y12, y, y \
	VMULPD   Y11, y, y \
	VSQRTPD  y, y      \
	VROUNDPD $3, y, y  \
	VADDPD   Y12, y, y \
	VPXOR    Y12, y, y

TEXT ·recordAsm(SB), NOSPLIT, $0-80
	MOVQ s+0(FP), DX
	COUNTING(DX)
	SPLAT($1, X10, Y10)
	SPLAT($64, X9, Y9)
	VPBROADCASTQ Starts_AboveTop(DX), Y7
	MOVQ         Starts_Size(DX), R10
	MOVQ         $-64, R8

next:
	NEXT_WORD(paths_base+56(FP), paths_len+64(FP))

path:
	POP
	MOVQ   s+0(FP), DX
	IMUL3Q $Kinds__size, AX, R11
	ADDQ   Starts_Kinds(DX), R11
	MOVQ   AX, SI
	IMULQ  R10, SI
	LEAQ   (SI)(AX*const_Header), DI
	SHLQ   $5, DI
	ADDQ   records_base+8(FP), DI // its record
	SHLQ   $3, SI
	ADDQ   masks_base+32(FP), SI  // its free slots
	LEAQ   (32*const_Header)(DI), BX
	XORL   CX, CX

copy:
	VPBROADCASTQ (SI)(CX*8), Y0
	VMOVDQU      Y0, (BX)
	ADDQ         $32, BX
	INCQ         CX
	CMPQ         CX, R10
	JB           copy
	VPOR         Y7, Y0, Y0
	VMOVDQU      Y0, -32(BX)

	// Every path takes the steps of the widest kind, since a step by 0 costs less than a misprediction.
	VPMOVZXDQ Kinds_Width(R11), Y2
	VMOVDQU   Y10, Y3 // the widths so far
	MOVL      $1, R12 // and that of the widest
	JMP       more

step:
	VPSUBQ   Y3, Y2, Y4
	VPMINUD  Y3, Y4, Y4
	VPMINUD  Y9, Y4, Y4 // by
	VPADDQ   Y4, Y3, Y3
	VPSUBQ   Y4, Y9, Y5
	VPCMPEQD Y6, Y6, Y6 // the word above
	MOVQ     BX, SI
	MOVQ     R10, CX

erode:
	SUBQ    $32, SI
	VPSLLVQ Y5, Y6, Y1
	VMOVDQU (SI), Y6
	VPSRLVQ Y4, Y6, Y0
	VPOR    Y1, Y0, Y0
	VPAND   Y6, Y0, Y0
	VMOVDQU Y0, (SI)
	DECQ    CX
	JNZ     erode
	LEAQ    64(R12), AX
	ADDQ    R12, R12
	CMPQ    R12, AX
	CMOVQHI AX, R12

more:
	CMPQ R12, Starts_Widest(DX)
	JB   step

	MOVQ  Starts_Permitted(DX), AX
	MOVL  (Kinds_Permitted+0)(R11), R12
	MOVL  (Kinds_Permitted+4)(R11), R13
	MOVL  (Kinds_Permitted+8)(R11), R14
	MOVL  (Kinds_Permitted+12)(R11), R15
	LEAQ  (32*const_Header)(DI), SI
	VPXOR Y2, Y2, Y2

count:
	VMOVQ       (AX)(R12*8), X0
	VMOVHPD     (AX)(R13*8), X0, X0
	VMOVQ       (AX)(R14*8), X1
	VMOVHPD     (AX)(R15*8), X1, X1
	VINSERTI128 $1, X1, Y0, Y0
	VPAND       (SI), Y0, Y0
	VMOVDQU     Y0, (SI)
	ONES
	VPADDQ      Y0, Y2, Y2
	ADDQ        $8, AX
	ADDQ        $32, SI
	CMPQ        SI, BX
	JB          count

	VMOVDQU  Y2, (DI)
	WORTH(Y2)
	VMOVDQU  Y2, 32(DI)
	TESTQ    R9, R9
	JNZ      path
	JMP      next

done:
	VZEROUPPER
	RET

TEXT ·startsLossAsm(SB), NOSPLIT, $0-88
	MOVQ s+0(FP), DX
	COUNTING(DX)
	MOVQ Starts_Size(DX), R10
	ADDQ $const_Header, R10
	SHLQ $5, R10 // the bytes of a record

	MOVQ     end+64(FP), R12
	MOVQ     R12, CX
	NEGQ     CX
	MOVQ     $-1, BX
	SHRXQ    CX, BX, BX
	SPLAT(BX, X10, Y10)       // the slots of the block's last word that lie below its end
	DECQ     R12
	SHRQ     $6, R12          // that word
	MOVQ     start+56(FP), BX
	INCQ     BX
	MOVQ     BX, R13
	SUBQ     Starts_Widest(DX), R13
	MOVL     $0, AX
	CMOVQLT  AX, R13
	SHRQ     $6, R13          // the first word with a start that the block takes
	MOVQ     R12, CX
	SHLQ     $6, CX
	SUBQ     CX, BX
	SPLAT(BX, X9, Y9)         // less a width, the first such start, counted from the last word
	SPLAT($64, X8, Y8)
	NEGQ     R13
	ADDQ     R12, R13         // the words below the last
	SHLQ     $5, R12
	MOVQ     Starts_Kinds(DX), R11
	VPXOR    Y7, Y7, Y7       // lost, by kind
	XORL     R14, R14         // and in all
	MOVQ     $-64, R8

next:
	CMPQ R14, enough+72(FP)
	JGE  done
	NEXT_WORD(paths_base+32(FP), paths_len+40(FP))

path:
	POP
	IMUL3Q    $Kinds__size, AX, BX
	IMULQ     R10, AX
	ADDQ      records_base+8(FP), AX
	LEAQ      (32*const_Header)(AX)(R12*1), SI
	VPMOVZXDQ Kinds_Width(R11)(BX*1), Y3
	VPSUBQ    Y3, Y9, Y3
	VMOVDQU   (AX), Y2 // the starts that are left
	VPAND     (SI), Y10, Y0
	MOVQ      R13, CX

word:
	VPMAXSD Y13, Y3, Y4 // these are small, so by halves will do
	VPSRLVQ Y4, Y0, Y0
	ONES
	VPSUBQ  Y0, Y2, Y2
	DECQ    CX
	JS      price
	SUBQ    $32, SI
	VMOVDQU (SI), Y0
	VPADDQ  Y8, Y3, Y3
	JMP     word

price:
	WORTH(Y2)
	VMOVDQU      32(AX), Y0
	VPSUBQ       Y2, Y0, Y0
	VPMOVZXDQ    Kinds_Weight(R11)(BX*1), Y1
	VPMULUDQ     Y1, Y0, Y0
	VPADDQ       Y0, Y7, Y7
	VEXTRACTI128 $1, Y7, X0
	VPADDQ       X7, X0, X0
	VPSHUFD      $0xee, X0, X1
	VPADDQ       X1, X0, X0
	VMOVQ        X0, R14
	CMPQ         R14, enough+72(FP)
	JGE          leave
	TESTQ        R9, R9
	JNZ          path

leave:
	LEAVE_REST(paths_base+32(FP))
	JMP next

done:
	MOVQ R14, lost+80(FP)
	VZEROUPPER
	RET

TEXT ·runsLossAsm(SB), NOSPLIT, $8-48
	MOVQ  r+0(FP), DX
	MOVQ  Runs_Base(DX), R10
	SHRQ  $3, R10
	ADDQ  Runs_Masks(DX), R10 // the window of path 0
	MOVQ  Runs_Start(DX), AX
	MOVQ  Runs_End(DX), BX
	LEAQ  (Runs_Worth+8*64)(DX)(AX*8), R11 // by -low
	MOVQ  $-1, CX
	SHLXQ AX, CX, CX
	BZHIQ BX, CX, CX
	MOVQ  CX, block-8(SP)
	NEGQ  BX
	LEAQ  (Runs_Worth+8*64)(DX)(BX*8), R12 // by high
	XORL  R14, R14 // lost
	MOVQ  $-64, R8

next:
	CMPQ R14, enough+32(FP)
	JGE  done
	NEXT_WORD(paths_base+8(FP), paths_len+16(FP))

path:
	POP
	MOVQ  Runs_Weights(DX), R13
	MOVQ  (R13)(AX*8), R13
	IMULQ Runs_Size(DX), AX
	MOVQ  (R10)(AX*8), SI
	ANDQ  Runs_Window(DX), SI // free
	MOVQ  block-8(SP), DI
	ANDQ  SI, DI              // in the block

run:
	BLSIQ  DI, AX
	LEAQ   (SI)(AX*1), BX
	ANDQ   BX, DI
	ANDNQ  BX, SI, BX
	TZCNTQ BX, BX // high
	DECQ   AX
	ANDNQ  AX, SI, AX
	LEAQ   1(AX)(AX*1), AX
	BSRQ   AX, AX
	NEGQ   AX     // -low
	LEAQ   (AX)(BX*1), CX
	MOVQ   (Runs_Worth+8*64)(DX)(CX*8), CX
	SUBQ   (R11)(AX*8), CX
	SUBQ   (R12)(BX*8), CX
	IMULQ  R13, CX
	ADDQ   CX, R14
	TESTQ  DI, DI
	JNZ    run
	CMPQ   R14, enough+32(FP)
	JGE    leave
	TESTQ  R9, R9
	JNZ    path

leave:
	LEAVE_REST(paths_base+8(FP))
	JMP next

done:
	MOVQ R14, lost+40(FP)
	RET
