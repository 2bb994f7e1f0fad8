; Shows art/title.png on the first background layer.
.p816
.smart
.include "assets.inc"

INIDISP = $2100
BGMODE  = $2105
BG1SC   = $2107
BG1VOFS = $210e
TM      = $212c
SETINI  = $2133

; VRAM, in words
TILES = $0000
MAP   = $7c00

.code
reset:
    clc
    xce
    rep #$18
    sep #$20
    ldx #$1fff
    txs
    lda #$80                        ; the screen stays off while VRAM is filled
    sta INIDISP
    ldx #SETINI - INIDISP
:   stz INIDISP,x                   ; twice, as some registers take two bytes
    stz INIDISP,x
    dex
    bne :-

    unpack_vram title_tiles, TILES
    unpack_vram title_map, MAP
    unpack_cgram title_palette, 0

    lda #1
    sta BGMODE
    sta TM
    lda #>MAP
    sta BG1SC
    lda #$ff                        ; line 0 is never drawn, so scroll by -1
    sta BG1VOFS
    sta BG1VOFS
    lda #$0f
    sta INIDISP
forever:
    wai
    bra forever

interrupt:
    rti

.segment "HEADER"
    .byte "MY GAME              "
    .byte $20, 0, 7, 0, 1, 0, 0     ; LoROM, no chip, 128 KB, no RAM, North America
    .word $ffff, $0000              ; the console does not read the checksum
    .word 0, 0
    .repeat 12
    .addr .loword(interrupt)
    .endrepeat
    .addr .loword(reset), .loword(interrupt)
