; S-DD1 without the chip, to WRAM, VRAM or CGRAM. The format is Ricoh's, and was first described by Andreas Naive.
; In:      source, address, space, size (0 for 65,536; for IN_BOTH, that of each half)
; Changes: what open changes
; Stack:   165 bytes
.if FAST
;          and up to 63 more, when that puts its direct page at a multiple of 256
.endif
;
; A plane's history is its last 8 bits. Its context holds those of them and of the one before them that the
; header's template picks, in the order in which they come to hand. A context's state is rank * 16 + order * 2 + its
; likely bit. Each order has a run, whose count goes negative at its last bit and stays so until the next run begins.
sdd1_software:
    .i16
    jsr open_port
    rep #$20
    .a16
    tsc
.if FAST
    bit #$0080              ; an aligned direct page saves a cycle at every use
    beq @placed
    bit #$0040
    beq @placed
    and #$ff00
    ora #outer+1
    tcs
@placed:
.endif
    phd
    pei (flip+2)
    pei (flip)
    pei (source+2)
    phx
    sec
    sbc #outer+1
    ldy size
    tcd
    ldx #(stream-states)/2
@clear:
    pea 0
    dex
    bne @clear
    tya
    jsr @count_down
    .a8
    .i8
    lda #$80
    sta in_hand
    ldx #4
    lda #0
@header:
    asl in_hand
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
.if SIXTH
    cmp #$80
    rol a
.endif
    sta template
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

; Modes 0 to 2: two bytes at a time, their bits taking turns. Each plane has its history and then its context.
@pair:
    lda #8
    sta gathered
@column:
    ldx pair+1
    lda states,x
    and #$0f
    lsr a
    tax
    dec runs,x
    bpl @first_bit
    ldy pair+1
    jsr @event
@first_bit:
    lda pair
    rol a
    sta pair
    rol a
    rol a
.if SIXTH
    rol a
.endif
    and template
    sta pair+1

    ldx pair+3
    lda states+32,x
    and #$0f
    lsr a
    tax
    dec runs,x
    bpl @second_bit
    ldy pair+3
    jsr @odd_event
@second_bit:
    lda pair+2
    rol a
    sta pair+2
    rol a
    rol a
.if SIXTH
    rol a
.endif
    and template
    sta pair+3
    dec gathered
    bne @column
    lda pair
    jsr @write
    lda pair+2
    jsr @write
.if PLANES
    inc rows
    lda rows
    and #7
    bne @pair
    rep #$21                ; after 8 rows, the next two planes have their turn
    .a16
    ldx plane
    lda pair
    sta planes,x
    lda pair+2
    sta planes+2,x
    txa
    adc #4
    and plane_mask
    tax
    stx plane
    lda planes,x
    sta pair
    lda planes+2,x
    sta pair+2
    sep #$20
    .a8
.endif
    jmp @pair
.endif
.if SINGLES

; Mode 3: a byte at a time, each bit from a plane of its own. As each bit is shifted into the byte, the next plane's
; last bit drops out of it, and only then joins its history.
@byte:
.if FAST
    lsr gathered
    lda planes
    rol a
    sta planes
    rol a
    rol a
.if SIXTH
    rol a
.endif
    and template
    tax
    txy
    lda states,x
    and #$0f
    lsr a
    tax
    dec runs,x
    bpl @bit_0
    jsr @event
@bit_0:
    ror gathered

    lda planes+1
    rol a
    sta planes+1
    rol a
    rol a
.if SIXTH
    rol a
.endif
    and template
    tax
    txy
    lda states+32,x
    and #$0f
    lsr a
    tax
    dec runs,x
    bpl @bit_1
    jsr @odd_event
@bit_1:
    ror gathered

    lda planes+2
    rol a
    sta planes+2
    rol a
    rol a
.if SIXTH
    rol a
.endif
    and template
    tax
    txy
    lda states,x
    and #$0f
    lsr a
    tax
    dec runs,x
    bpl @bit_2
    jsr @event
@bit_2:
    ror gathered

    lda planes+3
    rol a
    sta planes+3
    rol a
    rol a
.if SIXTH
    rol a
.endif
    and template
    tax
    txy
    lda states+32,x
    and #$0f
    lsr a
    tax
    dec runs,x
    bpl @bit_3
    jsr @odd_event
@bit_3:
    ror gathered

    lda planes+4
    rol a
    sta planes+4
    rol a
    rol a
.if SIXTH
    rol a
.endif
    and template
    tax
    txy
    lda states,x
    and #$0f
    lsr a
    tax
    dec runs,x
    bpl @bit_4
    jsr @event
@bit_4:
    ror gathered

    lda planes+5
    rol a
    sta planes+5
    rol a
    rol a
.if SIXTH
    rol a
.endif
    and template
    tax
    txy
    lda states+32,x
    and #$0f
    lsr a
    tax
    dec runs,x
    bpl @bit_5
    jsr @odd_event
@bit_5:
    ror gathered

    lda planes+6
    rol a
    sta planes+6
    rol a
    rol a
.if SIXTH
    rol a
.endif
    and template
    tax
    txy
    lda states,x
    and #$0f
    lsr a
    tax
    dec runs,x
    bpl @bit_6
    jsr @event
@bit_6:
    ror gathered

    lda planes+7
    rol a
    sta planes+7
    rol a
    rol a
.if SIXTH
    rol a
.endif
    and template
    tax
    txy
    lda states+32,x
    and #$0f
    lsr a
    tax
    dec runs,x
    bpl @bit_7
    jsr @odd_event
@bit_7:
    ror gathered
    lda gathered
    jsr @write
    jmp @byte
.endif
.if COMPACT
@planes:
    lsr gathered
    ldx #7
    stx plane
@plane:
    ldx plane
    lda planes,x
    rol a
    sta planes,x
    rol a
    rol a
.if SIXTH
    rol a
.endif
    and template
    ora f:@parities,x
    tax
    txy
    lda states,x
    and #$0f
    lsr a
    tax
    dec runs,x
    bpl @bit
    jsr @event
@bit:
    ror gathered
    dec plane
    bpl @plane
    lda gathered
    jsr @write
    bra @planes
@parities:
    .byte $20,$00,$20,$00,$20,$00,$20,$00
.endif
.endif

@write:
    sta [out]
.if VIDEO
    lda out
    eor out_flip
    sta out
.endif
    dec left
    beq @page
    rts
@page:
    dec left+1
    bne @counted
.if SPLIT
    inc out
    phd
.endif
    pei (outer)
    pld
.if SPLIT
    lda space
    cmp #IN_BOTH
    bne @done
    lsr space               ; IN_HIGH
    rep #$10
    jsr open
    rep #$20
    lda size
    pld
    bra @count_down
@done:
.endif
    jmp leave

; Takes a 16-bit A as the bytes to write, and makes all registers 8 bits wide.
@count_down:
    sta left
    sep #$30
    lda left                ; each byte of the count goes down to 0
    beq @counted
    inc left+1
@counted:
    rts

; The run of order X is at its first or its last bit, in context Y. Gives that bit in the carry.
@odd_event:
    tya
    ora #32
    tay
@event:
    lda endings,x
    beq @begin
    stz endings,x
    bmi @likely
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
@order_0:
    stz runs
    asl in_hand
    bcc @likely
    bne @unlikely
    jsr @refill
    bcs @unlikely
@likely:
    tyx
    lda states,x
    lsr a
    tax
    lda f:@after_likely,x
    tyx
    eor states,x
    sta states,x
    rts
@begin:
    lda f:@halves,x
    beq @order_0
    asl in_hand
    bcc @whole
    bne @broken
    jsr @refill
    bcs @broken
@whole:
    dec a
    asl a
    sta runs,x
    dec endings,x
    tyx
    lda states,x
    lsr a
    rts
@broken:
    sta endings,x
    stx digits
    lda #0
@digit:                     ; the length is inverted, and low bit first
    lsr a
    asl in_hand
    bcc @set
    bne @next
    jsr @refill
    bcs @next
@set:
    ora endings,x
@next:
    dec digits
    bne @digit
    dec a
    sta runs,x
    bmi @at_once
    tyx
    lda states,x
    lsr a
    rts
@at_once:
    stz endings,x
    bra @unlikely

@refill:
    pha
    lda [stream]
    rol a
    sta in_hand
    pla
    inc stream
    bne @refilled
    inc stream+1
@refilled:
    rts

@templates:
    .byte $87,$07,$85,$0f
.if PLANES
@plane_masks:
    .byte $00,$0c,$04
.endif
; Half of each order's longest run
@halves:
    .byte $00,$01,$02,$04,$08,$10,$20,$40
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
