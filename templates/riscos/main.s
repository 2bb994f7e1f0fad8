@ Unpacks art/title.png straight onto a mode 13 screen, and waits for a key.
        .include "assets.inc"

        .equ    OS_ReadC, 0x04
        .equ    OS_GetEnv, 0x10
        .equ    OS_Exit, 0x11
        .equ    OS_ReadVduVariables, 0x31
        .equ    OS_RemoveCursors, 0x36
        .equ    OS_WriteN, 0x46
        .equ    ScreenStart, 148

        .text
        .global _start
_start:
        swi     OS_GetEnv
        mov     sp, r1                  @ the top of our memory

        adr     r0, mode
        mov     r1, #2
        swi     OS_WriteN
        swi     OS_RemoveCursors

        adr     r0, wanted
        adr     r1, screen
        swi     OS_ReadVduVariables
        ldr     r4, screen
        unpack_ram title_pixels, r4

        swi     OS_ReadC
        mov     r1, #0
        swi     OS_Exit

wanted: .word   ScreenStart, -1
screen: .word   0
mode:   .byte   22, 13
