@ Expands the steps at r0 into words from r3 up: shorts as far as r5, then longs as far as r6.
        mov     r7, #32                 @ the bits of a whole entry
.Lsqueeze_table:
        mvn     r8, #0                  @ the entry so far
.Lsqueeze_step:
        cmp     r3, r5
        cmpeq   r7, #32
        moveq   r7, #24
        beq     .Lsqueeze_table
        cmp     r3, r6
        bhs     .Lsqueeze_expanded
        ldrb    r9, [r0], #1
        movs    r10, r9
        moveq   r10, r7                 @ code 0: a whole entry's worth follows
        beq     .Lsqueeze_operands
        subs    r9, r9, #10
        bhs     .Lsqueeze_sized
.Lsqueeze_run:
        add     r8, r8, #1
        str     r8, [r3], #4
        subs    r10, r10, #1
        bne     .Lsqueeze_run
        b       .Lsqueeze_step
.Lsqueeze_sized:
        mov     r10, #0
.Lsqueeze_wider:
        cmp     r9, #82
        subhs   r9, r9, #82
        addhs   r10, r10, #8
        bhs     .Lsqueeze_wider
        add     r8, r8, r9, lsl r10
.Lsqueeze_operands:
        mov     r11, #0                 @ r10 bits follow, low byte first
.Lsqueeze_operand:
        cmp     r11, r10
        ldrlob  r9, [r0], #1
        addlo   r8, r8, r9, lsl r11
        addlo   r11, r11, #8
        blo     .Lsqueeze_operand
        str     r8, [r3], #4
        b       .Lsqueeze_step
.Lsqueeze_expanded:
