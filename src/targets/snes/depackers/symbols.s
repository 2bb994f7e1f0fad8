; The PPU, the WRAM port, DMA channel 0 and the S-DD1
VMAIN = $2115
VMADD = $2116
VMDATAH = $2119
CGADD = $2121
RDVRAM = $2139
WMADD = $2181
MDMAEN = $420b
DMAP0 = $4300
A1T0 = $4302
A1B0 = $4304
DAS0 = $4305
SDD1_WATCH = $4800
SDD1_START = $4801

; What a record's space can be
IN_VRAM = $00
IN_CGRAM = $01
IN_HIGH = $02           ; the high bytes of VRAM
IN_LOW = $03            ; the low bytes
IN_BOTH = $04           ; the low bytes and then the high bytes
IN_WRAM = $7e           ; or $7f

; The direct page, which lies in the stack. First the copy of the record:
record = $df
routine = $e1           ; 2 bytes: its address less 1
source = $e3            ; 3 bytes
address = $e6           ; 2 bytes
space = $e8
size = $e9              ; 2 bytes, for the routines that need it
values = $e9            ; 2 bytes: DAN0's second pointer
buffer = $eb            ; 3 bytes: where ZX0 writes
countdown = $eb         ; 2 bytes: what is left of the low bytes of IN_BOTH

; Then the caller's registers:
saved = $f3
saved_x = $f8
return = $fd

; Variables, in bytes of the copy that are spare by then
count = $df
coded = $e0
value = $e1
flip = $ee
port = $ef              ; 3 bytes
bits = $f2
offset = $df            ; 2 bytes
wide_bits = $e1         ; 2 bytes
from = $ee              ; 4 bytes
first = $df             ; 2 bytes
length = $e1            ; 2 bytes
reading = $f0           ; 2 bytes
in_7f = $ee             ; 2 bytes
most = $df              ; 2 bytes
rest = $e1              ; 2 bytes
top = $e3               ; 2 bytes
previous = $e5
filter = $ed

; The S-DD1 in software makes a direct page of its own
outer = $be             ; 2 bytes: the direct page with the record
out = $bb               ; 3 bytes: the port
out_flip = $ba
stream = $b6            ; 3 bytes
in_hand = $b5
left = $b3              ; 2 bytes
template = $b2
gathered = $b1
last = $b0              ; the byte before
rows = $af
patience = $af          ; how many more equal bytes make the histories flat
plane = $ae
plane_mask = $ad
runs = $a4              ; 8 bytes
endings = $9c           ; 8 bytes: 0 if the run ends in a likely bit, and otherwise the order's longest run
pair = $98              ; 4 bytes: the two planes in hand
orders = $94            ; 4 bytes
shares = $90            ; 4 bytes
planes = $88            ; 16 bytes, or 8 in mode 3
states = $48            ; 64 bytes: the even planes' contexts, then the odd ones'
ODD = $20               ; where those begin
