; A fox runs through a level at dusk. It jumps by itself when it must, and when you press B.
.p816
.smart
.include "registers.inc"
.include "assets.inc"
.export main

; VRAM, in words
DUSK_TILES = $0000
LEVEL_TILES = $3000
SPRITE_TILES = $4000
LOGO_TILES = $6000
DUSK_MAP = $7000
LOGO_MAP = $7400
LEVEL_MAP = $7800

FOX_X = 64                          ; on screen
GRAVITY = $0028                     ; in 256ths of a pixel
JUMP = $0330
PAD_B = $8000
OBJECTS = 128
HIDDEN = 224                        ; an object at this y is below the screen

.zeropage
camera:     .res 2                  ; it moves a pixel each frame, so it is the clock too
feet:       .res 2                  ; the fox's y in 256ths of a pixel
fall:       .res 2                  ; and its speed
stride:     .res 2                  ; how far it is through its run
table:      .res 3                  ; draw's inputs: metasprites, and where on screen
at_x:       .res 2
at_y:       .res 2
next:       .res 2                  ; the first free byte of oam
last:       .res 2
cell:       .res 2

.bss
oam:        .res 4 * OBJECTS
oam_high:   .res OBJECTS / 4        ; two bits an object, of which one is x's ninth
ground:     .res ground_data_size

.code
.a8
.i16
main:
    unpack_vram dusk_tiles, DUSK_TILES
    unpack_vram dusk_map, DUSK_MAP
    unpack_vram level_tiles, LEVEL_TILES
    unpack_vram level_map, LEVEL_MAP
    unpack_vram logo_tiles, LOGO_TILES
    unpack_vram logo_map, LOGO_MAP
    unpack_vram fox_tiles, SPRITE_TILES
    unpack_vram gem_tiles, SPRITE_TILES + 256 * 16
    unpack_cgram logo_palette, 0
    unpack_cgram dusk_palette, 16
    unpack_cgram level_palette, 80
    unpack_cgram fox_palette, 128
    unpack_cgram gem_palette, 144
    unpack_ram ground_data, ground

    lda #$09                        ; mode 1, with the third layer in front
    sta BGMODE
    lda #>LEVEL_MAP | 1             ; two screens across
    sta BG1SC
    lda #>DUSK_MAP
    sta BG2SC
    lda #>LOGO_MAP
    sta BG3SC
    lda #DUSK_TILES >> 8 | LEVEL_TILES >> 12
    sta BG12NBA
    lda #LOGO_TILES >> 12
    sta BG34NBA
    lda #$60 | SPRITE_TILES >> 13   ; objects of 16x16
    sta OBSEL
    lda #$ff                        ; the first line on screen is line 1
    .repeat 2
    sta BG1VOFS
    sta BG2VOFS
    sta BG3VOFS
    .endrepeat
    lda #$17
    sta TM
    lda #$81                        ; interrupt at each vertical blank, and read the pads
    sta NMITIMEN
    rep #$20
    stz camera
    stz fall
    stz stride
    lda #176 << 8
    sta feet

game_loop:
    inc camera
    jsr move_fox
    jsr draw_sprites
    wai
    jsr show
    bra game_loop

move_fox:
    lda fall
    clc
    adc #GRAVITY
    sta fall
    clc
    adc feet
    sta feet
    bit fall
    bmi @done
    ldx #16                         ; under its middle
    jsr tile_at
    beq @done
    stz fall
    lda #$0fff                      ; stand on top of that tile
    trb feet

    lda JOY1
    and #PAD_B
    bne @jump
    lda feet
    ldx #18
    jsr tile_at                     ; a gap ahead?
    beq @jump
    lda feet
    dec a
    ldx #44
    jsr tile_at                     ; a wall?
    beq @done
@jump:
    lda #.loword(-JUMP)
    sta fall
@done:
    rts

