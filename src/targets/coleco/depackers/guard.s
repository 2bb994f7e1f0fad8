; Each routine for VRAM calls this first. It keeps BC, DE and HL, and has the routine return through the way out.
entry::
    pop af
.if VDP_REGISTER
    ld iy,#restore
.else
    ld iy,#LEAVE
.endif
    push iy
    push af
.if GAME
    push bc
    push de
    push hl
    call ENTER
    pop hl
    pop de
    pop bc
    ret
.endif
.if RUNTIME
    jp ENTER
.endif
.if VDP_REGISTER
    call disable            ; an NMI between its two bytes spoils this write,
    in a,(VDP_CONTROL)      ; so clear the VDP's latch and write again
disable:
    ld a,(0x73c4)           ; the BIOS's copy of register 1
    and #0xdf
write:
    out (VDP_CONTROL),a
    ld a,#0x81
    out (VDP_CONTROL),a
    ret
restore:
    in a,(VDP_CONTROL)      ; a frame that went by is dropped, so the handler never starts while the picture is drawn
    ld a,(0x73c4)
    jr write
.endif
