; In:       HL = table, DE = destination
.if VRAM
; Clobbers: AF, BC, DE, HL, IY
.else
; Clobbers: AF, BC, DE, HL, AF', IY
.endif
; Stack:    6 bytes
entry::
.if VRAM
    ld a,e
    out (VDP_CONTROL),a
    ld a,d
    or #0x40                ; for writing
    out (VDP_CONTROL),a
    ld c,#VDP_DATA
.else
    ld b,d
    ld c,e
.endif
    push ix                 ; IX says what to do with a value
    ld e,(hl)               ; IY walks the data, and HL the control bytes
    inc hl
    ld d,(hl)
    inc hl
    push de
    pop iy
    ld a,#0x80              ; the unread bits, with a 1 after them
    jr block

run:
.if VRAM
    out (c),e
    dec d
    jp nz,run
.else
    ex af,af'
    ld a,e
again:
    ld (bc),a
    inc bc
    dec d
    jp nz,again
    ex af,af'
.endif
block:
    ld d,(hl)
    inc hl
    bit 7,d
    jr z,literals
    res 7,d                 ; 0 counts as 256
    dec d
    jr z,finish
    inc d
    ld ix,#run
    jp value
finish:
    pop ix
    ret

literals:
    ld ix,#literal
    jp value
fresh:
    ld e,0(iy)
    inc iy
    jp (ix)
literal:
.if VRAM
    out (c),e
.else
    ex af,af'
    ld a,e
    ld (bc),a
    inc bc
    ex af,af'
.endif
    dec d
    jr z,block

; Each code has its own leaf in a tree of branches. A 0 bit is always a real one, so near the root only a 1 is checked
; for being the end of the bits.
value:
    add a,a
first:
    jr nc,fresh
    jr z,empty_first
    add a,a
second:
    jr nc,lower
    jr z,empty_second
    add a,a
upper_third:
    jr nc,back2
    jr z,empty_upper_third
    add a,a
    call z,refill
    jr c,back9_or_10
    add a,a
    call z,refill
    jr c,back8
    ld e,-7(iy)
    jp (ix)
back8:
    ld e,-8(iy)
    jp (ix)
back9_or_10:
    add a,a
    call z,refill
    jr c,back10
    ld e,-9(iy)
    jp (ix)
back10:
    ld e,-10(iy)
    jp (ix)
back2:
    ld e,-2(iy)
    jp (ix)

empty_first:
    ld a,(hl)
    inc hl
    adc a,a
    jr first
empty_second:
    ld a,(hl)
    inc hl
    adc a,a
    jr second
empty_upper_third:
    ld a,(hl)
    inc hl
    adc a,a
    jr upper_third
empty_lower_third:
    ld a,(hl)
    inc hl
    adc a,a
    jr lower_third

lower:
    add a,a
lower_third:
    jr nc,back1
    jr z,empty_lower_third
    add a,a
    call z,refill
    jr c,back5_or_6
    add a,a
    call z,refill
    jr c,back4
    ld e,-3(iy)
    jp (ix)
back4:
    ld e,-4(iy)
    jp (ix)
back5_or_6:
    add a,a
    call z,refill
    jr c,back6
    ld e,-5(iy)
    jp (ix)
back6:
    ld e,-6(iy)
    jp (ix)
back1:
    ld e,-1(iy)
    jp (ix)

refill:
    ld a,(hl)
    inc hl
    rla
    ret
