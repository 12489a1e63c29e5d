//! `wall_write` with no driver: a plain 2-wire encoder that keeps nothing and sends every duty.
#![no_std]
#![no_main]

use embedded_hal::spi::SpiBus;
use lv52xx_images::wall::{CHIPS, picture};
use lv52xx_images::{StubSpi, next_frame};

const FIRST_ADDRESS: u8 = 0x40;
const FIRST_CURRENT: u8 = 0x00;
const FIRST_DUTY: u8 = 0x06;

#[cortex_m_rt::entry]
fn main() -> ! {
    for chip in 0..CHIPS as u8 {
        send(&[0xFF, (FIRST_ADDRESS + chip) << 1, FIRST_CURRENT, 31, 31, 31]);
    }
    let mut words = [0; 3 + 24];
    loop {
        let mut colors = picture(next_frame());
        for chip in 0..CHIPS as u8 {
            let (header, duties) = words.split_at_mut(3);
            header.copy_from_slice(&[0xFF, (FIRST_ADDRESS + chip) << 1, FIRST_DUTY]);
            for (led, color) in duties.as_chunks_mut().0.iter_mut().zip(&mut colors) {
                *led = [color.r, color.g, color.b];
            }
            send(&words);
        }
        let _ = StubSpi.flush();
    }
}

/// Sends each word with a zero after it, behind as many ones as make whole bytes. With a first word
/// of FFh, those ones make the start.
fn send(words: &[u8]) {
    let mut bytes = [0; 32];
    let mut length = 0;
    // The low `count` of these are yet to go into `bytes`.
    let mut bits = u32::MAX;
    let mut count = 8 - words.len() % 8;
    for &word in words {
        bits = bits << 9 | u32::from(word) << 1;
        count += 9;
        while count >= 8 {
            count -= 8;
            bytes[length] = (bits >> count) as u8;
            length += 1;
        }
    }
    let _ = StubSpi.write(&bytes[..length]);
}
