//! Drivers for the LV52xx LED drivers.
#![no_std]
