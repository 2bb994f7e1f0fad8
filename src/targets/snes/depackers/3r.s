; 3R with 8-bit values, to WRAM, VRAM or CGRAM. Recursive Range Reduction is Yann Guidon's.
; In:      source, address, space
; Changes: what open changes
; Stack:   80 bytes
three_r:
    .i16
    jsr open_port
    .a8
    ldy a:0,x
    sty size
.if DIFFERENCES
    lda a:4,x
    sta previous
    lda a:3,x
    cmp #2
    ror filter              ; bit 7: the values are differences
    bpl @plain
    inx
@plain:
.endif
    inx
    inx
    inx
    inx
@block:
    sep #$20
    .a8
    lda #$80                ; each block starts a new byte
    sta bits
    rep #$20
    .a16
    lda a:0,x               ; TSSLLLLL: tree, size, and the bits in the maximum
    inx
    pha
    and #$1f
    tay
    beq @maximum
    lda #1
@maximum_bit:
    dey
    beq @maximum
    jsr @bit
    rol a
    bra @maximum_bit
@maximum:
    sta most
    ldy #512
    sty top
    lda 1,s
    and #$60
@halve:
    lsr top
    sec
    sbc #$20
    bpl @halve
    ldy top                 ; the values in the block
    pla
    xba
    asl a
    bcs @tree
@flat:
    lda most
    bne @coded
    lda a:0,x
    inx
    bra @value
@coded:
    jsr @up_to
@value:
    jsr @emit
    dey
    bne @flat
    bra @block
@scale:
    asl most
@tree:
    lsr top
    bcc @scale
    lda most
    jsr @up_to
    jsr @node
    bra @block

; Writes Y values that add up to A, and that cannot add up to more than `most`.
@node:
    cpy #1
    beq @emit
    pha
    lda 1,s
    beq @zeros
    tya
    lsr a
    tay
    lda most
    lsr most
    sec
    sbc 1,s
    cmp 1,s
    bcs @direct
    jsr @up_to              ; over half full, so what is sent is the room left
    eor #$ffff
    sec
    adc most
    bra @halves
@direct:
    lda 1,s
    jsr @up_to
@halves:
    sta rest
    lda 1,s
    sec
    sbc rest
    sta 1,s
    lda rest
    jsr @node
    pla
    jsr @node
    asl most
    tya
    asl a
    tay
    rts
@zeros:
    sty rest
@zero:
    lda #0
    jsr @emit
    dec rest
    bne @zero
    pla
    rts

@emit:
    sep #$20
    .a8
.if DIFFERENCES
    bit filter
    bpl @put
    lsr a
    bcc @add
    eor #$ff
@add:
    clc
    adc previous
    sta previous
@put:
.endif
    jsr put
    rep #$20
    .a16
    dec size
    bne @return
    jmp leave

; Reads a number from 0 to A: the bits below the limit's top bit, and then that one if it could be set.
@up_to:
    pha
    sta rest
    lda #1
    sta top
    dec a
    bra @more
@low_bit:
    jsr @bit
    rol a
    asl top
@more:
    lsr rest
    bne @low_bit
    ora top
    cmp 1,s
    beq @ask
    bcs @clear
@ask:
    jsr @bit
    bcs @known
@clear:
    eor top
@known:
    sta 1,s
    pla
@return:
    rts

@bit:
    sep #$20
    jsr get_bit
    rep #$20
    rts
