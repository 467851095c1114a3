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

TEXT ·recordAsm(SB), NOSPLIT, $40-80
	MOVQ r+0(FP), DX
	MOVQ Recorder_Size(DX), AX
	MOVQ AX, size-32(SP)
	MOVQ Recorder_Permitted(DX), AX
	MOVQ AX, permitted-40(SP)
	MOVQ $-64, R8

next:
	NEXT_WORD(paths_base+56(FP), paths_len+64(FP))

path:
	POP
	MOVQ  R8, first-8(SP)
	MOVQ  R9, rest-16(SP)
	LEAQ  (AX)(AX*2), BX
	MOVQ  records_base+8(FP), DX
	LEAQ  (DX)(BX*8), DX
	MOVQ  DX, own-24(SP)
	MOVQ  (DX), DI              // the next record
	MOVQ  r+0(FP), CX
	MOVQ  Recorder_Kinds(CX), DX
	MOVQ  (DX)(BX*8), R8        // the next kind
	MOVQ  8(DX)(BX*8), R9       // kinds to go
	MOVQ  size-32(SP), BX
	IMULQ BX, AX
	MOVQ  masks_base+32(FP), SI
	LEAQ  (SI)(AX*8), SI        // the runs
	MOVQ  Recorder_AboveTop(CX), AX
	ORQ   AX, -8(SI)(BX*8)
	MOVL  $1, R10               // the width so far
	TESTQ R9, R9
	JZ    recorded

kind:
	MOVL Kind_SignalSlots(R8), AX
	LEAQ (AX)(AX*2), AX
	MOVQ permitted-40(SP), R11
	MOVQ (R11)(AX*8), R11

step:
	// Erode by CX, which may be 0. Only the last step's starts and count stand.
	MOVL    Kind_Width(R8), CX
	SUBL    R10, CX
	CMPL    CX, R10
	CMOVLHI R10, CX
	MOVL    $63, AX
	CMPL    CX, AX
	CMOVLHI AX, CX
	ADDL    CX, R10
	SUBL    CX, AX
	MOVQ    size-32(SP), BX
	MOVQ    $-2, R12 // the word above, shifted by one
	XORL    R13, R13 // starts

word:
	MOVQ    -8(SI)(BX*8), DX
	SHLXQ   AX, R12, R14
	LEAQ    (DX)(DX*1), R12
	SHRXQ   CX, DX, R15
	ORQ     R14, R15
	ANDQ    R15, DX
	MOVQ    DX, -8(SI)(BX*8)
	ANDQ    -8(R11)(BX*8), DX
	MOVQ    DX, (8*const_Header-8)(DI)(BX*8)
	POPCNTQ DX, DX
	ADDQ    DX, R13
	DECQ    BX
	JNZ     word
	CMPL    R10, Kind_Width(R8)
	JB      step

	TESTQ R13, R13
	JZ    recorded
	MOVQ  Kind_Width(R8), AX // and the weight, which follows it
	MOVQ  AX, (DI)
	MOVQ  R13, 8(DI)
	MOVQ  size-32(SP), BX
	LEAQ  (8*const_Header)(DI)(BX*8), DI
	ADDQ  $Kind__size, R8
	DECQ  R9
	JNZ   kind

recorded:
	MOVQ  own-24(SP), DX
	SUBQ  (DX), DI
	SHRQ  $3, DI
	MOVQ  DI, 8(DX) // the slice's length
	MOVQ  first-8(SP), R8
	MOVQ  rest-16(SP), R9
	TESTQ R9, R9
	JNZ   path
	JMP   next

done:
	RET

TEXT ·startsLossAsm(SB), NOSPLIT, $0-72
	MOVQ  s+0(FP), DX
	MOVQ  records_base+8(FP), R10
	MOVQ  Starts_Worth(DX), R11
	MOVQ  Starts_Word(DX), R12
	MOVQ  Starts_Stride(DX), R13
	SHLQ  $3, R13
	XORL  R14, R14 // lost
	MOVQ  $-64, R8

next:
	CMPQ R14, enough+56(FP)
	JGE  done
	NEXT_WORD(paths_base+32(FP), paths_len+40(FP))

path:
	POP
	LEAQ  (AX)(AX*2), AX
	MOVQ  (R10)(AX*8), SI
	MOVQ  8(R10)(AX*8), DI
	TESTQ DI, DI
	JZ    more
	LEAQ  (SI)(DI*8), DI

record:
	MOVQ    (SI)(R12*8), AX
	MOVQ    -8(SI)(R12*8), BX
	ANDQ    Starts_High(DX), AX
	ANDQ    Starts_Low(DX), BX
	ORQ     BX, AX
	MOVL    (SI), BX
	ANDQ    Starts_Taken(DX)(BX*8), AX
	POPCNTQ AX, AX
	MOVQ    8(SI), BX
	MOVQ    (R11)(BX*8), CX
	SUBQ    AX, BX
	SUBQ    (R11)(BX*8), CX
	MOVL    4(SI), AX
	IMULQ   AX, CX
	ADDQ    CX, R14
	ADDQ    R13, SI
	CMPQ    SI, DI
	JB      record
	CMPQ    R14, enough+56(FP)
	JGE     leave

more:
	TESTQ R9, R9
	JNZ   path

leave:
	LEAVE_REST(paths_base+32(FP))
	JMP next

done:
	MOVQ R14, lost+64(FP)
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
