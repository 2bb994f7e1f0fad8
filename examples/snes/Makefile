# "npx vite build" writes build/assets and then runs this.

build/demo.sfc: demo.cfg build/main.o build/header.o build/assets.o
	ld65 -C demo.cfg -Ln build/demo.sym -o $@ $(filter %.o,$^)

build/main.o: build/assets/assets.inc

build/%.o: %.s registers.inc
	ca65 -g -I build/assets -o $@ $<

build/assets.o: build/assets/assets.s
	ca65 -o $@ $<
