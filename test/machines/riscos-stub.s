@ A Linux program that plays just enough of RISC OS. Under qemu-arm, each of its SWIs arrives here as SIGILL.
@
@ Input:  the size of application memory, then the program, which is loaded at 0x8000 and entered.
@ Output: for each SWI its number and r0-r15 (and the text of OS_WriteN); at the end, the screen and then the memory.

        .equ    BASE, 0x8000
        .equ    SCREEN, 0x1fd8000
        .equ    SCREEN_SIZE, 0x14000
        .equ    SPARE, 0x1000           @ mapped beyond the memory, so that a stray write is seen

.macro linux number
        mov     r7, #\number
        swi     0
.endm

        .section .os, "awx"
        .global _start
_start:
        mov     r0, #0
        adr     r1, memory_size
        mov     r2, #4
        linux   3                       @ read
        ldr     r8, memory_size
        add     r8, r8, #SPARE
        ldr     r0, =SCREEN
        mov     r1, #SCREEN_SIZE
        bl      map
        mov     r0, #BASE
        mov     r1, r8
        bl      map
        ldr     r1, =0xa5a5a5a5         @ no program may count on memory being clear
        mov     r2, r8
1:      subs    r2, r2, #4
        str     r1, [r0, r2]
        bgt     1b

        mov     r1, #BASE
2:      mov     r0, #0
        add     r2, r8, #BASE
        sub     r2, r2, r1
        linux   3                       @ read
        add     r1, r1, r0
        cmp     r0, #0
        bgt     2b

        adr     r0, signal_stack
        mov     r1, #0
        linux   186                     @ sigaltstack
        mov     r0, #4
        adr     r1, signal_action
        mov     r2, #0
        mov     r3, #8
        linux   174                     @ rt_sigaction
        mov     sp, #0x80000000         @ a program starts with no stack
        adr     lr, returned
        mov     pc, #BASE
returned:
        swi     0x11

map:    mov     r2, #7                  @ read, write and execute
        mov     r3, #0x32               @ private, fixed and anonymous
        mvn     r4, #0
        mov     r5, #0
        linux   192                     @ mmap2
        mov     pc, lr

write:  mov     r0, #1
        linux   4
        add     r1, r1, r0
        subs    r2, r2, r0
        bgt     write
        mov     pc, lr

handler:
        add     r8, r2, #32             @ the caller's registers
        ldr     r0, [r1, #12]           @ the instruction's address
        ldr     r9, [r0], #4
        str     r0, [r8, #60]
        bic     r9, r9, #0xf0000000
        eor     r9, r9, #0x0f000000     @ anything but a SWI gets a number that no call has
        str     r9, [r8, #-4]
        sub     r1, r8, #4
        mov     r2, #68
        bl      write
        ldmia   r8, {r0, r1}
        bic     r9, r9, #0x20000        @ the X bit
        cmp     r9, #0x10
        beq     get_env
        cmp     r9, #0x31
        beq     read_vdu_variables
        cmp     r9, #0x46
        beq     write_n
        cmp     r9, #0x6e
        beq     synchronise_code_areas
        cmp     r9, #0x04               @ OS_ReadC
        cmpne   r9, #0x36               @ OS_RemoveCursors
        beq     resume

        ldr     r1, =SCREEN             @ OS_Exit, OS_GenerateError and any unknown call end the run
        mov     r2, #SCREEN_SIZE
        bl      write
        mov     r1, #BASE
        ldr     r2, memory_size
        add     r2, r2, #SPARE
        bl      write
        mov     r0, #0
        linux   1                       @ exit

get_env:
        ldr     r1, memory_size
        add     r1, r1, #BASE
        mvn     r0, #0
        mvn     r2, #0
        stmia   r8, {r0-r2}
        b       resume
read_vdu_variables:
        ldr     r2, [r0], #4
        cmp     r2, #148                @ the start of the screen is the only one known here
        ldreq   r3, =SCREEN
        streq   r3, [r1]
        add     r1, r1, #4
        cmn     r2, #1
        bne     read_vdu_variables
        b       resume
write_n:
        mov     r2, r1
        mov     r1, r0
        bl      write
        b       resume
synchronise_code_areas:                 @ as before RISC OS 3.7: an error in r0, with V set
        mvn     r0, #0
        str     r0, [r8]
        ldr     r0, [r8, #64]
        orr     r0, r0, #0x10000000
        str     r0, [r8, #64]
resume: linux   173                     @ rt_sigreturn

memory_size:
        .word   0
signal_action:
        .word   handler, 0x08000004, 0, 0, 0    @ SA_ONSTACK and SA_SIGINFO
signal_stack:
        .word   stack, 0, 0x4000
        .lcomm  stack, 0x4000
