/* Shows art/title.png as a Graphic II screen. */
#include <stdint.h>
#include "assets.h"

__sfr __at 0xbe vdp_data;
__sfr __at 0xbf vdp_control;
__sfr __at 0xff sound;

#define PATTERNS 0x0000
#define NAMES 0x1800
#define SPRITES 0x1b00
#define COLORS 0x2000

static void set_register(uint8_t number, uint8_t value) {
  vdp_control = value;
  vdp_control = 0x80 | number;
}

void main(void) {
  /* Graphic II, with the display and the NMI off, and a black backdrop. */
  static const uint8_t registers[] = {0x02, 0x80, NAMES / 0x400, 0xff, 0x03, SPRITES / 0x80, 0x07, 0x01};

  for (uint8_t channel = 0; channel < 4; channel++) sound = 0x9f | channel << 5;
  (void)vdp_control;
  for (uint8_t i = 0; i < sizeof registers; i++) set_register(i, registers[i]);

  unpack_vram(title_patterns, PATTERNS);
  unpack_vram(title_colors, COLORS);

  /* Each cell shows a pattern of its own. The sprite list comes next, and 0xd0 ends it. */
  vdp_control = NAMES & 0xff;
  vdp_control = NAMES >> 8 | 0x40;
  for (uint16_t cell = 0; cell < 768; cell++) vdp_data = cell;
  vdp_data = 0xd0;

  set_register(1, 0xc0);
  for (;;) {}
}
