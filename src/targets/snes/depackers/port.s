; Prepares byte by byte output to WRAM, VRAM or CGRAM.
; In:      source, address, space
; Out:     X = the stream, in the data bank; an 8-bit A; port and flip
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
