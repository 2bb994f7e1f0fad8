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
copy:
    ld a,(hl)
    out (VDP_DATA),a
    cpi                     ; steps HL and counts BC down
    ret po
    jr copy
