
; After 9 equal bytes every history is flat, and there are only four contexts: those of the even and the odd planes
; of zeros, and of ones. The byte then repeats until a run ends, and each context takes its share of the 8 bits.
@same:
    lda patience
    beq @flat
    dec patience
    bne @again
    txa
    ldx #4
    ldy #4
    stz shares+2
    stz shares+3
@share:
    lsr a
    bcc @even_shared
    dex
    inc shares+2
@even_shared:
    lsr a
    bcc @odd_shared
    dey
    inc shares+3
@odd_shared:
    cmp #0
    bne @share
    stx shares
    sty shares+1

; A context that expects the other bit is given order 0, whose run never has any bits to spare.
@flat:
    ldx template
    lda states
    lsr a
    bcc @order_0
    lda #0
@order_0:
    and #7
    sta orders
    lda states+ODD
    lsr a
    bcc @order_1
    lda #0
@order_1:
    and #7
    sta orders+1
    lda states,x
    lsr a
    bcs @order_2
    lda #0
@order_2:
    and #7
    sta orders+2
    lda states+ODD,x
    lsr a
    bcs @order_3
    lda #0
@order_3:
    and #7
    sta orders+3

@repeat:
    clc
    lda shares
    beq @taken_0
    ldx orders
    adc runs,x
    bpl @short_0
    sta runs,x
@taken_0:
    lda shares+1
    beq @taken_1
    ldx orders+1
    adc runs,x
    bpl @short_1
    sta runs,x
@taken_1:
    lda shares+2
    beq @taken_2
    ldx orders+2
    adc runs,x
    bpl @short_2
    sta runs,x
@taken_2:
    lda shares+3
    beq @taken_3
    ldx orders+3
    adc runs,x
    bpl @short_3
    sta runs,x
@taken_3:
    lda gathered
    jsr @write
    bra @repeat

; A run is too short, so those before it get their bits back.
@short_3:
    ldx orders+2
    lda runs,x
    sec
    sbc shares+2
    sta runs,x
@short_2:
    ldx orders+1
    lda runs,x
    sec
    sbc shares+1
    sta runs,x
@short_1:
    ldx orders
    lda runs,x
    sec
    sbc shares
    sta runs,x
@short_0:
    jmp @byte
