; In:       HL = descriptor, DE = address, BC = chunk
; Out:      A and HL = 1, or 0 if the call was refused and wrote nothing
; Clobbers: AF, BC, DE, HL, AF', IY, and what the part's routine does
;
; A stream's descriptor is its kind, and then what an entry of a chunk table holds. A kind is a place in the table
; of routines, plus 1 if the routine takes BC. Inside, A is 0 or 2, for the table's first or second column.
.if SPLIT
; A split part has 0, the size of its first stream and the descriptor of the rest, and then that stream's descriptor.
.endif
.if CHUNKED
; A part with chunks has 128 plus the size of an entry, the last chunk's number, the size of a chunk, the kind and the
; chunk table. Bit 0 of A says that the chunk goes to its place in the part.
.if BOTH
.if FROM_C
c_chunk_at_second::
    pop af
    pop bc
    push af
.endif
chunk_at_second::
    ld a,#2
    jr chunk
.if FROM_C
c_chunk_to_second::
    pop af
    pop bc
    push af
.endif
chunk_to_second::
    ld a,#3
    jr chunk
.endif
.if FROM_C
c_chunk_at_first::
    pop af
    pop bc
    push af
.endif
chunk_at_first::
    xor a
    jr chunk
.if FROM_C
c_chunk_to_first::
    pop af
    pop bc
    push af
.endif
chunk_to_first::
    ld a,#1
chunk:
    bit 7,(hl)
    jr z,only_chunk
    push hl
    pop iy
    ld l,1(iy)
    ld h,2(iy)
    or a
    sbc hl,bc
    jr c,refuse             ; past the last chunk
    bit 0,a
    res 0,a
    push af
    jr z,placed
    push de
    ld e,3(iy)
    ld d,4(iy)
    ld a,#16
multiply:                   ; HL = DE times BC. What HL held is shifted out.
    add hl,hl
    ex de,hl
    add hl,hl
    ex de,hl
    jr nc,next_bit
    add hl,bc
next_bit:
    dec a
    jr nz,multiply
    pop de
    add hl,de
    ex de,hl
placed:
    ld l,6(iy)
    ld h,7(iy)
    ld a,0(iy)
find_entry:
    add hl,bc
    dec a
    cp #128
    jr nz,find_entry
    pop af
    add a,5(iy)
    jr stream
.endif
.ifeq BOTH
.if FROM_C
c_chunk_at_second::
c_chunk_to_second::
    pop af
    pop bc
    push af
.endif
chunk_at_second::
chunk_to_second::
to_second::
.if CLOSED
    push hl
.endif
.endif
.if CLOSED
closed:                     ; stands in the table where a part has no routine, and drops the return to done
    pop hl
.endif
refuse:
    xor a
    ld h,a
    ld l,a
    ret
.if CHUNKED
only_chunk:                 ; a part without chunks is its own chunk 0
    ex af,af'
    ld a,b
    or c
    jr nz,refuse
    ex af,af'
    and #2
    jr whole
.endif
.if BOTH
.ifeq CHUNKED
.if FROM_C
c_chunk_at_second::
c_chunk_to_second::
    pop af
    pop bc
    push af
.endif
chunk_at_second::
chunk_to_second::
    ld a,b
    or c
    jr nz,refuse
.endif
to_second::
    ld a,#2
    jr whole
.endif
.ifeq CHUNKED
.if FROM_C
c_chunk_at_first::
c_chunk_to_first::
    pop af
    pop bc
    push af
.endif
chunk_at_first::
chunk_to_first::
    ld a,b                  ; a part without chunks is its own chunk 0
    or c
    jr nz,refuse
.endif
to_first::
    xor a
whole:
.if CHUNKED
    bit 7,(hl)
    jr nz,every_chunk
.endif
.if SPLIT
    ld c,(hl)
    inc c
    dec c
    jr nz,single
    push af
    inc hl
    ld c,(hl)
    inc hl
    ld b,(hl)
    inc hl
    ex de,hl
    push hl
    add hl,bc
    ex (sp),hl              ; the address of the rest
    ex de,hl
    ld c,(hl)
    inc hl
    ld b,(hl)
    inc hl
    push bc                 ; and its descriptor
    call single
    pop hl
    pop de
    pop af
    jr whole
single:
.endif
    add a,(hl)
    inc hl
stream:                     ; A = kind plus column, HL = the entry
.if KEEPS_BANK
    ld bc,(0xffbe)          ; CVBasic keeps the byte that selects a bank at 0xFFBF in that bank
    push bc
    call run
    pop bc
    ld c,b
    ld b,#0xff
    ld a,(bc)
    ld a,l
    ret
run:
.endif
    push hl
    ld hl,#routines-2
    ld b,#0
    ld c,a
.if ARGUMENT
    res 0,c
.endif
    add hl,bc
    ld c,(hl)
    inc hl
    ld b,(hl)
    ld hl,#done
    ex (sp),hl
    push bc                 ; RET goes to the routine, which returns to done
.if ARGUMENT
    rra
.endif
.if BANKED
    ld c,(hl)
    inc hl
    ld b,#0xff
    ld a,(bc)
.endif
.if ARGUMENT
    jr nc,source
    ld c,(hl)
    inc hl
    ld b,(hl)
    inc hl
source:
.endif
    ld a,(hl)
    inc hl
    ld h,(hl)
    ld l,a
    ret
done:
    ld hl,#1
    ld a,l
    ret
.if CHUNKED
every_chunk:                ; from the last to the first
    inc a
    push hl
    inc hl
    ld c,(hl)
    inc hl
    ld b,(hl)
    pop hl
next_chunk:
    inc b
    dec b
    jr nz,more
    inc c
    dec c
    jp z,chunk
more:
    push af
    push bc
    push de
    push hl
    call chunk
    pop hl
    pop de
    pop bc
    pop af
    dec bc
    jr next_chunk
.endif
routines:
