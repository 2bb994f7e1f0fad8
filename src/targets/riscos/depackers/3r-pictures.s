
@ A picture. U and V wait in the two halves of each pixel until Y arrives and makes them colours. In r7, bits 4-5 are
@ the transform, bit 6 the scan, and bit 0 marks the Y plane.
.L3r_picture:
        ldmia   r0!, {r2, r4, r5}
        add     r2, r1, r2
        stmfd   sp!, {r2, r4, r5, r7-r9}        @ the scan: address, width, height, step, tile's left, tile's top
        mov     r7, #0x100
        bl      .L3r_plane
        ldr     r7, [sp, #12]
        and     r8, r7, #0x30
        cmp     r8, #0x20
        orreq   r7, r7, #8              @ RCT's chroma takes more than a byte
        mov     r9, #0                  @ U
        bl      .L3r_scan_plane
        mov     r9, #2                  @ V
        bl      .L3r_scan_plane
        bic     r7, r7, #8
        orr     r7, r7, #1
        mvn     r9, #1                  @ Y
        bl      .L3r_scan_plane
        bic     r7, r7, #1
        mov     r9, #3                  @ the spare bytes
        bl      .L3r_scan_plane
        ldmfd   sp!, {r1, r4, r5, r7-r9}
        mul     r8, r4, r5
        add     r1, r1, r8, lsl #2
        sub     r1, r1, #3
        b       .L3r_last_plane

@ Restarts the scan r9 bytes further into the pixels. r2 points at the scan, and r1 counts up to it.
.L3r_scan_plane:
        mov     r2, sp
        ldmia   r2, {r1, r4, r5}
        add     r1, r1, r9
        mov     r8, #0
        mov     r9, #0
        mov     r10, #0
        stmia   r2, {r1, r4, r5, r8-r10}
        mul     r1, r4, r5
        sub     r1, r2, r1
        b       .L3r_plane

.L3r_put_pixel:
        stmfd   sp!, {r0, r3, r4, r9, r10, lr}
        add     r1, r1, #1
        ldmia   r2, {r0, r3, r4, r8-r10}
        tst     r7, #0x40
        moveq   r11, r8
        addeq   r8, r8, #1
        beq     .L3r_found
.L3r_hilbert:
        adr     r12, .L3r_curve
        ldrb    r12, [r12, r8]
        and     r11, r12, #15
        add     r11, r9, r11            @ x
        add     r12, r10, r12, lsr #4   @ y
        add     r8, r8, #1
        ands    r8, r8, #63
        addeq   r9, r9, #8
        cmp     r9, r3
        movhs   r9, #0
        addhs   r10, r10, #8
        cmp     r11, r3
        cmplo   r12, r4
        bhs     .L3r_hilbert
        mla     r11, r12, r3, r11
.L3r_found:
        stmia   r2, {r0, r3, r4, r8-r10}
        add     r0, r0, r11, lsl #2
        tst     r7, #8
        movne   r12, r5, lsr #8
        strneb  r12, [r0, #1]
        tst     r7, #1
        streqb  r5, [r0]
        ldmeqfd sp!, {r0, r3, r4, r9, r10, pc}

        ldrb    r8, [r0]                @ U becomes red
        mov     r9, r5                  @ Y becomes green
        ldrb    r10, [r0, #2]           @ V becomes blue
        ands    r12, r7, #0x30
        beq     .L3r_colour
        cmp     r12, #0x20
        bhi     .L3r_ycocg
        ldreqb  r11, [r0, #1]           @ RCT
        ldreqb  r12, [r0, #3]
        addeq   r11, r11, r12
        addeq   r12, r8, r10
        addeq   r11, r12, r11, lsl #8
        subeq   r9, r9, r11, lsr #2
        add     r8, r8, r9              @ RCT and green differences
        add     r10, r10, r9
        b       .L3r_colour
.L3r_ycocg:
        mov     r11, r10, lsl #24
        sub     r9, r9, r11, asr #25
        mov     r11, r8, lsl #24
        add     r8, r10, r9
        sub     r8, r8, r11, asr #25
        add     r10, r8, r11, lsr #24
.L3r_colour:
        strb    r8, [r0]
        strb    r9, [r0, #1]
        strb    r10, [r0, #2]
        ldmfd   sp!, {r0, r3, r4, r9, r10, pc}

.L3r_curve:                             @ y and x within a tile
        .byte   0x00, 0x10, 0x11, 0x01, 0x02, 0x03, 0x13, 0x12, 0x22, 0x23, 0x33, 0x32, 0x31, 0x21, 0x20, 0x30
        .byte   0x40, 0x41, 0x51, 0x50, 0x60, 0x70, 0x71, 0x61, 0x62, 0x72, 0x73, 0x63, 0x53, 0x52, 0x42, 0x43
        .byte   0x44, 0x45, 0x55, 0x54, 0x64, 0x74, 0x75, 0x65, 0x66, 0x76, 0x77, 0x67, 0x57, 0x56, 0x46, 0x47
        .byte   0x37, 0x27, 0x26, 0x36, 0x35, 0x34, 0x24, 0x25, 0x15, 0x14, 0x04, 0x05, 0x06, 0x16, 0x17, 0x07
