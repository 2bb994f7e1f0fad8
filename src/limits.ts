const MB = 1024 * 1024

/** Ceilings well above what these machines can hold. Input is checked against them before memory is allocated. */
export const limits = {
  /** Any one file that we read. */
  fileBytes: 64 * MB,
  /** Width times height of a picture, all frames together. */
  pixels: 4096 * 4096,
  /** What a compressed part of a file may inflate to. */
  inflatedBytes: 160 * MB,
  /** What a codec packs into, or unpacks from, one stream. */
  streamBytes: 16 * MB,
  /** Depth of layer groups, XML elements and files that refer to files. */
  nesting: 32,
  /** Layers, tilesets or sprites in one file. */
  items: 10_000,
} as const
