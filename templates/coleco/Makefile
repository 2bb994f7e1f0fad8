RETROPACK = npx --no -- retropack

build/game.col: build/start.rel build/main.rel build/assets.rel
	sdcc -mz80 --no-std-crt0 --code-loc 0x8000 --data-loc 0x7000 -o build/game.ihx $^
	makebin -s 65536 build/game.ihx build/memory.bin
	tail -c 32768 build/memory.bin > $@

build/main.rel: main.c build/assets/assets.h
	sdcc -mz80 -I build/assets -c -o $@ $<

build/start.rel: start.s | build/assets/assets.s
	sdasz80 -o $@ $<

build/assets.rel: build/assets/assets.s
	sdasz80 -o $@ $<

# The config has retropack run make. When make comes first, --run= stops them from going round in a circle.
# retropack leaves an unchanged file alone, so the touch tells make that it is current.
build/assets/assets.s:
	$(RETROPACK) build --run= --quiet
	@touch $@
build/assets/assets.h: build/assets/assets.s ;
-include build/assets/assets.d
