; In:       HL = stream, DE = destination
.if VRAM
; Clobbers: AF, BC, HL
.else
; Clobbers: AF, BC, DE, HL
.endif
; Stack:    2 bytes
entry::
.if VRAM
    ld a,e
    out (VDP_CONTROL),a
    ld a,d
    or #0x40                ; for writing
    out (VDP_CONTROL),a
    ld c,#VDP_DATA
.endif
block:
    ld a,(hl)
    inc hl
    inc a
    ret z                   ; 255 ends the stream
    ld b,a
    sub #129
    jr nc,run
.if VRAM
literals:
    outi
    jp nz,literals
.else
    ld c,b
    ld b,#0
    ldir
.endif
    jr block
run:
    ld b,a
    inc b
    ld a,(hl)
    inc hl
again:
.if VRAM
    out (c),a
    dec b                   ; DJNZ would be one T-state too quick for the VDP
    jp nz,again
.else
    ld (de),a
    inc de
    djnz again
.endif
    jr block
