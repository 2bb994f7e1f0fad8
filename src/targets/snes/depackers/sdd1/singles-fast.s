    inc patience            ; the histories start flat
@byte:
    lsr gathered
    lda planes
    rol a
    sta planes
    rol a
    rol a
.if SIXTH
    rol a
.endif
    and template
    tax
    txy
    lda states,x
    and #$0f
    lsr a
    tax
    inc runs,x
    bmi @bit_0
    jsr @event
@bit_0:
    ror gathered

    lda planes+1
    rol a
    sta planes+1
    rol a
    rol a
.if SIXTH
    rol a
.endif
    and template
    ora #ODD
    tax
    txy
    lda states,x
    and #$0f
    lsr a
    tax
    inc runs,x
    bmi @bit_1
    jsr @event
@bit_1:
    ror gathered

    lda planes+2
    rol a
    sta planes+2
    rol a
    rol a
.if SIXTH
    rol a
.endif
    and template
    tax
    txy
    lda states,x
    and #$0f
    lsr a
    tax
    inc runs,x
    bmi @bit_2
    jsr @event
@bit_2:
    ror gathered

    lda planes+3
    rol a
    sta planes+3
    rol a
    rol a
.if SIXTH
    rol a
.endif
    and template
    ora #ODD
    tax
    txy
    lda states,x
    and #$0f
    lsr a
    tax
    inc runs,x
    bmi @bit_3
    jsr @event
@bit_3:
    ror gathered

    lda planes+4
    rol a
    sta planes+4
    rol a
    rol a
.if SIXTH
    rol a
.endif
    and template
    tax
    txy
    lda states,x
    and #$0f
    lsr a
    tax
    inc runs,x
    bmi @bit_4
    jsr @event
@bit_4:
    ror gathered

    lda planes+5
    rol a
    sta planes+5
    rol a
    rol a
.if SIXTH
    rol a
.endif
    and template
    ora #ODD
    tax
    txy
    lda states,x
    and #$0f
    lsr a
    tax
    inc runs,x
    bmi @bit_5
    jsr @event
@bit_5:
    ror gathered

    lda planes+6
    rol a
    sta planes+6
    rol a
    rol a
.if SIXTH
    rol a
.endif
    and template
    tax
    txy
    lda states,x
    and #$0f
    lsr a
    tax
    inc runs,x
    bmi @bit_6
    jsr @event
@bit_6:
    ror gathered

    lda planes+7
    rol a
    sta planes+7
    rol a
    rol a
.if SIXTH
    rol a
.endif
    and template
    ora #ODD
    tax
    txy
    lda states,x
    and #$0f
    lsr a
    tax
    inc runs,x
    bmi @bit_7
    jsr @event
@bit_7:
    ror gathered

    lda gathered
    tax
    sta [out]
.if VIDEO
    lda out
    eor out_flip
    sta out
.endif
    dec left
    bne @written
    jsr @page
    ldx gathered
@written:
    cpx last
    beq @same
    stx last
    lda #8
    sta patience
@again:
    jmp @byte
