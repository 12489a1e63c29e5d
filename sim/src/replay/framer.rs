//! Says how each frame ended, from the bits that follow its last whole byte.

use super::{Ending, Event};
use crate::Protocol;
use crate::net::{Heard, START_ONES};

/// The bits since the last byte, start or end.
#[derive(Clone, Copy, Debug, Default)]
struct Tail {
    first_ns: u64,
    length: u64,
    first_byte: u8,
    leading_zeros: u64,
    trailing_ones: u64,
}

impl Tail {
    fn push(&mut self, time_ns: u64, bit: bool) {
        if self.length == 0 {
            self.first_ns = time_ns;
        }
        if self.length < 8 {
            self.first_byte = (self.first_byte << 1) | u8::from(bit);
        }
        self.leading_zeros += u64::from(!bit && self.leading_zeros == self.length);
        self.trailing_ones = if bit { self.trailing_ones + 1 } else { 0 };
        self.length += 1;
    }

    /// On 2-wire, an SPI fills its last byte with zeros, and any number of ones may lead a start.
    fn is_padding(&self) -> bool {
        self.leading_zeros < 8 && self.leading_zeros + self.trailing_ones == self.length
    }
}

#[derive(Debug)]
pub(super) struct Framer {
    protocol: Protocol,
    pub events: Vec<Event>,
    in_frame: bool,
    /// A start that is reported once a clock follows it.
    start_ns: Option<u64>,
    tail: Tail,
    /// On I²C, the frame's address byte has asked for a read.
    is_read: bool,
    /// The last thing heard was the end of a frame.
    pub after_end: bool,
    pub doubtful_bits: u64,
    clock_edge_ns: u64,
    longest_pause_ns: u64,
}

impl Framer {
    pub fn new(protocol: Protocol) -> Self {
        Self {
            protocol,
            events: Vec::new(),
            in_frame: false,
            start_ns: None,
            tail: Tail::default(),
            is_read: false,
            after_end: false,
            doubtful_bits: 0,
            clock_edge_ns: 0,
            longest_pause_ns: 0,
        }
    }

    /// Takes an edge of the clock that the chips listen to, and the bit if that edge gave one
    /// and completed nothing.
    pub fn clock(&mut self, time_ns: u64, bit: Option<bool>) {
        self.longest_pause_ns = self.longest_pause_ns.max(time_ns - self.clock_edge_ns);
        (self.clock_edge_ns, self.after_end) = (time_ns, false);
        if let Some(bit) = bit {
            self.tail.push(time_ns, bit);
        }
    }

    pub fn hear(&mut self, heard: Heard) {
        match heard {
            Heard::Begin(time_ns) => {
                if self.protocol == Protocol::TwoWire {
                    self.close_before_start();
                }
                (self.in_frame, self.start_ns, self.is_read) = (true, Some(time_ns), false);
                (self.after_end, self.doubtful_bits, self.longest_pause_ns) = (false, 0, 0);
            }
            Heard::Byte {
                value,
                register,
                refused,
            } => {
                let is_address = self.start_ns.is_some();
                self.is_read |= self.protocol == Protocol::I2c && is_address && value & 1 != 0;
                self.tail = Tail::default();
                self.announce();
                self.events.push(Event::Byte {
                    value,
                    register,
                    refused,
                });
            }
            // Only the bits still to come tell a BLANK of one from the next start.
            Heard::End if self.protocol == Protocol::TwoWire => {}
            Heard::End => {
                // The clock rises once more before a STOP or a repeated START.
                let extra = u64::from(self.protocol == Protocol::I2c);
                let bits = self.tail.length.saturating_sub(extra);
                // The ninth clock of a read is the controller's, which may stop within it.
                let is_whole = self.is_read && bits == 8;
                self.close(bits, Self::after_bits(if is_whole { 0 } else { bits }));
                self.after_end = true;
            }
        }
    }

    fn after_bits(bits: u64) -> Ending {
        match bits {
            0 => Ending::Whole,
            _ => Ending::MidByte(bits.min(8) as u8),
        }
    }

    /// Ends a 2-wire frame whose tail ends in the next start.
    fn close_before_start(&mut self) {
        let tail = self.tail;
        let bits = tail.length.saturating_sub(START_ONES as u64);
        if tail.is_padding() {
            self.close(0, Ending::Whole);
        } else if bits >= 8 {
            self.close(bits, Ending::BlankOfOne(tail.first_byte));
        } else {
            self.close(bits, Self::after_bits(bits));
        }
    }

    pub fn finish(&mut self, time_ns: u64) {
        let tail = self.tail;
        // 2-wire marks no end, so a frame has ended once the clock has rested unusually long.
        let has_rested = time_ns - self.clock_edge_ns > self.longest_pause_ns;
        let may_be_start = !has_rested || tail.trailing_ones >= START_ONES as u64;
        let ending = match self.protocol {
            Protocol::TwoWire if tail.length > 8 && tail.is_padding() && may_be_start => {
                Ending::Whole
            }
            Protocol::TwoWire if tail.length > 8 => Ending::BlankOfOne(tail.first_byte),
            Protocol::TwoWire if has_rested && tail.is_padding() => Ending::Whole,
            Protocol::TwoWire if has_rested => Self::after_bits(tail.length),
            _ => Ending::CutOff,
        };
        self.close(tail.length, ending);
    }

    fn announce(&mut self) {
        if let Some(time_ns) = self.start_ns.take() {
            self.events.push(Event::Start { time_ns });
        }
    }

    /// Ends the frame, or the unframed clocks, of which `bits` are left over.
    fn close(&mut self, bits: u64, ending: Ending) {
        let tail = std::mem::take(&mut self.tail);
        if !std::mem::take(&mut self.in_frame) {
            let (time_ns, clocks) = (tail.first_ns, bits);
            let unframed = Event::Unframed { time_ns, clocks };
            return self.events.extend((clocks > 0).then_some(unframed));
        }
        if bits == 0 && self.start_ns.take().is_some() {
            return;
        }
        self.announce();
        if self.protocol == Protocol::I2c && bits >= 8 {
            // A whole byte that never got as far as its acknowledge.
            self.events.push(Event::Byte {
                value: tail.first_byte,
                register: None,
                refused: false,
            });
        }
        self.events.push(Event::End {
            ending,
            doubtful_bits: self.doubtful_bits,
        });
    }
}
