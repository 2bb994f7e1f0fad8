; The next byte of the stream, in A.
pix_read:
    lda [packed_at]
    bra pix_advance

; Fills the bit buffer after its marker has been shifted into the carry, and returns the first bit there. It keeps A.
pix_refill:
    xba
    lda [packed_at]
    rol a
    sta bit_buffer
    xba
pix_advance:
    inc packed_at
    bne @done
    inc packed_at+1
@done:
    rts

; Makes page A of the workspace that of both rows of tree weights.
pix_page:
    clc
    adc first_page
    sta tree_weights1+1
    sta tree_weights2+1
    rts

; A byte under the two rows of weights that begin at A.
pix_byte:
    jsr pix_nibble
    jsr pix_keep_upper
    lda tree_weights1
    adc #16
    jsr pix_nibble
    ora upper_bits
    rts

; Moves a nibble to the top of A and of upper_bits, and clears the carry.
pix_keep_upper:
    asl a
    asl a
    asl a
    asl a
    sta upper_bits
    rts

; A nibble under the row of weights that begins at A.
pix_nibble:
    ldx #16
; A value below X under that row.
pix_field:
    sta tree_weights1
    sta tree_weights2
; A value below X, which is at least 2, under the two rows of tree weights, in A and the flags.
pix_tree:
    stx leaves
; The same, with the count of leaves already stored.
pix_descend:
.include "tree.s"
    rts
