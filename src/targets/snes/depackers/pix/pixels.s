; The pixels of a row. Each begins with its column in Y, and 4 times its west neighbour's outcome in A. A question has
; one weight by the outcomes around the pixel, which X indexes, and one by a pair of ids, which Y does. When the coder
; renormalises, both take the step in A, which is positive for yes.
;
; The row has ended, or else the question is whether the pixel is as in the reference.
pix_unusual:
    cpy #PLAIN_COLUMNS+8
    beq pix_last_pixel
pix_next_similar:
    cpy #SIMILAR_COLUMNS+8
    bne pix_similar
pix_last_pixel:
    jmp pix_row_done
pix_similar:
    sty column
    ora a:OUTCOMES+1+WORKSPACE,y
    asl a
    asl a
    ora a:OUTCOMES+WORKSPACE,y
    sta around
    tax
    tya
    eor mirror
    tay
    lda (similar_at),y
    sta similar
    ldy column
    eor a:LINE+WORKSPACE,y
    tay
    lda a:SIMILAR_WEIGHTS+WORKSPACE,x
    adc a:SIMILAR_PAIRS+WORKSPACE,y
.include "ask.s"
    tax
    adc a:SIMILAR_PAIRS+WORKSPACE,y
    sta a:SIMILAR_PAIRS+WORKSPACE,y
    txa
    clc
    bmi @learn_no
    ldx around
    adc a:SIMILAR_WEIGHTS+WORKSPACE,x
    sta a:SIMILAR_WEIGHTS+WORKSPACE,x
@yes:
    ldy column
    lda similar
    sta a:LINE+WORKSPACE,y
    lda #0
    sta a:OUTCOMES+WORKSPACE,y
    iny
    jmp pix_next_similar
@learn_no:
    ldx around
    adc a:SIMILAR_WEIGHTS+WORKSPACE,x
    sta a:SIMILAR_WEIGHTS+WORKSPACE,x
@no:
    ldy column
    ldx around
    lda similar
    cmp a:LINE-1+WORKSPACE,y
    beq @not_west
    jmp pix_neighbours
@not_west:
    lda a:LINE+WORKSPACE,y
    lsr a
    lsr a
    lsr a
    lsr a
    eor similar
    tay
    jmp pix_not_west

; Decides whether the pixel has the colour that both neighbours have.
pix_same:
    tay
    lda a:SAME_WEIGHTS+WORKSPACE,x
    clc
    adc a:SAME_COLOURS+WORKSPACE,y
.include "ask.s"
    tax
    adc a:SAME_COLOURS+WORKSPACE,y
    sta a:SAME_COLOURS+WORKSPACE,y
    txa
    clc
    bmi @learn_no
    ldx around
    adc a:SAME_WEIGHTS+WORKSPACE,x
    sta a:SAME_WEIGHTS+WORKSPACE,x
@yes:
    ldy column
    lda #0
    sta a:OUTCOMES+WORKSPACE,y
    iny
    jmp pix_next_pixel
@learn_no:
    ldx around
    adc a:SAME_WEIGHTS+WORKSPACE,x
    sta a:SAME_WEIGHTS+WORKSPACE,x
@no:
    jmp pix_spell

pix_to_same:
    jmp pix_same
pix_to_unusual:
    jmp pix_unusual
pix_next_pixel:
    bmi pix_to_unusual
pix_pixel:
    sty column
    ora a:OUTCOMES+1+WORKSPACE,y
    asl a
    asl a
    ora a:OUTCOMES+WORKSPACE,y
    sta around
    tax
pix_neighbours:
    lda a:LINE+WORKSPACE,y
    cmp a:LINE-1+WORKSPACE,y
    beq pix_to_same
; Decides whether it has the west neighbour's colour.
    lsr a
    lsr a
    lsr a
    lsr a
    eor a:LINE-1+WORKSPACE,y
    tay
    lda a:WEST_WEIGHTS+WORKSPACE,x
