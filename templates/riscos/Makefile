RETROPACK = npx --no -- retropack
TOOLS = arm-none-eabi-
APP = build/!Game

# The suffixes are RISC OS file types, which HostFS and emulators understand.
$(APP)/!RunImage,ff8: build/main.o build/assets.o !Run,feb
	$(TOOLS)ld -Ttext=0x8000 -o build/game.elf build/main.o build/assets.o
	mkdir -p '$(APP)'
	cp '!Run,feb' '$(APP)'
	$(TOOLS)objcopy -O binary build/game.elf '$@'

build/main.o: main.s build/assets/assets.inc
	$(TOOLS)as -march=armv2 -I build/assets -o $@ $<

build/assets.o: build/assets/assets.s
	$(TOOLS)as -march=armv2 -o $@ $<

# The config has retropack run make. When make comes first, --run= stops them from going round in a circle.
# retropack leaves an unchanged file alone, so the touch tells make that it is current.
build/assets/assets.s:
	$(RETROPACK) build --run= --quiet
	@touch $@
build/assets/assets.inc: build/assets/assets.s ;
-include build/assets/assets.d
