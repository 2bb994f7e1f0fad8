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
; likely bit. Each order has a run, whose count rises to 0 at its last bit, and so to 1 at the first bit of the next.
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
    jmp @singles
@pairs:
.endif
.include "sdd1/pairs.s"
.endif
.if SINGLES

; Mode 3: a byte at a time, each bit from a plane of its own. As each bit is shifted into the byte, the next plane's
; last bit drops out of it, and only then joins its history.
@singles:
.if FAST
.include "sdd1/singles-fast.s"
.include "sdd1/repeats.s"
.endif
.if COMPACT
.include "sdd1/singles-small.s"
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

.include "sdd1/runs.s"
