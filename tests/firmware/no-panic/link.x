/* The images are never run, so all they need is a root for the linker to keep. */
ENTRY(main);