.if DEEP
    clc
.endif
    adc a:WEST_PAIRS+WORKSPACE,y
.include "ask.s"
    tax
    adc a:WEST_PAIRS+WORKSPACE,y
    sta a:WEST_PAIRS+WORKSPACE,y
    txa
    clc
    bmi @learn_no
    ldx around
    adc a:WEST_WEIGHTS+WORKSPACE,x
    sta a:WEST_WEIGHTS+WORKSPACE,x
@yes:
    ldy column
    lda a:LINE-1+WORKSPACE,y
    sta a:LINE+WORKSPACE,y
    lda #1
    sta a:OUTCOMES+WORKSPACE,y
    lda #1*4
    iny
    jmp pix_next_pixel
@learn_no:
    ldx around
    adc a:WEST_WEIGHTS+WORKSPACE,x
    sta a:WEST_WEIGHTS+WORKSPACE,x
@no:
pix_not_west:
    ldx column
    bpl pix_north
    lda similar
    cmp a:LINE+WORKSPACE,x
    bne pix_north
    jmp pix_spell

; Decides whether it has the north neighbour's colour.
pix_north:
    ldx around
    lda a:NORTH_WEIGHTS+WORKSPACE,x
    clc
    adc a:NORTH_PAIRS+WORKSPACE,y
.include "ask.s"
    tax
    adc a:NORTH_PAIRS+WORKSPACE,y
    sta a:NORTH_PAIRS+WORKSPACE,y
    txa
    clc
    bmi @learn_no
    ldx around
    adc a:NORTH_WEIGHTS+WORKSPACE,x
    sta a:NORTH_WEIGHTS+WORKSPACE,x
@yes:
    ldy column
    lda #2
    sta a:OUTCOMES+WORKSPACE,y
    lda #2*4
    iny
    jmp pix_next_pixel
@learn_no:
    ldx around
    adc a:NORTH_WEIGHTS+WORKSPACE,x
    sta a:NORTH_WEIGHTS+WORKSPACE,x
@no:

; The pixel is spelled out. The page of the weights and the count of leaves are set already.
pix_spell:
    inc spelled
    ldy column
    lda a:LINE-1+WORKSPACE,y
.if DEEP
    and #$f0
.endif
    sta tree_weights1
    lda a:LINE+WORKSPACE,y
.if DEEP
    and #$f0
.endif
    sta tree_weights2
.include "tree.s"
.if DEEP
    tax
.endif
    asl a
    asl a
    asl a
    asl a
.if DEEP
    bit depth_bits
    bmi pix_member
pix_spelled:
.endif
    ldy column
    sta a:LINE+WORKSPACE,y
    lda #3
    sta a:OUTCOMES+WORKSPACE,y
    lda #3*4
    iny
    jmp pix_next_pixel
.if DEEP

; Which member of its group the pixel is. A neighbour in that group predicts by its own place there, and any other by
; its group.
pix_member:
    sta group
    tay
    lda a:SIZES+WORKSPACE,y
    beq @alone
    inc a
    sta leaves
    txa
    sec
    adc members_page
    sta tree_weights1+1
    sta tree_weights2+1
    ldx members_page
    ldy column
    lda a:LINE-1+WORKSPACE,y
    eor group
    cmp #16
    bcs @west_outside
    asl a
    asl a
    asl a
    asl a
    sta tree_weights1
    stx tree_weights1+1
@west_outside:
    lda a:LINE+WORKSPACE,y
    eor group
    cmp #16
    bcs @north_outside
    asl a
    asl a
    asl a
    asl a
    sta tree_weights2
    stx tree_weights2+1
@north_outside:
    jsr pix_descend
    ldx spelling_page
    stx tree_weights1+1
    stx tree_weights2+1
    ldx groups
    stx leaves
@alone:
    ora group
    bra pix_spelled
.endif
