//! `wall_write` with no driver: a plain 2-wire encoder that keeps nothing and sends every duty.
#![no_std]
#![no_main]

use embedded_hal::spi::SpiBus;
use lv52xx_images::two_wire::{FIRST_CURRENT, FIRST_DUTY, address, send};
use lv52xx_images::wall::{CHIPS, picture};
use lv52xx_images::{StubSpi, next_frame};

#[cortex_m_rt::entry]
fn main() -> ! {
    for chip in 0..CHIPS as u8 {
        send(&[0xFF, address(chip), FIRST_CURRENT, 31, 31, 31]);
    }
    let mut words = [0; 3 + 24];
    loop {
        let mut colors = picture(next_frame());
        for chip in 0..CHIPS as u8 {
            let (header, duties) = words.split_at_mut(3);
            header.copy_from_slice(&[0xFF, address(chip), FIRST_DUTY]);
            for (led, color) in duties.as_chunks_mut().0.iter_mut().zip(&mut colors) {
                *led = [color.r, color.g, color.b];
            }
            send(&words);
        }
        let _ = StubSpi.flush();
    }
}
