; S-DD1, through the cartridge's chip, to WRAM, VRAM or CGRAM.
; The format is Ricoh's, and was first described by Andreas Naive.
; In:      source (in banks $C0 to $FF), address, space, size (0 for 65,536)
; Changes: DMA channel 0, $4800, $4801, and what open changes
; Stack:   44 bytes
.if SPLIT
; For a stream of even and then odd bytes, to VRAM. The chip cannot start in the middle of a stream, so the whole
; of it goes in as words, its second half is spread over the high bytes, and its first half is sent again.
sdd1_chip_split:
    .i16
    jsr sdd1_chip
    rep #$20
    .a16
    lsr size
    lda address
    tax                     ; the word to write
    adc size
    sta first               ; the first word after the part
    lda size
    lsr a                   ; carry: the second half starts in a high byte
    php
    clc
    adc address
    tay                     ; the word to read, which stays ahead of X
    plp
@word:
    rep #$20
    sty VMADD
    lda RDVRAM
    iny
    stx VMADD
    sep #$20
    .a8
    bcs @high
    sta VMDATAH
    inx
@high:
    xba
    sta VMDATAH
    inx
    cpx first
    bcc @word
    lda #IN_LOW
    sta space
.endif
sdd1_chip:
    .i16
    ldy source
    ldx source+2
    jsr load_dma
    .a8
    lda #$08                ; the chip wants a source that does not move
    tsb DMAP0
    lda #$01
    sta SDD1_WATCH
    sta SDD1_START
    sta MDMAEN
    stz SDD1_WATCH
    rts
