; The cartridge's header, and the way from power-on to main.
.p816
.smart
.include "registers.inc"
.import main, __SDD1_SIZE__

; The header asks for the chip only if the build has streams for it.
.segment "SDD1"
HAS_CHIP = __SDD1_SIZE__ > 0

.segment "HEADER"
    .byte "RETROPACK DEMO       "
    .byte <($20 + HAS_CHIP * $12), <(HAS_CHIP * $43)
    .byte 7, 0, 1, 0, 0             ; 128 KB, no RAM, North America
    .word $ffff, $0000              ; the console does not read the checksum
    .word 0, 0
    .repeat 12
    .addr .loword(interrupt)
    .endrepeat
    .addr .loword(reset), .loword(interrupt)

.code
reset:
    clc
    xce
    rep #$18
    sep #$20
    ldx #$1fff
    txs
    lda #$80                        ; the screen stays off while main fills VRAM
    sta INIDISP
    ldx #SETINI
:   stz a:0,x                       ; twice, as some registers take two bytes
    stz a:0,x
    dex
    cpx #INIDISP
    bne :-
    jml f:main

; The vertical blank only has to end a wai.
interrupt:
    rti
