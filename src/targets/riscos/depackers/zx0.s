.if CLASSIC
@ Unpacks the classic (version 1) form of ZX0, a format by Einar Saukas.
.else
@ Unpacks ZX0, a format by Einar Saukas.
.endif
@ In:       r0 = stream, r1 = destination
@ Out:      r0 = the end of the output
@ Clobbers: r1-r3, r12, lr, flags
@ Stack:    12 bytes
@
@ Bits come in pairs: one that ends a number or not, and one that is the number's next bit or else the flag after it.
@ r3 is the bit byte, and r12 a rotating mask on the first bit of the current pair.
        .global unpack_zx0
unpack_zx0:
        stmfd   sp!, {r4, r5, lr}
        mvn     r4, #0                  @ minus the remembered offset
        ldr     r12, .Lzx0_mask
.Lzx0_literals:
        bl      .Lzx0_number
.Lzx0_literal:
        ldrb    r5, [r0], #1
        strb    r5, [r1], #1
        subs    r2, r2, #1
        bne     .Lzx0_literal
        tst     r3, r12, ror #1
        bne     .Lzx0_new_offset
        bl      .Lzx0_number
.Lzx0_copy:
        ldrb    r5, [r1, r4]
        strb    r5, [r1], #1
        subs    r2, r2, #1
        bne     .Lzx0_copy
        tst     r3, r12, ror #1
        beq     .Lzx0_literals
.Lzx0_new_offset:
.if CLASSIC
        bl      .Lzx0_number
        rsb     r2, r2, #0
.else
        mvn     r2, #1                  @ the bits are inverted, so invert those above them too
        bl      .Lzx0_pair
        add     r2, r2, #1
.endif
        cmn     r2, #256
        moveq   r0, r1
        ldmeqfd sp!, {r4, r5, pc}
        ldrb    r5, [r0], #1
        movs    r5, r5, lsr #1          @ the carry is the length's first bit
        add     r4, r5, r2, lsl #7
        mov     r2, #1
        blcc    .Lzx0_bit
        add     r2, r2, #1
        b       .Lzx0_copy

.Lzx0_number:
        mov     r2, #1
.Lzx0_pair:
        movs    r12, r12, ror #2
        ldrmib  r3, [r0], #1
        tst     r3, r12
        movne   pc, lr
.Lzx0_bit:
        tst     r3, r12, ror #1
        mov     r2, r2, lsl #1
        orrne   r2, r2, #1
        b       .Lzx0_pair
.Lzx0_mask:
        .4byte  0x02020202
