/* An AIF program: the header at 0x8000, then code and data, then memory that is not in the file. */
ENTRY(header)
PHDRS { file PT_LOAD FLAGS(5); memory PT_LOAD FLAGS(6); }
SECTIONS {
  .text 0x8000 : { *(.header) *(.text .text.*) } :file
  .bss : { *(.bss) } :memory
  image_size = SIZEOF(.text);
  bss_size = SIZEOF(.bss);
}
