@planes:
    lsr gathered
    ldx #7
    stx plane
@plane:
    ldx plane
    lda planes,x
    rol a
    sta planes,x
    rol a
    rol a
.if SIXTH
    rol a
.endif
    and template
    ora f:@parities,x
    tax
    txy
    lda states,x
    and #$0f
    lsr a
    tax
    inc runs,x
    bmi @bit
    jsr @event
@bit:
    ror gathered
    dec plane
    bpl @plane
    lda gathered
    jsr @write
    bra @planes
@parities:
    .byte $20,$00,$20,$00,$20,$00,$20,$00
