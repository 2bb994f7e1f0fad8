; In:       HL = stream, DE = destination
; Clobbers: AF, BC, DE, HL, AF'
; Stack:    12 bytes
entry::
    set 6,d                 ; for writing
    ld a,e
    out (VDP_CONTROL),a
    ld a,d
    out (VDP_CONTROL),a
    ld bc,#0xffff
    push bc                 ; the offset, negated, lives on the stack
    ld a,#0x80              ; the unread bits, with a 1 after them
literals:
    ld bc,#1
    call number
    ex af,af'
literal:                    ; a match leaves the VDP ready to write at DE
    ld a,(hl)
    out (VDP_DATA),a
    inc de
    cpi                     ; steps HL and counts BC down
    jp pe,literal
    ex af,af'
    add a,a
    jr c,new_offset
    inc c
    call number
match:
    ex (sp),hl
    push hl
    push af
    ld a,l
    and h
    inc a
    add hl,de
    res 6,h                 ; for reading
    jr z,run
    srl b
    rr c
    call c,one_byte
    ld a,b
    or c
    jr z,copied

; Two bytes for each change of address. No two accesses are under 29 T-states apart, and several are exactly that.
two_bytes:
    ld a,l
    out (VDP_CONTROL),a
    ld a,h
    out (VDP_CONTROL),a
    inc hl
    nop
    nop
    in a,(VDP_DATA)
    ex af,af'
    cpi
    in a,(VDP_DATA)
    push af
    ld a,e
    out (VDP_CONTROL),a
    ld a,d
    out (VDP_CONTROL),a
    ex af,af'
    out (VDP_DATA),a
    inc de
    pop af
    out (VDP_DATA),a
    inc de
    jp pe,two_bytes
copied:
    pop af
    pop hl
    ex (sp),hl
    add a,a
    jr nc,literals
new_offset:
    pop bc
    ld c,#0xfe              ; the stream inverts these bits, so they come out negated
    call number
    inc c
    ret z                   ; 256 ends the stream
    ld b,c
    ld c,(hl)
    inc hl
    rr b
    rr c
    push bc
    ld bc,#2
    jr c,match              ; that byte held the length's first bit
    dec c
    call digit
    inc bc
    jr match

; At offset 1 there is only one byte to read.
run:
    call one_byte
    jr count
again:
    out (VDP_DATA),a
    inc de
count:
    cpi
    jp pe,again
    jr copied

one_byte:
    ld a,l
    out (VDP_CONTROL),a
    ld a,h
    out (VDP_CONTROL),a
    inc hl
    nop
    nop
    in a,(VDP_DATA)
    push af
    ld a,e
    out (VDP_CONTROL),a
    ld a,d
    out (VDP_CONTROL),a
    pop af
    out (VDP_DATA),a
    inc de
    ret

; Shifts the bits of a gamma code into BC. They come in pairs, so only the first of two can be missing.
digit:
    add a,a
    rl c
    rl b
number:
    add a,a
    jr nc,digit
    ret nz
    ld a,(hl)
    inc hl
    rla
    ret c
    jr digit
