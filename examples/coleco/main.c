/* Firefly: a title screen, and a meadow to fly about in. */
#include "assets.h"
#include "console.h"

/* In the tileset, the grass, the earth and the water come after all the scenery. */
#define FIRST_SOLID_TILE 18

/* Graphic II with 16x16 sprites, the display and the NMI on, and a black backdrop. */
static const uint8_t vdp_registers[] = {
  0x02, 0xe2, NAMES / 0x400, 0xff, 0x03, SPRITES / 0x80, SPRITE_PATTERNS / 0x800, 0x01,
};

static uint8_t ground[ground_height][ground_width];
static uint8_t clock;

static void set_register(uint8_t number, uint8_t value) {
  vdp_control = value;
  vdp_control = 0x80 | number;
}

static void write_at(uint16_t address) {
  vdp_control = address;
  vdp_control = address >> 8 | 0x40;
}

static void clear(uint16_t address, uint16_t size) {
  write_at(address);
  while (size--) vdp_data = 0;
}

/* Waits for the next frame, and gives the buttons that are held. */
static uint8_t next_frame(void) {
  frame_began = 0;
  (void)vdp_control; /* reading the status lets the next NMI come */
  while (!frame_began) {}
  clock++;
  return ~joystick;
}

/* The table is never packed. It has an offset for each frame, and from there the frame's sprites: y, x, name and colour. */
static void draw_firefly(uint8_t x, uint8_t y) {
  const uint8_t *table = firefly_metasprites;
  const uint16_t *offsets = (const uint16_t *)table + clock / 4 % firefly_frame_count;
  write_at(SPRITES);
  for (const uint8_t *sprite = table + offsets[0]; sprite != table + offsets[1]; sprite += 4) {
    vdp_data = y + sprite[0] - 1;
    vdp_data = x + sprite[1];
    vdp_data = sprite[2];
    vdp_data = sprite[3];
  }
  vdp_data = NO_MORE_SPRITES;
}

static void hide_everything(void) {
  write_at(SPRITES);
  vdp_data = NO_MORE_SPRITES;
  clear(COLORS, 0x1800);
}

/* The depackers are safe with the display on. The colours go last, so each picture is revealed from the top. */
static void title(void) {
  write_at(NAMES);
  for (uint16_t cell = 0; cell < 768; cell++) vdp_data = cell;
  unpack_vram(title_patterns, PATTERNS);
  unpack_vram(title_colors, COLORS);
  while (!(next_frame() & FIRE)) draw_firefly(120, 76);
}

static uint8_t is_free(uint8_t x, uint8_t y) {
  if (x > 256 - 16 || y > 192 - 16) return 0;
  for (uint8_t corner = 0; corner < 4; corner++) {
    if (ground[(y + (corner & 2 ? 15 : 0)) / 16][(x + (corner & 1 ? 15 : 0)) / 16] >= FIRST_SOLID_TILE) return 0;
  }
  return 1;
}

static void meadow(void) {
  uint8_t x = 104, y = 120;
  unpack_vram(meadow_patterns, PATTERNS);
  unpack_vram(meadow_names, NAMES);
  unpack_vram(meadow_colors, COLORS);
  unpack_ram(ground_data, ground);
  for (;;) {
    uint8_t held = next_frame();
    draw_firefly(x, y);
    if (held & LEFT && is_free(x - 1, y)) x--;
    if (held & RIGHT && is_free(x + 1, y)) x++;
    if (held & UP && is_free(x, y - 1)) y--;
    if (held & DOWN && is_free(x, y + 1)) y++;
  }
}

void main(void) {
  for (uint8_t channel = 0; channel < 4; channel++) sound = 0x9f | channel << 5;
  joystick_mode = 0;
  (void)vdp_control;
  set_register(1, 0x80); /* 16 KB of VRAM, and the display off until it is clean */
  hide_everything();
  for (uint8_t i = 0; i < sizeof vdp_registers; i++) set_register(i, vdp_registers[i]);
  unpack_vram(firefly_patterns, SPRITE_PATTERNS);

  title();
  hide_everything();
  meadow();
}
