//! 2-wire's nine-bit words, packed into bytes.
//!
//! This is the hot loop of a wall, so it works on 32 bits at a time.

use crate::bus::outbox::{Burst, LONGEST_SERIAL_BURST};

/// Nine ones and a BLANK zero.
pub const START: u16 = 0b11_1111_1110;
pub const START_BITS: u8 = 10;
pub const WORD_BITS: u8 = 9;

/// A byte and its BLANK zero.
pub fn word(byte: u8) -> u16 {
    u16::from(byte) << 1
}

/// A transfer ends once it is this long, which keeps its padding under 1 %.
const ENOUGH_BITS: usize = 112 * 8;
const HEADER_BITS: usize = START_BITS as usize + 2 * WORD_BITS as usize;
const LONGEST_FRAME_BITS: usize = HEADER_BITS + LONGEST_SERIAL_BURST * WORD_BITS as usize;
/// One more than the bits can fill, because [`BitStream::put`] always writes two.
const CELLS: usize = (ENOUGH_BITS + LONGEST_FRAME_BITS).div_ceil(32) + 1;

/// Whole frames, for any number of chips, as one SPI transfer.
// With aligned cells at its start, a Cortex-M0 loads or stores one in a single instruction.
#[repr(C, align(4))]
pub struct BitStream {
    /// Each is a `u32` in the processor's byte order, filled from its top bit down, until
    /// [`finish`](Self::finish) puts its bytes in the wire's order.
    cells: [[u8; 4]; CELLS],
    bits: usize,
}

impl BitStream {
    pub const fn new() -> Self {
        Self {
            cells: [[0; 4]; CELLS],
            bits: 0,
        }
    }

    pub fn clear(&mut self) {
        self.cells[0] = [0; 4];
        self.bits = 0;
    }

    /// Whether the transfer is long enough. If not, the longest frame fits.
    pub fn is_full(&self) -> bool {
        self.bits >= ENOUGH_BITS
    }

    /// Appends the frame of `burst`.
    // Out of line, so that the loop has the processor's registers to itself.
    #[inline(never)]
    pub fn push(&mut self, burst: Burst<'_>) {
        let mut position = self.bits;
        self.bits += HEADER_BITS + burst.data.len() * usize::from(WORD_BITS);

        let [address, register] = burst.header();
        let start = u32::from(START) << (32 - START_BITS);
        self.put(position, start | words(address, register, 0) >> START_BITS);
        position += HEADER_BITS;

        let mut data = burst.data;
        while let &[first, second, third, ref rest @ ..] = data {
            self.put(position, words(first, second, third));
            position += 3 * usize::from(WORD_BITS);
            data = rest;
        }
        let left_over = |index| data.get(index).copied().unwrap_or(0);
        self.put(position, words(left_over(0), left_over(1), 0));
    }

    /// Writes `bits`, the highest first, from `position` on, where there must be zeros. It leaves
    /// zeros after them, to the end of the next cell.
    #[inline(always)]
    fn put(&mut self, position: usize, bits: u32) {
        let (index, shift) = (position / 32, position as u32 % 32);
        if let Some([cell, next]) = self.cells.get_mut(index..index + 2) {
            *next = shifted_out(bits, shift).to_ne_bytes();
            *cell = (u32::from_ne_bytes(*cell) | bits >> shift).to_ne_bytes();
        }
    }

    /// Pads the frames to whole bytes, ready for [`bytes`](Self::bytes).
    ///
    /// The padding is ones at the front, which only lengthen the first start. Zeros there could
    /// complete a byte of a frame that was cut short.
    pub fn finish(&mut self) {
        let padding = self.bits.wrapping_neg() as u32 % 8;
        let mut carry = !(u32::MAX >> padding);
        for index in 0..CELLS.min(self.bits / 32 + 1) {
            if let Some(cell) = self.cells.get_mut(index) {
                let bits = u32::from_ne_bytes(*cell);
                *cell = (carry | bits >> padding).to_be_bytes();
                carry = shifted_out(bits, padding);
            }
        }
    }

    pub fn bytes(&self) -> &[u8] {
        let bytes = self.cells.as_flattened();
        bytes.get(..self.bits.div_ceil(8)).unwrap_or(bytes)
    }
}

/// Three words, in the top 27 bits.
fn words(first: u8, second: u8, third: u8) -> u32 {
    u32::from(first) << 24 | u32::from(second) << 15 | u32::from(third) << 6
}

/// The bits that `bits >> shift` loses, moved to the top.
fn shifted_out(bits: u32, shift: u32) -> u32 {
    bits.rotate_right(shift) ^ bits >> shift
}

#[cfg(test)]
mod tests {
    extern crate std;

    use std::string::String;
    use std::vec::Vec;
    use std::{format, vec};

    use super::*;

    fn burst(address: u8, register: u8, data: &[u8]) -> Burst<'_> {
        Burst {
            address,
            register,
            data,
        }
    }

    /// A frame as the datasheets draw it.
    fn drawn(burst: Burst<'_>) -> String {
        let words: Vec<_> = burst.bytes().map(|byte| format!("{byte:08b}0")).collect();
        format!("1111111110{}", words.concat())
    }

    /// Sends `bursts` as one transfer through a stream that may have been used before.
    fn assert_encodes(stream: &mut BitStream, bursts: &[Burst<'_>]) {
        stream.clear();
        for &burst in bursts {
            assert!(!stream.is_full());
            stream.push(burst);
        }
        stream.finish();
        let frames: String = bursts.iter().copied().map(drawn).collect();
        let width = frames.len().next_multiple_of(8);
        let sent: Vec<_> = stream
            .bytes()
            .iter()
            .map(|it| format!("{it:08b}"))
            .collect();
        assert_eq!(sent.concat(), format!("{frames:1>width$}"));
    }

    #[test]
    fn the_shortest_frame_gets_three_leading_ones() {
        let mut stream = BitStream::new();
        stream.push(burst(0x41, 0x02, &[0x05]));
        stream.finish();
        assert_eq!(stream.bytes(), [0xFF, 0xF4, 0x10, 0x08, 0x0A]);
    }

    #[test]
    fn a_frame_of_each_length_starts_at_each_bit_of_a_cell() {
        let (mut stream, mut rng) = (BitStream::new(), fastrand::Rng::with_seed(2));
        for first in 1..=LONGEST_SERIAL_BURST {
            for second in 1..=LONGEST_SERIAL_BURST {
                let mut data = [vec![0; first], vec![0; second]];
                data.iter_mut().for_each(|data| rng.fill(data));
                let bursts = data
                    .each_ref()
                    .map(|it| burst(rng.u8(..128), rng.u8(..), it));
                assert_encodes(&mut stream, &bursts);
            }
        }
    }

    #[test]
    fn the_longest_frame_fits_until_the_stream_is_full() {
        let longest = burst(0x7F, 0xFF, &[0xFF; LONGEST_SERIAL_BURST]);
        let (short, long) = (burst(0, 0, &[0; 6]), burst(0, 0, &[0; 19]));
        // 3 × 82 + 3 × 199 + 46 bits: a word short of 112 bytes.
        let mut bursts = vec![short, short, short, long, long, long, burst(0, 0, &[0; 2])];
        bursts.push(longest);
        let mut stream = BitStream::new();
        assert_encodes(&mut stream, &bursts);
        assert!(stream.is_full());
    }
}
