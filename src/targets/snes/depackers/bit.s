; Reads the next bit of a stream into the carry.
; In:      X = the stream; bits = the bits in hand, then a 1 ($80 for none); an 8-bit A
; Changes: X
; Stack:   3 bytes more than its caller
get_bit:
    .a8
    .i16
    asl bits
    bne @done
    pha
    lda a:0,x
    inx
    rol a
    sta bits
    pla
@done:
    rts
