.if ALT
@ Unpacks DAN0alt, a format by Amy Bienvenu (NewColeco).
@ In:       r0 = table, r1 = destination, r2 = the address that the table's 16-bit data pointer counts from
.else
@ Unpacks DAN0, a format by Amy Bienvenu (NewColeco).
@ In:       r0 = control bytes, r1 = destination, r2 = data bytes
.endif
@ Out:      r0 = the end of the output
@ Clobbers: r1-r3, r12, lr, flags
@ Stack:    16 bytes
@
@ r3 is the bit byte, and r12 a rotating mask on the bit last read.
        .global unpack_dan0
unpack_dan0:
        stmfd   sp!, {r4-r6, lr}
        ldr     r12, .Ldan0_mask
.if ALT
        ldrb    r4, [r0], #1
        add     r2, r2, r4
        ldrb    r4, [r0], #1
        add     r2, r2, r4, lsl #8
.Ldan0_block:
        ldrb    r4, [r0], #1
        cmp     r4, #129
        moveq   r0, r1
        ldmeqfd sp!, {r4-r6, pc}
        and     r5, r4, #128            @ not 0 for a run
.else
        ldrb    r4, [r2]
        cmp     r4, #0
        addeq   r2, r2, #1
        moveq   r12, #0                 @ storage mode: with no mask every bit is 0, and none is fetched
.Ldan0_block:
        ldrb    r4, [r0], #1
        cmp     r4, #0
        moveq   r0, r1
        ldmeqfd sp!, {r4-r6, pc}
        subs    r5, r4, #128
        movhs   r5, #0                  @ not 0 for a run
        addlo   r4, r4, #1
.endif
        ands    r4, r4, #127
        moveq   r4, #256
.Ldan0_value:
        movs    r12, r12, ror #1
        ldrcsb  r3, [r0], #1
        tst     r3, r12
        ldreqb  r6, [r2], #1
        beq     .Ldan0_store
        mov     r6, #0
        bl      .Ldan0_bit
.if ALT
.else
        bl      .Ldan0_bit
.endif
        bl      .Ldan0_bit              @ near or far, which is no part of the distance
        mov     r6, r6, lsr #1
        beq     .Ldan0_near
        bl      .Ldan0_bit
        bl      .Ldan0_bit
.if ALT
        add     r6, r6, #2
.else
        add     r6, r6, #4
.endif
.Ldan0_near:
        mvn     r6, r6
        ldrb    r6, [r2, r6]
.Ldan0_store:
        strb    r6, [r1], #1
        subs    r4, r4, #1
        beq     .Ldan0_block
        cmp     r5, #0
        bne     .Ldan0_store
        b       .Ldan0_value

.Ldan0_bit:
        movs    r12, r12, ror #1
        ldrcsb  r3, [r0], #1
        tst     r3, r12
        mov     r6, r6, lsl #1
        orrne   r6, r6, #1
        mov     pc, lr
.Ldan0_mask:
        .4byte  0x01010101
