; Byte by byte output to WRAM, VRAM or CGRAM, for the depackers that never read it back.
; In:      source, address, space
; Out:     X = the stream, in the data bank; an 8-bit A
; Changes: A, X, and what open changes
; Stack:   5 bytes more than its caller
open_port:
    .i16
    jsr open
    .a8
    stx flip                ; and the port's low byte
    ldx #$0021
    stx port+1
    lda source+2
    pha
    plb
    ldx source
    rts

; Writes A, and changes only A.
put:
    sta [port]
.if VIDEO
    lda port
    eor flip                ; VRAM's two ports take turns
    sta port
.endif
.if SPLIT
    dec countdown
    bne @done
    dec countdown+1
    bpl @done
    lda space
    cmp #IN_BOTH
    bne @done
    lsr space               ; IN_HIGH
    inc port
    php
    rep #$10
    phx
    phb
    jsr open
    plb
    plx
    plp
@done:
.endif
    rts
