@ r8 = the word for the low nibble of r7, read from below r0. The shorts are at r4 and the longs at r5.
        ands    r8, r7, #15
        beq     .Lsqueeze_store
        ldrb    r9, [r0, #-1]!
        subs    r10, r8, #9
        addhs   r9, r9, r10, lsl #8
        ldrhs   r8, [r4, r9, lsl #2]
        bhs     .Lsqueeze_store
        subs    r10, r8, #2
        ldrb    r8, [r0, #-1]!
        addhs   r9, r9, r10, lsl #8
        ldrhs   r9, [r5, r9, lsl #2]
        orrhs   r8, r8, r9, lsl #8
        bhs     .Lsqueeze_store
        orr     r8, r9, r8, lsl #8
        ldrb    r9, [r0, #-1]!
        orr     r8, r8, r9, lsl #16
        ldrb    r9, [r0, #-1]!
        orr     r8, r8, r9, lsl #24
.Lsqueeze_store:
