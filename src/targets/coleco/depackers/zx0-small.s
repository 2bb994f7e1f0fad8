; In:       HL = stream, DE = destination
; Clobbers: AF, BC, DE, HL
.if VRAM
; Stack:    10 bytes
.else
; Stack:    6 bytes
.endif
entry::
.if VRAM
    set 6,d                 ; for writing
    ld a,e
    out (VDP_CONTROL),a
    ld a,d
    out (VDP_CONTROL),a
.endif
    ld bc,#0xffff
    push bc                 ; the offset, negated, lives on the stack
    xor a                   ; the unread bits, with a 1 after them
literals:
    call number
.if VRAM
    push af
literal:                    ; a match leaves the VDP ready to write at DE
    ld a,(hl)
    out (VDP_DATA),a
    inc de
    cpi                     ; steps HL and counts BC down
    jp pe,literal
    pop af
.else
    ldir
.endif
    add a,a
    jr c,new_offset
    call number
match:
    ex (sp),hl
    push hl
    add hl,de
.if VRAM
    res 6,h                 ; for reading
    push af
copy:
    ld a,l
    out (VDP_CONTROL),a
    ld a,h
    out (VDP_CONTROL),a
    cpi                     ; here, it also gives the VDP time to fetch
    in a,(VDP_DATA)
    push af
    ld a,e
    out (VDP_CONTROL),a
    ld a,d
    out (VDP_CONTROL),a
    pop af
    out (VDP_DATA),a
    inc de
    jp pe,copy
    pop af
.else
    ldir
.endif
    pop hl
    ex (sp),hl
    add a,a
    jr nc,literals
new_offset:
    pop bc
    ld bc,#0x00fe           ; the stream inverts these bits, so they come out negated
    call high               ; which loses the carry in B, as B does not matter here
    inc c
    ret z                   ; 256 ends the stream
    ld b,c
    ld c,(hl)
    inc hl
    rr b
    rr c
    push bc
    rra                     ; that byte held the length's first bit: put it with the others
    call number
    inc bc
    jr match

; Reads a gamma code into BC. The carry goes in at the bottom of A, which gives back the bit that RRA pushed out.
number:
    ld bc,#1
more:
    adc a,a
    jr nz,test
    ld a,(hl)
    inc hl
    scf                     ; A is 0 at the start, so there was no 1 to fall out
    rla
test:
    ret c
    add a,a                 ; bits come in pairs, so this one is never missing
    rl c
high:
    rl b
    jr more
