; In:       HL = control bytes, BC = data, DE = destination
.if VRAM
; Clobbers: AF, BC, DE, HL, AF', HL'
.else
; Clobbers: AF, BC, DE, HL, AF', HL', IY
.endif
; Stack:    4 bytes
c_entry::                   ; C passes the third argument on the stack
    pop af
    pop bc
    push af
entry::
.if VRAM
    ld a,e
    out (VDP_CONTROL),a
    ld a,d
    or #0x40                ; for writing
    out (VDP_CONTROL),a
.else
    push de
    pop iy
.endif
    push hl                 ; HL' walks the control bytes, and HL the data
    exx
    pop hl
    exx
    ld h,b
    ld l,c
.if VRAM
    ld c,#VDP_DATA
.endif
    xor a
    ld d,a                  ; DE is how far a value lies behind the newest data byte
    cp (hl)
    rra                     ; the unread bits, with a 1 after them
    jr nz,start
    inc hl                  ; storage mode: A stays 0, so every bit is 0
start:
    ex af,af'
    jr block

fresh:
.if VRAM
    outi
.else
    ld c,(hl)
    inc hl
    ld 0(iy),c
    inc iy
    dec b
.endif
    jp z,fresh_done
    add a,a
    jr nc,fresh
    jr one
fresh_done:
    ld e,d
    jr done
empty:
    call refill
    jr nc,fresh
    jr window

block:
    exx
    ld a,(hl)
    inc hl
    exx
    sub #128
    ld b,a                  ; 0 counts as 256
    jr nc,values
    inc a
    and #0x7f
    dec a
    ret z
    ld b,#1                 ; a run is one value, and then A repeats of it
    scf
values:
    ex af,af'
value:
    add a,a
    jr nc,fresh
one:
    jr z,empty              ; that 1 was only the end of the bits
window:
    ld e,d
    add a,a
    call z,refill
    rl e
    add a,a
    call z,refill
    rl e
    add a,a
    call z,refill
    jr nc,found
    inc e                   ; adds 4, once two more bits are in
    add a,a
    call z,refill
    rl e
    add a,a
    call z,refill
    rl e
found:
    scf
    sbc hl,de
.if VRAM
    outi
.else
    ld c,(hl)
    inc hl
    ld 0(iy),c
    inc iy
    dec b
.endif
    add hl,de
    jp nz,value
done:
    ex af,af'
    jr nc,block
    ld b,a
    sbc hl,de
    ld a,(hl)
    add hl,de
    inc hl
again:
.if VRAM
    out (c),a
    dec b                   ; DJNZ would be one T-state too quick for the VDP
    jp nz,again
.else
    ld 0(iy),a
    inc iy
    djnz again
.endif
    jp block

refill:
    exx
    ld a,(hl)
    inc hl
    exx
    rla
    ret
