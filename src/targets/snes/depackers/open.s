; Points the console's address registers at the destination.
; In:      address, space
; Out:     X = the port's low byte * 256 + its DMA mode; an 8-bit A; data bank 0
; Changes: A, X; the address register of WRAM, VRAM or CGRAM; VMAIN
; Stack:   3 bytes more than its caller
open:
    sep #$20
    .a8
    .i16
    lda #0
    pha
    plb
    ldx address
    lda space
.if RAM
.if VIDEO
    cmp #IN_WRAM
    bcc @video
.endif
    stx WMADD
    sta WMADD+2
    ldx #$8000
    rts
.endif
.if VIDEO
@video:
    cmp #IN_CGRAM
    bne @vram
    txa
    sta CGADD
    ldx #$2200
    rts
@vram:
    stx VMADD
    ldx #$1801
.if LANES
    bcc @step_on_high
    ldx #$1900
    cmp #IN_LOW
    bcc @step_on_high
    ldx #$1800
    stz VMAIN
    rts
@step_on_high:
.endif
    lda #$80
    sta VMAIN
    rts
.endif
