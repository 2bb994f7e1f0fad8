; In:       HL = bytes, DE = destination, BC = size
; Clobbers: AF, BC, DE, HL
; Stack:    2 bytes
c_entry::                   ; C passes the third argument on the stack
    pop af
    pop bc
    push af
entry::
    ldir
    ret
