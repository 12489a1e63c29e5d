//! 2-wire's nine-bit words, packed into bytes.

use crate::bus::outbox::{Burst, LONGEST_SERIAL_BURST, Outbox};
use crate::bus::protocol::{Facts, TwoWire};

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
    bytes: [u8; ENOUGH_BYTES + LONGEST_FRAME_BYTES],
    length: usize,
}

/// What to report once a transfer has succeeded or failed.
#[derive(Clone, Copy)]
pub struct Receipt<M> {
    pub first_address: u8,
    pub mark: M,
}

impl BitStream {
    pub const fn new() -> Self {
        Self {
            bytes: [0; ENOUGH_BYTES + LONGEST_FRAME_BYTES],
            length: 0,
        }
    }

    pub fn bytes(&self) -> &[u8] {
        self.bytes.get(..self.length).unwrap_or(&[])
    }

    /// Replaces the contents with the next frames of `outbox`, if it has any.
    pub fn refill<O: Outbox>(&mut self, outbox: &mut O) -> Option<Receipt<O::Mark>> {
        let capacity = self.bytes.len();
        let mut packer = Packer {
            room: self.bytes.iter_mut(),
            bits: 0,
            count: 0,
        };
        let mut first_address = None;
        while packer.room.len() > LONGEST_FRAME_BYTES {
            let Some(burst) = outbox.next(TwoWire::COST) else {
                break;
            };
            first_address.get_or_insert(burst.address);
            packer.push_frame(burst);
        }
        let padding = packer.finish();
        self.length = capacity - packer.room.len();
        self.move_padding_to_front(padding);
        Some(Receipt {
            first_address: first_address?,
            mark: outbox.mark(),
        })
    }

    /// Leading ones only lengthen the first start. Zeros there could complete a byte of an
    /// interrupted frame.
    fn move_padding_to_front(&mut self, padding: u32) {
        if padding == 0 {
            return;
        }
        let mut window = 0xFF_u32;
        for byte in self.bytes.iter_mut().take(self.length) {
            window = window << 8 | u32::from(*byte);
            *byte = (window >> padding) as u8;
        }
    }
}

struct Packer<'a> {
    room: core::slice::IterMut<'a, u8>,
    /// The low `count` of these do not fill a byte yet.
    bits: u32,
    count: u32,
}

impl Packer<'_> {
    fn push_frame(&mut self, burst: Burst<'_>) {
        // The start is a one, and then the word of FFh.
        self.bits = self.bits << 1 | 1;
        self.gain_bit();
        let [address, register] = burst.header();
        self.push_words(&[0xFF, address, register]);
        self.push_words(burst.data);
    }

    /// The hot loop of a wall. It works on a copy of `self`, which can stay in registers.
    #[inline(never)]
    fn push_words(&mut self, bytes: &[u8]) {
        let mut local = Self {
            room: core::mem::take(&mut self.room),
            ..*self
        };
        for &byte in bytes {
            local.bits = local.bits << WORD_BITS | u32::from(word(byte));
            local.emit(local.bits >> (local.count + 1));
            local.gain_bit();
        }
        *self = local;
    }

    #[inline(always)]
    fn gain_bit(&mut self) {
        self.count += 1;
        if self.count == 8 {
            self.emit(self.bits);
            self.count = 0;
        }
    }

    #[inline(always)]
    fn emit(&mut self, low_byte: u32) {
        // A frame is begun only while there is room for the longest.
        if let Some(place) = self.room.next() {
            *place = low_byte as u8;
        }
    }

    /// Fills up the last byte, and returns how many bits that took.
    fn finish(&mut self) -> u32 {
        let padding = (8 - self.count) % 8;
        if padding != 0 {
            self.emit(self.bits << padding);
        }
        padding
    }
}
