; Down a tree, with the node in Y and the sum of its weights in X.
    lda #1
    clc
@decide:
    tay
    lda (tree_weights1),y
    adc (tree_weights2),y
.include "decide.s"
@likely:
    cpx #$80
    tya
    rol a
    cmp leaves
    bcc @decide
    bra @leaf
.include "renormalise.s"
@learn:
    tax
    adc (tree_weights1),y
    sta (tree_weights1),y
    txa
    clc
    adc (tree_weights2),y
    sta (tree_weights2),y
    cpx #$80                ; the step leads towards the bit that came
    tya
    rol a
    cmp leaves
    bcc @decide
@leaf:
    sbc leaves
