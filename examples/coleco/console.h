/* The ColecoVision's ports, and where this game keeps things in VRAM. */
#include <stdint.h>

__sfr __at 0xbe vdp_data;
__sfr __at 0xbf vdp_control;
__sfr __at 0xc0 joystick_mode;
__sfr __at 0xfc joystick;
__sfr __at 0xff sound;

enum { UP = 0x01, RIGHT = 0x02, DOWN = 0x04, LEFT = 0x08, FIRE = 0x40 };

#define PATTERNS 0x0000
#define NAMES 0x1800
#define SPRITES 0x1b00
#define COLORS 0x2000
#define SPRITE_PATTERNS 0x3800

/* A sprite at this height ends the list. */
#define NO_MORE_SPRITES 0xd0

/* Set by the NMI, in start.s. */
extern volatile uint8_t frame_began;
