MEMORY {
    BOOT2 : ORIGIN = 0x10000000, LENGTH = 0x100
    FLASH : ORIGIN = 0x10000100, LENGTH = 2048K - 0x100
    RAM   : ORIGIN = 0x20000000, LENGTH = 256K
}

/* A blank where a board has its boot loader, so that the emulator loads all images alike. */
SECTIONS {
    .boot2 ORIGIN(BOOT2) : { LONG(0) } > BOOT2
} INSERT BEFORE .text;
