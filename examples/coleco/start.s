; The cartridge's header, and what must happen before main(). The game gives no variable a first value.

    .globl _main

    .area _CODE
    .db 0x55,0xaa           ; skip the BIOS's title screen
    .dw 0,0,0,0
    .dw start
    .rept 7                 ; the restarts and the maskable interrupt
    reti
    nop
    .endm

; The NMI can come in the middle of a depacker, so it leaves the VDP alone and only sets a flag.
    push af
    ld a,#1
    ld (_frame_began),a
    pop af
    retn

start:
    di
    ld sp,#0x7400
    jp _main

; Naming the areas here fixes their order: SDCC's library code goes in ROM, after ours.
    .area _HOME
    .area _DATA
_frame_began::
    .ds 1
