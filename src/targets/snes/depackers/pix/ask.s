; One yes-or-no decision under the sum of weights in A. It goes to the includer's @yes or @no, or, when the weights
; must learn, runs on into the code that follows with their step in A.
.include "decide.s"
@likely:
    txa
    bpl @yes
    bra @no
.include "renormalise.s"
@learn:
