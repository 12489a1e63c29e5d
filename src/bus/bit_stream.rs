//! 2-wire's nine-bit words, packed into bytes.

use heapless::Vec;

use super::outbox::LONGEST_SERIAL_BURST;
use super::protocol::{Facts, TwoWire};
use super::{Burst, Outbox};

/// Nine ones and a BLANK zero.
pub const START: u16 = 0b11_1111_1110;
pub const START_BITS: u8 = 10;
pub const WORD_BITS: u8 = 9;

/// A byte and its BLANK zero.
pub fn word(byte: u8) -> u16 {
    u16::from(byte) << 1
}

/// A transfer ends once it is this long, which keeps its padding under 1 %.
const ENOUGH_BYTES: usize = 112;
const LONGEST_FRAME_BYTES: usize =
    (START_BITS as usize + WORD_BITS as usize * (2 + LONGEST_SERIAL_BURST)).div_ceil(8);

/// Whole frames, for any number of chips, as one SPI transfer.
pub struct BitStream {
    bytes: Vec<u8, { ENOUGH_BYTES + LONGEST_FRAME_BYTES }>,
}

/// What to report once a transfer has succeeded or failed.
#[derive(Clone, Copy)]
pub struct Receipt<M> {
    pub first_address: u8,
    pub mark: M,
}

/// Bits that do not fill a byte yet: the low `count` of `bits`.
#[derive(Clone, Copy, Default)]
struct Carry {
    bits: u32,
    count: u32,
}

impl BitStream {
    pub const fn new() -> Self {
        Self { bytes: Vec::new() }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Replaces the contents with the next frames of `outbox`, if it has any.
    pub fn refill<O: Outbox>(&mut self, outbox: &mut O) -> Option<Receipt<O::Mark>> {
        self.bytes.clear();
        let mut first_address = None;
        let mut carry = Carry::default();
        while self.bytes.len() < ENOUGH_BYTES {
            let Some(burst) = outbox.next(TwoWire::COST) else {
                break;
            };
            first_address.get_or_insert(burst.address);
            carry = self.push_frame(carry, burst);
        }
        self.pad(carry);
        Some(Receipt {
            first_address: first_address?,
            mark: outbox.mark(),
        })
    }

    fn push_frame(&mut self, carry: Carry, burst: Burst<'_>) -> Carry {
        let mut carry = self.push(carry, START, START_BITS);
        for byte in burst.header() {
            carry = self.push(carry, word(byte), WORD_BITS);
        }
        for &byte in burst.data {
            carry = self.push(carry, word(byte), WORD_BITS);
        }
        carry
    }

    #[inline(always)]
    fn push(&mut self, Carry { bits, count }: Carry, word: u16, width: u8) -> Carry {
        let bits = bits << width | u32::from(word);
        let mut count = count + u32::from(width);
        while count >= 8 {
            count -= 8;
            // There is room for the longest frame beyond `ENOUGH_BYTES`.
            let _ = self.bytes.push((bits >> count) as u8);
        }
        Carry { bits, count }
    }

    /// Rounds up to whole bytes with leading ones, which only lengthen the first start. Zeros
    /// there could complete a byte of an interrupted frame.
    fn pad(&mut self, carry: Carry) {
        if carry.count == 0 {
            return;
        }
        let padding = 8 - carry.count;
        let _ = self.bytes.push((carry.bits << padding) as u8);
        let mut window = 0xFF_u32;
        for byte in &mut self.bytes {
            window = window << 8 | u32::from(*byte);
            *byte = (window >> padding) as u8;
        }
    }
}
