@ The decompressor of a self-extracting program. It follows the stream, unpacks it over the file and enters it.
@ It runs at any address, uses no stack, and leaves sp and lr as it found them.
@
@ Before:  [AIF header] [branch] [data] [steps] [trailer] [this code]
@ During:  [AIF header] [output                                     ] [shorts] [longs] [lowest data] [second half]
@
@ The file is always shorter than the output, so nothing above the output is needed again.

        .equ    OS_GetEnv, 0x10
        .equ    OS_GenerateError, 0x2b
        .equ    XOS_SynchroniseCodeAreas, 0x2006e

.Lstart:
@ As with Acorn's decompressors, the first instruction tells which no-op goes back into word 0.
.if NEW_AIF
        mov     r12, #0xe1000000
        orr     r12, r12, #0xa00000
.endif
.if OLD_AIF
        mov     r12, #0xfb000000
.endif
        swi     OS_GetEnv               @ r1 = the end of our memory
        adr     r0, .Lstart - 24
        ldmia   r0, {r3, r4, r5, r7, r8, r9}
        sub     r0, r0, r5              @ the steps, and the end of the data
        sub     r2, r0, r4              @ the data
        add     r3, r3, r2
        sub     r3, r3, #4              @ the end of the output
        add     r5, r3, r7, lsl #2
        add     r6, r5, r8, lsl #2
        add     r9, r9, r6
        add     r9, r9, #.Lend - .Lsecond_half + 3
        cmp     r9, r1
        bhi     .Lno_room
.if AIF
        str     r12, [r2, #-132]
.endif
        mov     r4, r3
        mov     r1, r0
.include "tables.s"
        ldr     r11, .Lstart - 4
        add     r11, r11, r2            @ data below here would be overwritten before it was read
        sub     r12, r6, r2             @ how far away its copy is
        mov     r7, r2
.Lsave_data:
        cmp     r7, r11
        ldrlo   r8, [r7], #4
        strlo   r8, [r6], #4
        blo     .Lsave_data
        mov     r7, #.Lend - .Lsecond_half
        adr     r9, .Lsecond_half
.Lsave_code:
        subs    r7, r7, #4
        ldr     r8, [r9, r7]
        str     r8, [r6, r7]
        bne     .Lsave_code
        mov     r0, #0                  @ an OS with no caches to sync returns an error, which does no harm
        swi     XOS_SynchroniseCodeAreas
        mov     r0, r1
        mov     r1, r4
        mov     pc, r6

.Lno_room:
        adr     r0, .Lerror
        swi     OS_GenerateError
.Lerror:
        .4byte  0
        .asciz  "Not enough memory to unsqueeze"
        .balign 4

.Lsecond_half:
        cmp     r0, r11
        addeq   r0, r0, r12
        ldrb    r7, [r0, #-1]!
        orr     r7, r7, #0x100          @ marks the end of the two nibbles
.Lword:
        mov     r3, r8                  @ both words are read before either is stored over their data
.include "word.s"
        mov     r7, r7, lsr #4
        cmp     r7, #1
        bne     .Lword
        stmdb   r1!, {r3, r8}
        cmp     r1, r2
        bhs     .Lsecond_half
        mov     r0, #0
        swi     XOS_SynchroniseCodeAreas
.if AIF
        sub     pc, r1, #124            @ word 1 of the header
.else
        mov     pc, r1
.endif
.Lend:
