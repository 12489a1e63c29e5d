//! The least wire time of an update. It shares no code and no figures with the library.
//!
//! It takes the registers that changed in the simulated chips, and tries every way to cut them into
//! frames. It has no padding: an 8-bit SPI rounds each transfer up to whole bytes, which a chain
//! shares among its chips. A lone chip cannot, so one changed duty is 37 bits and takes 40.

use embedded_hal::i2c::I2c;
use lv52xx_sim::{Protocol, Sim};

pub const I2C_HZ: u32 = 400_000;
pub const SERIAL_HZ: u32 = 5_000_000;
const CLOCK_NS: u64 = 200;
const SDEN_SETUP_NS: u64 = 90;
const SDEN_HOLD_AND_LOW_NS: u64 = 200 + 1_000;

/// What makes the clock.
#[derive(Clone, Copy)]
pub enum Clock {
    /// It may make an edge at once, so SDEN's setup time must have passed before it starts.
    Peripheral,
    /// SDEN's setup time fits in the first half of the first bit.
    BitBanged,
}

/// The time of a frame on one bus, by the number of registers in it.
pub struct Prices(Vec<u64>);

impl Prices {
    pub fn new(protocol: Protocol, clock: Clock) -> Self {
        let sden_ns = match clock {
            Clock::Peripheral => SDEN_SETUP_NS + SDEN_HOLD_AND_LOW_NS,
            Clock::BitBanged => SDEN_HOLD_AND_LOW_NS,
        };
        let price = |registers: u8| {
            let bytes = 2 + u64::from(registers);
            match protocol {
                Protocol::ThreeWire => sden_ns + 8 * bytes * CLOCK_NS,
                Protocol::TwoWire => (10 + 9 * bytes) * CLOCK_NS,
                _ => timed_i2c_write(registers),
            }
        };
        Self((0..=u8::MAX).map(price).collect())
    }

    pub fn frame(&self, registers: usize) -> u64 {
        self.0[registers]
    }

    /// Tries every way to cut the ascending `changed` registers into frames of at most `longest`.
    pub fn optimum(&self, changed: &[usize], longest: usize) -> u64 {
        // The best time for the first `n` of them, for each `n` so far.
        let mut best = vec![0];
        for (count, last) in (1..).zip(changed) {
            let ways = changed[..count]
                .iter()
                .zip(&best)
                .filter_map(|(first, before)| {
                    let length = last - first + 1;
                    (length <= longest).then(|| before + self.frame(length))
                });
            best.push(ways.min().expect("one register always fits"));
        }
        best[changed.len()]
    }
}

/// The simulator's controller decides how long a start and a stop take, so ask it.
fn timed_i2c_write(registers: u8) -> u64 {
    let sim = Sim::new();
    let wires = sim.wires(Protocol::I2c);
    wires.foreign_i2c(0x40, &[]).expect("a valid address");
    let bytes = vec![0; 1 + usize::from(registers)];
    wires
        .i2c(I2C_HZ)
        .write(0x40, &bytes)
        .expect("an acknowledge");
    sim.now_ns()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_wire_clocks_match_a_count_from_the_datasheet() {
        let clocks = |changed: &[usize], longest| {
            Prices::new(Protocol::TwoWire, Clock::BitBanged).optimum(changed, longest) / CLOCK_NS
        };
        assert_eq!(clocks(&[6], 24), 37);
        assert_eq!(
            clocks(&[6, 10], 24),
            28 + 5 * 9,
            "a gap of three is bridged"
        );
        assert_eq!(clocks(&[6, 11], 24), 2 * 37, "a gap of four is not");
        assert_eq!(
            clocks(&[6, 9, 10], 4),
            37 + 46,
            "the longest first frame is not the best"
        );
    }
}
