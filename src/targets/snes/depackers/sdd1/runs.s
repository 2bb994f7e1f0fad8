; The run of order X is at its last bit (with the zero flag) or its first, in context Y. Gives that bit in the carry.
@event:
    beq @last
    asl in_hand
    bcc @whole
    bne @broken
    jsr @refill
    bcs @broken
@whole:
    stz endings,x
.if FAST
    lda f:@whole_counts,x
    sta runs,x
    beq @likely
    tyx
    lda states,x
    lsr a
    rts
.endif
.if COMPACT
    lda f:@lengths,x
    dec a
    bra @begun
.endif
@broken:
    lda f:@lengths,x
    sta endings,x
    lsr a                   ; this 1 drops out after the last digit
    beq @at_once
@digit:                     ; the length is inverted, and low bit first
    asl in_hand
    bcc @set
    bne @next
    jsr @refill
    bcs @next
@set:
    ora endings,x
@next:
    lsr a
    bcc @digit
@begun:                     ; A bits of the run come after this one
    beq @at_once
    eor #$ff
    inc a
    sta runs,x
    tyx
    lda states,x
    lsr a
    rts

@at_once:
    stz runs,x
@last:
    lda endings,x
    beq @likely
.if FAST
    ldx states,y
    lda f:@state_after_unlikely,x
    lsr a
    tyx
    sta states,x
    rts
.endif
.if COMPACT
    tyx
    lda states,x
    eor #1
    lsr a
    tax
    lda f:@after_unlikely,x
    bra @change
.endif
@likely:
.if FAST
    ldx states,y
    lda f:@state_after_likely,x
    tyx
    sta states,x
    lsr a
    rts
.endif
.if COMPACT
    tyx
    lda states,x
    lsr a
    tax
    lda f:@after_likely,x
@change:
    tyx
    eor states,x
    sta states,x
    rts
.endif

; Each order's longest run
@lengths:
    .byte $01,$02,$04,$08,$10,$20,$40,$80
.if FAST
; The count after such a run's first bit
@whole_counts:
    .byte $00,$ff,$fd,$f9,$f1,$e1,$c1,$81
; By state, the next one
@state_after_likely:
    .byte $50,$51,$04,$05,$06,$07,$08,$09,$0a,$0b,$0c,$0d,$0e,$0f,$2e,$2f
    .byte $20,$21,$22,$23,$24,$25,$26,$27,$28,$29,$2a,$2b,$2c,$2d,$2e,$2f
    .byte $30,$31,$32,$33,$34,$35,$36,$37,$1a,$1b,$1c,$1d,$1e,$1f,$2e,$2f
    .byte $40,$41,$42,$43,$44,$45,$46,$47,$00,$00,$00,$00,$00,$00,$00,$00
    .byte $12,$13,$14,$15,$16,$17,$18,$19,$00,$00,$00,$00,$00,$00,$00,$00
    .byte $02,$03
; By state, the next one * 2 + the unlikely bit
@state_after_unlikely:
    .byte $a3,$a0,$41,$42,$81,$82,$85,$86,$89,$8a,$8d,$8e,$51,$52,$59,$5a
    .byte $23,$20,$81,$82,$85,$86,$89,$8a,$8d,$8e,$51,$52,$55,$56,$59,$5a
    .byte $21,$22,$25,$26,$29,$2a,$2d,$2e,$31,$32,$35,$36,$39,$3a,$3d,$3e
    .byte $41,$42,$45,$46,$49,$4a,$4d,$4e,$00,$00,$00,$00,$00,$00,$00,$00
    .byte $61,$62,$65,$66,$69,$6a,$6d,$6e,$00,$00,$00,$00,$00,$00,$00,$00
    .byte $21,$22
.endif
.if COMPACT
; What to eor a state with when its run ends, by rank and order
@after_likely:
    .byte $50,$06,$02,$0e,$02,$06,$02,$20
    .byte $30,$30,$30,$30,$30,$30,$30,$30
    .byte $10,$10,$10,$10,$32,$36,$32,$00
    .byte $70,$70,$70,$70,$00,$00,$00,$00
    .byte $52,$56,$52,$5e,$00,$00,$00,$00
    .byte $52
@after_unlikely:
    .byte $51,$22,$44,$44,$4c,$4c,$24,$22
    .byte $01,$52,$56,$52,$5e,$32,$36,$32
    .byte $30,$30,$30,$30,$30,$30,$30,$30
    .byte $10,$10,$10,$10,$00,$00,$00,$00
    .byte $70,$70,$70,$70,$00,$00,$00,$00
    .byte $40
.endif
