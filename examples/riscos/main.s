@ Shows a lighthouse, a title and the waveform of a ship's bell in mode 9, until a key is pressed.
@ Only ARM2 instructions are used, and none that tells 26-bit from 32-bit mode.

        .include "assets.inc"

        .equ    OS_ReadC, 0x04
        .equ    OS_Exit, 0x11
        .equ    OS_ReadVduVariables, 0x31
        .equ    OS_RemoveCursors, 0x36
        .equ    OS_WriteN, 0x46

        .equ    ROW_BYTES, lighthouse_row_bytes
        .equ    TITLE_AT, 12 * ROW_BYTES + 16 / 2
        .equ    WAVE_BOTTOM, 251        @ the row for a sample of 0
        .equ    WAVE_COLOUR, 15

        .section .header, "ax"
        .global header
header: mov     r0, r0                  @ squeeze puts the call to its decompressor here
        mov     r0, r0                  @ no relocation
        mov     r0, r0                  @ nothing needs to start as zero
        bl      main
        swi     OS_Exit
        .word   image_size, 0, 0, bss_size, 0
        .word   0x8000, 0, 32           @ the load address; safe in 32-bit mode
        .fill   19, 4, 0

        .text
main:   ldr     sp, =stack_top
        adr     r0, mode_9
        mov     r1, #2
        swi     OS_WriteN
        swi     OS_RemoveCursors
        bl      set_palette

        adr     r0, screen_start
        sub     sp, sp, #4
        mov     r1, sp
        swi     OS_ReadVduVariables
        ldr     r9, [sp], #4            @ r9 is the screen from here on

        unpack_ram lighthouse_pixels, r9
        unpack_ram title_pixels, title
        unpack_ram title_mask, mask
        unpack_ram bell_data, samples
        bl      draw_title
        bl      draw_wave

        swi     OS_ReadC
        mov     r0, #0
        mov     r1, #0
        mov     r2, #0
        swi     OS_Exit

mode_9: .byte   22, 9
        .balign 4
screen_start:
        .word   148, -1

@ Sends VDU 19, colour, 16, red, green, blue for each word 0xBBGGRR00 of the palette.
set_palette:
        ldr     r4, =lighthouse_palette
        mov     r5, #0
1:      ldr     r3, [r4], #4
        orr     r3, r3, #16
        mov     r2, r5, lsl #24
        orr     r2, r2, #19 << 16
        stmfd   sp!, {r2, r3}
        add     r0, sp, #2
        mov     r1, #6
        swi     OS_WriteN
        add     sp, sp, #8
        add     r5, r5, #1
        cmp     r5, #lighthouse_palette_size / 4
        blo     1b
        mov     pc, lr

@ Plots the title through its mask, eight pixels at a time.
draw_title:
        ldr     r0, =title
        ldr     r1, =mask
        ldr     r2, =TITLE_AT
        add     r2, r9, r2
        mov     r3, #title_height
1:      mov     r4, #0
2:      ldr     r5, [r0], #4
        ldr     r6, [r1], #4
        ldr     r7, [r2, r4]
        and     r5, r5, r6
        bic     r7, r7, r6
        orr     r7, r7, r5
        str     r7, [r2, r4]
        add     r4, r4, #4
        cmp     r4, #title_row_bytes
        blo     2b
        add     r2, r2, #ROW_BYTES
        subs    r3, r3, #1
        bne     1b
        mov     pc, lr

@ Plots a dot for every sample, so that the sound spans the screen.
draw_wave:
        ldr     r0, =samples
        mov     r1, #0                  @ x
        mov     r5, #ROW_BYTES
1:      mov     r2, #bell_data_size / lighthouse_width
2:      ldrb    r3, [r0], #1
        mov     r3, r3, lsr #3
        rsb     r3, r3, #WAVE_BOTTOM
        mla     r4, r3, r5, r9
        ldrb    r3, [r4, r1, lsr #1]!
        tst     r1, #1
        orreq   r3, r3, #WAVE_COLOUR    @ all four bits are set, so nothing needs clearing
        orrne   r3, r3, #WAVE_COLOUR << 4
        strb    r3, [r4]
        subs    r2, r2, #1
        bne     2b
        add     r1, r1, #1
        cmp     r1, #lighthouse_width
        blo     1b
        mov     pc, lr

        .bss
        .balign 4
title:  .space  title_pixels_size
mask:   .space  title_mask_size
samples:
        .space  bell_data_size
        .balign 4
        .space  512
stack_top:
