; DAN0 to WRAM, VRAM or CGRAM. The format is by Amy Bienvenu (NewColeco), who asks for credit.
; In:      source (the control bytes), values (in the same bank), address, space
; Changes: what open changes
; Stack:   43 bytes
dan0:
    .i16
    jsr open_port
    .a8
    ldy values
    lda a:0,y
    sta coded
    bne @start
    iny                     ; a 0 marks storage mode, which has no bits
@start:
    lda #$80
    sta bits
    lda #$ff                ; [source],y now reads backwards from Y, by the complement of its low byte
    sta source+1
    dec source+2
@block:
    lda a:0,x
    beq @done
    inx
    cmp #128
    bcc @run
    and #$7f                ; 0 makes 256
    sta count
@literal:
    jsr @value
    jsr put
    dec count
    bne @literal
    bra @block
@run:
    inc a
    and #$7f
    sta count
    jsr @value
    sta value
@repeat:
    lda value
    jsr put
    dec count
    bne @repeat
    bra @block

@value:
    lda coded
    beq @fresh
    jsr get_bit
    bcs @window
@fresh:
    lda a:0,y
    iny
@done:
    rts
@window:
    lda #0
    jsr @two_bits
    jsr get_bit
    bcc @near
    jsr @two_bits
    adc #4
@near:
    eor #$ff
    sta source
    lda [source],y
    rts
@two_bits:
    jsr get_bit
    rol a
    jsr get_bit
    rol a
    rts
