; S-DD1 without the chip, to WRAM, VRAM or CGRAM. The format is Ricoh's, and was first described by Andreas Naive.
; In:      source, address, space, size (0 for 65,536)
; Changes: what open changes
; Stack:   150 bytes
;
; A plane has a history, which is its last 8 bits, and a context, which holds the bits of that history that the
; header's template picks, in whatever order they come to hand. A context's state is rank * 16 + order * 2 + its
; likely bit. Each order has a run, counted so that one test finds both its last bit (-1) and the need for another (-2).
sdd1_software:
    .i16
    jsr open_port
    .a8
    ldx #$ffff
    phx
    phx
    phx
    phx
    inx
    lda #(runs-states)/2
@clear:
    phx
    dec a
    bne @clear
    sep #$10
    .i8
    lda #$80
    sta bits
    ldx #4
@header:
    asl bits
    bne @header_bit
    jsr @refill
@header_bit:
    rol a
    dex
    bne @header
    tay
    and #3
    tax
    lda f:@templates,x
    sta template
    lda size                ; each of its bytes is counted down to 0
    beq @counted
    inc size+1
@counted:
.if PAIRS
.if SINGLES
    cpy #12
    bcc @pairs
    jmp @byte
@pairs:
.endif
.if PLANES
    tya
    lsr a
    lsr a
    tax
    lda f:@plane_masks,x
    sta plane_mask
.endif

; Modes 0 to 2: two bytes at a time, their bits taking turns.
@pair:
    lda #8
    sta count
@row:
    ldx context
    lda states,x
    and #$0f
    lsr a
    tax
    dec runs,x
    bmi @a_event
@a_bit:
    lda history
    rol a
    sta history
    rol a
    rol a
    rol a
    and template
    sta context
    ldx context+2
    lda states+32,x
    and #$0f
    lsr a
    tax
    dec runs,x
    bmi @b_event
@b_bit:
    lda history+2
    rol a
    sta history+2
    rol a
    rol a
    rol a
    and template
    sta context+2
    dec count
    bne @row
@pair_done:
    lda history
    jsr @write
    lda history+2
    jsr @write
.if PLANES
    inc rows
    lda rows
    and #7
    bne @pair
    rep #$20                ; after 8 rows, the next two planes have their turn
    .a16
    ldx plane
    lda history
    sta planes,x
    lda history+2
    sta planes+2,x
    txa
    clc
    adc #4
    and plane_mask
    tax
    stx plane
    lda planes,x
    sta history
    lda planes+2,x
    sta history+2
    sep #$20
    .a8
.endif
    bra @pair
@a_event:
    ldy context
    jsr @event
    bra @a_bit
@b_event:
    lda context+2
    ora #32
    tay
    jsr @event
    bra @b_bit
.endif
.if SINGLES

; Mode 3: a byte at a time, each bit from a plane of its own.
@byte:
    ldy #0
@planes:
    ldx planes+1,y
    lda states,x
    and #$0f
    lsr a
    tax
    dec runs,x
    bmi @even_event
@even_bit:
    xba
    ror a
    cmp #$80
    xba
    tyx
    lda planes,x
    rol a
    sta planes,x
    rol a
    rol a
    rol a
    and template
    sta planes+1,x
    ldx planes+3,y
    lda states+32,x
    and #$0f
    lsr a
    tax
    dec runs,x
    bmi @odd_event
@odd_bit:
    xba
    ror a
    cmp #$80
    xba
    tyx
    lda planes+2,x
    rol a
    sta planes+2,x
    rol a
    rol a
    rol a
    and template
    sta planes+3,x
    iny
    iny
    iny
    iny
    cpy #16
    bne @planes
    xba
    jsr @write
    bra @byte
@even_event:
    phy
    txa
    ldx planes+1,y
    txy
    tax
    jsr @event
    ply
    bra @even_bit
@odd_event:
    phy
    phx
    tyx
    lda planes+3,x
    ora #32
    tay
    plx
    jsr @event
    ply
    bra @odd_bit
.endif

@write:
    jsr put
    dec size
    beq @page
    rts
@page:
    dec size+1
    bne @return
    jmp leave

; The run of order X is at its first or its last bit, in context Y. Gives the bit in the carry.
@event:
    txa
    beq @order_0
    lda runs,x
    inc a
    bne @begin
    lda endings,x
    bne @unlikely
@likely:
    tyx
    lda states,x
    lsr a
    tax
    lda f:@after_likely,x
    tyx
    eor states,x
    sta states,x
@return:
    rts
@order_0:
    stz runs
    asl bits
    bcc @likely
    bne @unlikely
    jsr @refill
    bcc @likely
@unlikely:
    tyx
    lda states,x
    eor #1
    lsr a
    tax
    lda f:@after_unlikely,x
    tyx
    eor states,x
    sta states,x
    rts
@begin:
    lda f:@halves-1,x
    asl bits
    bcc @whole
    bne @broken
    jsr @refill
    bcs @broken
@whole:
    stz endings,x
    dec a
    asl a
    sta runs,x
@goes_on:
    tyx
    lda states,x
    lsr a
    rts
@broken:
    sta endings,x
    stx value
    lda #0
@length:                    ; inverted, and low bit first
    lsr a
    asl bits
    bcc @set
    bne @next
    jsr @refill
    bcs @next
@set:
    ora endings,x
@next:
    dec value
    bne @length
    dec a
    sta runs,x
    bpl @goes_on
    bra @unlikely

@refill:
    pha
    lda [source]
    rol a
    sta bits
    pla
    inc source
    bne @return
    inc source+1
    rts

@templates:
    .byte $0f,$0e,$0b,$1e
.if PLANES
@plane_masks:
    .byte $00,$0c,$04
.endif
; Half of each order's longest run, from order 1 on
@halves:
    .byte $01,$02,$04,$08,$10,$20,$40
; What to eor a state with when its run ends, by rank and order
@after_likely:
    .byte $50,$06,$02,$0e,$02,$06,$02,$20
    .byte $30,$30,$30,$30,$30,$30,$30,$30
    .byte $10,$10,$10,$10,$32,$36,$32,$00
    .byte $70,$70,$70,$70,$00,$00,$00,$00
    .byte $52,$56,$52,$5e,$00,$00,$00,$00
    .byte $52
@after_unlikely:
    .byte $51,$22,$44,$44,$4c,$4c,$24,$22
    .byte $01,$52,$56,$52,$5e,$32,$36,$32
    .byte $30,$30,$30,$30,$30,$30,$30,$30
    .byte $10,$10,$10,$10,$00,$00,$00,$00
    .byte $70,$70,$70,$70,$00,$00,$00,$00
    .byte $40
