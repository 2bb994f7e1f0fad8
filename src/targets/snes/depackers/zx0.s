; ZX0 (version 2) to WRAM, and through a buffer there to VRAM or CGRAM. The format is Einar Saukas's.
; In:      source, address, space, size; for VRAM and CGRAM, buffer
; Changes: for VRAM and CGRAM, the buffer and what store changes
; Stack:   45 bytes
.if SPLIT
; For a stream of even and then odd bytes. The record is that of the low bytes.
zx0_split:
    .i16
    jsr zx0_video
    dec space               ; IN_HIGH
    ldy A1T0
    bra zx0_send
.endif
.if VIDEO
zx0_video:
    .i16
    jsr zx0_unpack
    ldy buffer
zx0_send:
    ldx buffer+2
    jmp send
.endif
.if RAM
zx0_ram:
    .a16
    lda address
    sta buffer
    lda address+1
    sta buffer+1
.endif
zx0_unpack:
.if SMALL
zx0_small:
    .a16
    .i16
    ldy #$ffff
    sty offset              ; kept negative
    iny                     ; Y counts the bytes written
    lda #$8000
    sta wide_bits
@literals:
    jsr @gamma
@literal:
    sep #$20
    .a8
    lda [source]
    sta [buffer],y
    rep #$20
    .a16
    inc source
    iny
    dex
    bne @literal
    jsr @bit
    bcs @new_offset
    jsr @gamma
@match:
    lda offset
    clc
    adc buffer
    sta from
    lda buffer+2
    sbc #0
    sta from+2
    sep #$20
    .a8
@copy:
    lda [from],y
    sta [buffer],y
    iny
    dex
    bne @copy
    rep #$20
    .a16
    jsr @bit
    bcc @literals
@new_offset:
    lda #$fffe              ; the value bits are inverted, and so give the negative at once
    jsr @gamma_from
    sep #$20
    .a8
    inc a
    beq @done
    xba
    lda [source]
    rep #$20
    .a16
    inc source
    sec
    ror a                   ; the carry is the length's first bit
    sta offset
    lda #1
    jsr @gamma_test
    inx
    bra @match

; Reads a number into X.
@gamma:
    lda #1
@gamma_from:
    jsr @bit
@gamma_test:
    tax
    bcs @done
    jsr @bit
    rol a
    bra @gamma_from

@bit:
    asl wide_bits
    bne @done
    pha
    sep #$20
    .a8
    lda [source]
    rol a
    sta wide_bits+1
    rep #$20
    .a16
    inc source
    pla
@done:
    rts
.endif
