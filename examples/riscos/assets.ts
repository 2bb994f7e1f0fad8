// Any codec will do in place of these, with no change to main.s.

// Screen memory for mode 9, and its palette.
import './art/lighthouse.png?as=pixels&mode=9&zx0'
import './art/bell.wav?3r'

// The whole program is squeezed in the end, which packs whatever is only stored.
import './art/title.png?as=pixels&mode=9&palette=lighthouse.png&store'

// A stored sprite is a real sprite file, icon,ff9. The Makefile copies it, and the linker leaves it out of the program.
import './art/icon.png?spriteName=!demo&palette=default&bpp=4&store'
