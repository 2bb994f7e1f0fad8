.if PLANES
    tya
    lsr a
    lsr a
    tax
    lda f:@plane_masks,x
    sta plane_mask
.endif
    lda #ODD
    sta pair+3

; Modes 0 to 2: two bytes at a time, their bits taking turns. Each plane has its history and then its context.
@pair:
.if FAST
    lda pair
    inc a
    lsr a
    bne @columns            ; neither $00 nor $ff
    jsr @skip_pair
    bcs @pair_done
@columns:
.endif
    lda #8
    sta gathered
@column:
    ldx pair+1
    txy
    lda states,x
    and #$0f
    lsr a
    tax
    inc runs,x
    bmi @first_bit
    jsr @event
@first_bit:
    lda pair
    rol a
    sta pair
    rol a
    rol a
.if SIXTH
    rol a
.endif
    and template
    sta pair+1

    ldx pair+3
    txy
    lda states,x
    and #$0f
    lsr a
    tax
    inc runs,x
    bmi @second_bit
    jsr @event
@second_bit:
    lda pair+2
    rol a
    sta pair+2
    rol a
    rol a
.if SIXTH
    rol a
.endif
    and template
    ora #ODD
    sta pair+3
    dec gathered
    bne @column
@pair_done:
    lda pair
    jsr @write
    lda pair+2
    jsr @write
.if PLANES
    inc rows
    lda rows
    and #7
    bne @pair
    rep #$21                ; after 8 rows, the next two planes have their turn
    .a16
    ldx plane
    lda pair
    sta planes,x
    lda pair+2
    sta planes+2,x
    txa
    adc #4
    and plane_mask
    tax
    stx plane
    lda planes,x
    sta pair
    lda planes+2,x
    ora #ODD*256
    sta pair+2
    sep #$20
    .a8
.endif
    jmp @pair
.if PLANES
@plane_masks:
    .byte $00,$0c,$04
.endif
.if FAST

; A plane whose last 9 bits are all its context's likely bit stays as it is until a run ends. If that holds for both
; planes for 8 bits more, this takes those bits from their runs and sets the carry.
@skip_pair:
    lda pair
    and template
    cmp pair+1
    bne @no_skip
    tax
    lda states,x
    and #$0f
    lsr a
    tay
    lda pair
    adc #0
    bne @no_skip
    lda pair+2
    and template
    ora #ODD
    cmp pair+3
    bne @no_skip
    tax
    lda states,x
    and #$0f
    lsr a
    tax
    lda pair+2
    adc #0
    bne @no_skip
    lda runs,x
    clc
    adc #8
    bpl @no_skip
    sta runs,x
    phx
    tyx
    lda runs,x
    adc #8
    bpl @take_back
    sta runs,x
    plx
    sec
    rts
@take_back:
    plx
    lda runs,x
    sec
    sbc #8
    sta runs,x
@no_skip:
    clc
    rts
.endif
