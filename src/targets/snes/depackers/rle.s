; RLE to WRAM, VRAM or CGRAM. The format is Marcel de Kogel's.
; In:      source, address, space
; Changes: what open changes
; Stack:   43 bytes
rle:
    .i16
    jsr open_port
    .a8
@block:
    lda a:0,x
    inx
    sta count
    asl a
    bcs @run
@literal:
    lda a:0,x
    inx
    jsr put
    dec count
    bpl @literal
    bra @block
@run:
    cmp #$fe
    beq @done
@repeat:
    lda a:0,x
    jsr put
    dec count
    bmi @repeat
    inx
    bra @block
@done:
    rts
