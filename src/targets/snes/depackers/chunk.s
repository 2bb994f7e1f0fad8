; Unpacks one chunk to its place in the part.
; In:      the caller's X = the chunk's number; source = the table; address and space = those of the whole part;
;          size = the depacker-1. An entry has the stream (3 bytes), its start in the part (3) and its size (2).
; Changes: what the depacker changes
; Stack:   what the depacker takes
chunk:
    .a16
    .i16
    pei (source+1)
    plb
    plb
    pei (size)
    lda saved_x
    asl a
    asl a
    asl a
    adc source
    tax
    lda a:0,x
    sta source
    lda a:1,x
    sta source+1
    lda a:6,x
    sta size
    lda space
    and #$00ff
    tay
    lda a:3,x
    cpy #IN_VRAM+1
    bcs @add
    lsr a                   ; VRAM counts in words
@add:
    clc
    adc address
    sta address
    sep #$20
    .a8
    tya
    adc a:5,x
    sta space
    rep #$20
    .a16
    rts
