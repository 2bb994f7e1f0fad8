@ Unpacks squeeze, a format by Acorn Computers, without its padding.
@ In:       r0 = the end of the stream (word-aligned), r1 = destination, r2 = unpacked size
@ Out:      r0 = the end of the output
@ Clobbers: r1-r3, r12, lr, flags
@ Stack:    36 bytes
@
@ unpack_squeeze keeps its tables in unpack_workspace, which fits this build's streams. unpack_squeeze_using takes
@ r3 = other word-aligned workspace; 14,336 bytes fit any stream.
        .global unpack_squeeze
        .global unpack_squeeze_using
unpack_squeeze:
        ldr     r3, .Lsqueeze_workspace
unpack_squeeze_using:
        stmfd   sp!, {r4-r11, lr}
        ldmdb   r0!, {r4-r9}            @ padded size, data size, steps size, shorts, longs
        sub     r0, r0, r6
        mov     lr, r0
        mov     r12, r1
        add     r2, r1, r2
        add     r1, r1, r4
        mov     r4, r3
        add     r5, r3, r7, lsl #2
        add     r6, r5, r8, lsl #2
.include "../../../codecs/squeeze/arm/tables.s"
        mov     r0, lr
        tst     r1, #3
        subeq   r3, r2, #3              @ whole words can be stored below here
        movne   r3, #0
.Lsqueeze_pair:
        cmp     r1, r12
        movls   r0, r2
        ldmlsfd sp!, {r4-r11, pc}
        ldrb    r7, [r0, #-1]!
        orr     r7, r7, #0x100          @ marks the end of the two nibbles
        sub     r1, r1, #8
.Lsqueeze_word:
.include "../../../codecs/squeeze/arm/word.s"
        cmp     r1, r3
        strlo   r8, [r1], #4
        bhs     .Lsqueeze_bytes
.Lsqueeze_stored:
        mov     r7, r7, lsr #4
        cmp     r7, #1
        bne     .Lsqueeze_word
        sub     r1, r1, #8
        b       .Lsqueeze_pair

.Lsqueeze_bytes:
        add     r9, r1, #4
.Lsqueeze_byte:
        cmp     r1, r2
        strlob  r8, [r1]
        mov     r8, r8, lsr #8
        add     r1, r1, #1
        cmp     r1, r9
        blo     .Lsqueeze_byte
        b       .Lsqueeze_stored
.Lsqueeze_workspace:
        .4byte  unpack_workspace
