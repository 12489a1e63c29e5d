//! The edges that an I²C controller makes.

use crate::net::Net;
use crate::{Line, Wires};

/// The two halves of a clock. Low is the longer, as the I²C timing tables need.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wave {
    low_ns: u64,
    high_ns: u64,
}

impl Wave {
    pub fn new(hz: u32) -> Self {
        let period_ns = super::period_ns(hz);
        let low_ns = period_ns * 11 / 20;
        Self {
            low_ns,
            high_ns: period_ns - low_ns,
        }
    }

    /// Sets SDA while SCL is low, and then holds SCL high.
    fn present(self, net: &mut Net, now: &mut u64, sda: bool) {
        net.drive(*now, Line::Sclk, false);
        net.drive(*now + self.low_ns / 2, Line::Sdata, sda);
        *now += self.low_ns;
        net.drive(*now, Line::Sclk, true);
        *now += self.high_ns;
    }

    /// Clocks one bit, and returns the level that SDA had.
    fn bit(self, net: &mut Net, now: &mut u64, sda: bool) -> bool {
        self.present(net, now, sda);
        let seen = net.level(Line::Sdata);
        net.drive(*now, Line::Sclk, false);
        seen
    }

    /// A START, or a repeated one.
    pub fn start(self, wires: &Wires) {
        wires.with(|net, now| {
            if !(net.level(Line::Sclk) && net.level(Line::Sdata)) {
                self.present(net, now, true);
            }
            net.drive(*now, Line::Sdata, false);
            *now += self.high_ns;
            net.drive(*now, Line::Sclk, false);
        });
    }

    /// Nine clocks. Returns the byte that was on SDA, and whether it was acknowledged.
    pub fn byte(self, wires: &Wires, byte: u8, acknowledge: bool) -> (u8, bool) {
        wires.with(|net, now| {
            let mut seen = 0;
            for bit in (0..8).rev() {
                seen = (seen << 1) | u8::from(self.bit(net, now, (byte >> bit) & 1 != 0));
            }
            (seen, !self.bit(net, now, !acknowledge))
        })
    }

    /// A STOP, and the time for which the bus must then be free.
    pub fn stop(self, wires: &Wires) {
        wires.with(|net, now| {
            // A device that is being read lets go of SDA within nine clocks.
            for _ in 0..=9 {
                self.present(net, now, false);
                net.drive(*now, Line::Sdata, true);
                if net.level(Line::Sdata) {
                    break;
                }
            }
            *now += self.low_ns;
        });
    }
}
