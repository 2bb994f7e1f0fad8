; In:       HL = table, DE = destination
.if VRAM
; Clobbers: AF, BC, DE, HL, AF'
.else
; Clobbers: AF, BC, DE, HL, AF', DE'
.endif
; Stack:    6 bytes
entry::
.if VRAM
    ld a,e
    out (VDP_CONTROL),a
    ld a,d
    or #0x40                ; for writing
    out (VDP_CONTROL),a
.else
    push de
    exx
    pop de
    exx
.endif
    ld e,(hl)               ; DE walks the data, and HL the control bytes
    inc hl
    ld d,(hl)
    inc hl
    ld c,#0x80              ; the unread bits, with a 1 after them
block:
    ld a,(hl)
    inc hl
    cp #129
    ret z
    ld b,a
    res 7,b                 ; 0 counts as 256
    rla                     ; the carry marks a run until the block is done
value:
    ex af,af'
    xor a                   ; how far the value lies behind the newest data byte
    sla c
    call z,refill
    inc de
    jr nc,found
    dec de
    call two_bits
    rra
    jr nc,found
    call two_bits
    add a,#2
found:
    cpl
    push hl
    ld l,a
    ld h,#0xff
    add hl,de
    ex af,af'
    ld a,(hl)
    pop hl
write:
.if VRAM
    out (VDP_DATA),a
.else
    exx
    ld (de),a
    inc de
    exx
.endif
    dec b
    jr z,block
    jr c,write
    jr value

two_bits:
    sla c
    call z,refill
    rla
    sla c
    call z,refill
    rla
    ret

refill:
    ld c,(hl)
    inc hl
    rl c
    ret
