; DAN0alt to WRAM, VRAM or CGRAM. The format is by Amy Bienvenu (NewColeco), who asks for credit.
; In:      source, address, space
; Changes: what open changes
; Stack:   43 bytes
dan0alt:
    .i16
    jsr open_port
    .a8
    ldy a:0,x               ; Y reads the data, and X the control bytes
    inx
    inx
    lda #$80
    sta bits
    lda #$ff                ; [source],y now reads backwards from Y, by the complement of its low byte
    sta source+1
    dec source+2
@block:
    lda a:0,x
    inx
    cmp #129
    beq @done
    asl a
    sta count
    bcs @run
    lsr count               ; 0 makes 256
@literal:
    jsr @value
    jsr put
    dec count
    bne @literal
    bra @block
@run:
    lsr count
    jsr @value
    sta value
@repeat:
    lda value
    jsr put
    dec count
    bne @repeat
    bra @block

@value:
    jsr get_bit
    bcs @window
    lda a:0,y
    iny
@done:
    rts
@window:
    lda #0
    jsr get_bit
    rol a
    jsr get_bit
    bcc @near
    jsr get_bit
    rol a
    jsr get_bit
    rol a
    adc #2
@near:
    eor #$ff
    sta source
    lda [source],y
    rts
