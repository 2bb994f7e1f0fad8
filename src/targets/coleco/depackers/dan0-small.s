; In:       HL = control bytes, BC = data, DE = destination
.if VRAM
; Clobbers: AF, BC, DE, HL, AF'
.else
; Clobbers: AF, BC, DE, HL, AF', DE'
.endif
; Stack:    6 bytes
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
    exx
    pop de
    exx
.endif
    ld d,b                  ; DE walks the data, and HL the control bytes
    ld e,c
    ld a,(de)
    inc de
    ld c,a
    or a
    jr z,block              ; storage mode: C stays 0, so every bit is 0
    dec de
    ld c,#0x80              ; the unread bits, with a 1 after them
block:
    ld a,(hl)
    inc hl
    or a
    ret z
    cp #128                 ; the carry marks a run until the block is done
    ld b,a
    jr nc,count
    inc b
count:
    res 7,b                 ; 0 counts as 256
value:
    ex af,af'
    xor a                   ; how far the value lies behind the newest data byte
    sla c
    call z,refill
    inc de
    jr nc,found
    dec de
    call two_bits
    sla c
    call z,refill
    jr nc,found
    inc a                   ; adds 4, once two more bits are in
    call two_bits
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
    ret nc                  ; storage mode
    ld c,(hl)
    inc hl
    rl c
    ret