; Reads the ground's tile at height A, X pixels from the fox's left edge. Z is set where there is none.
.assert ground_width = 32, error, "tile_at expects a level of 32 tiles across"
tile_at:
    cmp #level_height << 8
    bcc :+
    lda #0                          ; a fox that falls out comes back in at the top
    rts
:   and #$f000
    xba
    asl a
    sta cell
    txa
    clc
    adc camera
    clc
    adc #FOX_X
    and #level_width - 1
    .repeat 4
    lsr a
    .endrepeat
    ora cell
    tax
    lda ground,x
    and #$00ff
    rts

.macro use metasprites
    lda #.loword(metasprites)
    sta table
    lda #.loword(metasprites >> 8)
    sta table + 1
.endmacro

draw_sprites:
    stz next
    ldx #OBJECTS / 4 - 2
:   stz oam_high,x
    dex
    dex
    bpl :-

    use fox_metasprites
    lda #FOX_X
    sta at_x
    lda feet + 1
    sec
    sbc #fox_frame_height - 1
    sta at_y
    lda stride
    inc a
    cmp #4 * fox_frame_count        ; each frame is shown four times
    bcc :+
    lda #0
:   sta stride
    lsr a
    lsr a
    jsr draw

    use gem_metasprites
    ldx #gems_end - gems - 4
@gem:
    lda f:gems,x
    sec
    sbc camera
    sta at_x
    lda f:gems + 2,x
    sta at_y
    lda camera
    lsr a
    lsr a
    lsr a
    and #gem_frame_count - 1
    phx
    jsr draw
    plx
    .repeat 4
    dex
    .endrepeat
    bpl @gem

    lda #HIDDEN << 8
    ldx next
:   sta oam,x
    .repeat 4
    inx
    .endrepeat
    cpx #4 * OBJECTS
    bcc :-
    rts

; Adds frame A of a metasprite table to oam. The table begins with each frame's offset, and its objects are OAM entries.
draw:
    asl a
    tay
    lda [table],y
    pha
    iny
    iny
    lda [table],y
    sta last
    ply
@object:
    cpy last
    bcs @done
    ldx next
    lda [table],y
    and #$00ff
    adc at_x
    sta oam,x
    bit #$0100
    beq :+
    jsr set_ninth_bit
:   iny
    lda [table],y
    clc
    adc at_y
    sta oam + 1,x
    iny
    lda [table],y                   ; the character and the attributes, as they are
    sta oam + 2,x
    iny
    iny
    txa
    clc
    adc #4
    sta next
    bra @object
@done:
    rts

; For the object at oam + X. It keeps X and Y.
set_ninth_bit:
    phx
    txa
    lsr a
    and #14
    tax
    lda f:ninth_bits,x
    pha
    lda 3,s
    .repeat 5
    lsr a
    .endrepeat
    asl a
    tax
    pla
    ora oam_high,x
    sta oam_high,x
    plx
    rts

; In the vertical blank: sends the objects and scrolls the layers, the sky at an eighth of the speed.
show:
    stz OAMADD
    lda #<OAMDATA << 8
    sta DMAP0
    lda #oam
    sta A1T0
    lda #4 * OBJECTS + OBJECTS / 4
    sta DAS0
    lda camera
    lsr a
    lsr a
    lsr a
    sep #$20
    sta BG2HOFS
    stz BG2HOFS
    lda camera
    sta BG1HOFS
    lda camera + 1
    sta BG1HOFS
    stz A1B0
    lda #1
    sta MDMAEN
    lda #$0f
    sta INIDISP
    lda RDNMI
:   lda HVBJOY                      ; until the pads are read
    lsr a
    bcs :-
    rep #$20
    rts

gems:
    .word 120, 132, 144, 124, 168, 132, 212, 116, 328, 112, 352, 124, 436, 132
gems_end:

ninth_bits:
    .repeat 8, i
    .word 1 << (2 * i)
    .endrepeat
