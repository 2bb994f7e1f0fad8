; In:       HL = bytes, DE = destination, BC = size
; Clobbers: AF, BC, HL
; Stack:    2 bytes
c_entry::                   ; C passes the third argument on the stack
    pop af
    pop bc
    push af
entry::
    ld a,e
    out (VDP_CONTROL),a
    ld a,d
    or #0x40                ; for writing
    out (VDP_CONTROL),a
    dec bc
    inc b
    inc c
    ld a,b                  ; A counts the rounds, and B the bytes in one
    ld b,c
    ld c,#VDP_DATA
copy:
    outi
    jp nz,copy              ; 29 T-states a byte, the most that the VDP takes
    dec a
    jr nz,copy
    ret
