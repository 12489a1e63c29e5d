//! The 2-wire bus of an LV52511MN with no driver, for the baselines.

use embedded_hal::spi::SpiBus;

use crate::StubSpi;

pub const FIRST_CURRENT: u8 = 0x00;
pub const FIRST_DUTY: u8 = 0x06;

/// The word that addresses the chip with these straps.
pub fn address(chip: u8) -> u8 {
    (0x40 + chip) << 1
}

/// Sends each word with a zero after it, behind as many ones as make whole bytes. With a first word
/// of FFh, those ones make the start.
pub fn send(words: &[u8]) {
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
