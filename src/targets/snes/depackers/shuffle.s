; Merges the even bytes and the odd bytes that follow them, in place in WRAM.
; The byte at p belongs at 2p modulo size-1. Each cycle of such moves is made once, from its lowest member.
; In:      address, space, size (even, and at least 4)
; Changes: nothing else
; Stack:   37 bytes
shuffle:
    .a16
    .i16
    dec size
    ldx #1
@try:
    stx first
    txa
@walk:
    jsr @double
    cmp first
    bcc @next
    bne @walk
    txy
    lda [address],y
@move:
    sta value
    tya
    jsr @double
    tay
    sep #$20
    .a8
    lda [address],y
    xba
    lda value
    sta [address],y
    xba
    rep #$20
    .a16
    cpy first
    bne @move
@next:
    inx                     ; a lowest member is odd, and in the first half
    inx
    txa
    asl a
    bcs @done
    cmp size
    bcc @try
@done:
    rts
@double:
    asl a
    bcs @reduce
    cmp size
    bcc @done
@reduce:
    sbc size
    rts
