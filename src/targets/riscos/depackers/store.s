@ Copies a stored part.
@ In:       r0 = source, r1 = destination, r2 = size
@ Out:      r0 = the end of the output
@ Clobbers: r1-r3, flags
@ Stack:    0 bytes
        .global unpack_store
unpack_store:
        orr     r3, r0, r1
        tst     r3, #3
        bne     .Lstore_byte
.Lstore_word:
        subs    r2, r2, #4
        ldrhs   r3, [r0], #4
        strhs   r3, [r1], #4
        bhs     .Lstore_word
        add     r2, r2, #4
.Lstore_byte:
        subs    r2, r2, #1
        ldrhsb  r3, [r0], #1
        strhsb  r3, [r1], #1
        bhs     .Lstore_byte
        mov     r0, r1
        mov     pc, lr
