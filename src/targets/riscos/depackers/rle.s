@ Unpacks RLE, a format by Marcel de Kogel.
@ In:       r0 = stream, r1 = destination
@ Out:      r0 = the end of the output
@ Clobbers: r1-r3, flags
@ Stack:    0 bytes
.Lrle_literal:
        ldrb    r3, [r0], #1
        strb    r3, [r1], #1
        subs    r2, r2, #1
        bhs     .Lrle_literal
        .global unpack_rle
unpack_rle:
        ldrb    r2, [r0], #1
        cmp     r2, #128
        blo     .Lrle_literal
        cmp     r2, #255
        moveq   r0, r1
        moveq   pc, lr
        ldrb    r3, [r0], #1
        sub     r2, r2, #128
.Lrle_run:
        strb    r3, [r1], #1
        subs    r2, r2, #1
        bhs     .Lrle_run
        b       unpack_rle
