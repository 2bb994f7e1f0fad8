; In:       HL = stream, DE = destination
; Clobbers: AF, BC, DE, HL, IY
; Stack:    6 bytes
;
; Bits come in pairs, so only the first of two can be missing. A 0 is always a real bit; a 1 may be the end of them.
entry::
    ld iy,#0xffff           ; the offset, negated
    ld a,#0x80              ; the unread bits, with a 1 after them
    jp literals

length_empty:
    ld a,(hl)
    inc hl
    rla
    jr c,copy
length_digit:
    add a,a
    rl c
    rl b
    add a,a
    jr nc,length_digit
    jr nz,long_copy
    ld a,(hl)
    inc hl
    rla
    jr nc,length_digit
long_copy:                  ; BC is one short of the length, and at least 4
    ex (sp),hl
    push hl
    add hl,de
    bit 0,c
    jr z,even
    ldi
even:
    bit 1,c
    jr z,fours
    ldi
    ldi
fours:
    ldi
    ldi
    ldi
    ldi
    jp pe,fours
    ldi
    pop iy
    pop hl
    add a,a
    jr c,new_offset
    jp literals

offset_empty:
    ld a,(hl)
    inc hl
    rla
    jr c,near
far:
    ld c,#0xfe              ; the stream inverts these bits, so they come out negated
far_digit:
    add a,a
    rl c
    add a,a
    jr nc,far_digit
    jr nz,far_read
    ld a,(hl)
    inc hl
    rla
    jr nc,far_digit
far_read:
    inc c
    ret z                   ; 256 ends the stream
    ld b,c
    ld c,(hl)
    inc hl
    rr b
    rr c
    jr c,two_bytes          ; that byte held the length's first bit

longer:
    push bc
    ld bc,#1
    add a,a
    rl c
    add a,a
    jr nc,length_digit
    jr z,length_empty
copy:                       ; BC is one short of the length
    ex (sp),hl
    push hl
    add hl,de
    ldi                     ; quicker than a round of LDIR
    ldir
    ldi
    pop iy
    pop hl
    add a,a
    jr nc,literals

new_offset:
    add a,a
    jr nc,far
    jr z,offset_empty
near:
    ld b,#0xff
    ld c,(hl)
    inc hl
    rr c
    jr nc,longer
two_bytes:
    push hl
    push bc
    ld h,b
    ld l,c
    add hl,de
    ldi
    ldi
    pop iy
    pop hl
    add a,a
    jr c,new_offset

literals:
    add a,a
    jr nc,many_literals
    jr z,literals_empty
one_literal:
    ldi
    add a,a
    jr c,new_offset
same_offset:
    ld bc,#1
    add a,a
    jr nc,same_digit
    jr z,same_empty
same_copy:
    push hl
    push iy
    pop hl
    add hl,de
    ldir
    pop hl
    add a,a
    jr c,new_offset
    jp literals

same_empty:
    ld a,(hl)
    inc hl
    rla
    jr c,same_copy
same_digit:
    add a,a
    rl c
    rl b
    add a,a
    jr nc,same_digit
    jp nz,same_copy
    jr same_empty

literals_empty:
    ld a,(hl)
    inc hl
    rla
    jr c,one_literal
many_literals:
    ld bc,#1
literals_digit:
    add a,a
    rl c
    rl b
    add a,a
    jr nc,literals_digit
    jr nz,literals_copy
    ld a,(hl)
    inc hl
    rla
    jr nc,literals_digit
literals_copy:
    ldi
    ldir
    add a,a
    jr c,new_offset
    jp same_offset
