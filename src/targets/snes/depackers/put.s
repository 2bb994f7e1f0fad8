; Writes one byte to the port.
; In:      an 8-bit A; port, flip; for IN_BOTH, countdown
; Changes: A
; Stack:   8 bytes more than its caller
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
    phx
    phb
    jsr open
    plb
    plx
@done:
.endif
    rts
