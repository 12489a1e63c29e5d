//! Turns frames, written as the datasheets print them, into a script for each bus.

use embedded_hal_mock::eh1::delay::NoopDelay;
use embedded_hal_mock::eh1::digital::State;
use embedded_hal_mock::eh1::{digital, i2c, spi};
use lv52xx::bus::protocol::{Speaks, ThreeWire};
use lv52xx::bus::{BlockingBus, I2cBus, ThreeWireGpio, ThreeWireSpi, TwoWireGpio, TwoWireSpi};
use lv52xx::rgb::{Address, Driver, Model};

/// The frames of one flush. Each is an address byte, a register and data.
pub type Flush<'a> = &'a [&'a [u8]];

pub type Pin = digital::Mock;
pub type Spi = spi::Mock<u8>;
pub type I2c = I2cBus<i2c::Mock>;
pub type ThreeWireOnSpi = ThreeWireSpi<Spi>;
pub type ThreeWireOnPins = ThreeWireGpio<Pin, Pin, Pin, NoopDelay>;
pub type TwoWireOnSpi = TwoWireSpi<Spi>;
pub type TwoWireOnPins = TwoWireGpio<Pin, Pin, NoopDelay>;

/// A bus on mocks that panic at anything but the expected traffic.
pub trait Scripted: BlockingBus {
    fn expecting(flushes: &[Flush]) -> Self;

    /// Releases the bus, and checks that all the traffic came.
    fn done(self);
}

impl Scripted for I2c {
    fn expecting(flushes: &[Flush]) -> Self {
        let write = |frame: &[u8]| i2c::Transaction::write(frame[0] >> 1, frame[1..].to_vec());
        let script: Vec<_> = flushes.concat().into_iter().map(write).collect();
        Self::new(i2c::Mock::new(&script))
    }

    fn done(self) {
        self.release().done();
    }
}

impl Scripted for ThreeWireOnSpi {
    fn expecting(flushes: &[Flush]) -> Self {
        let transaction = |frame: &[u8]| {
            [
                spi::Transaction::transaction_start(),
                spi::Transaction::write_vec(frame.to_vec()),
                spi::Transaction::transaction_end(),
            ]
        };
        let script: Vec<_> = flushes.concat().into_iter().flat_map(transaction).collect();
        Self::new(Spi::new(&script))
    }

    fn done(self) {
        self.release().done();
    }
}

impl Scripted for ThreeWireOnPins {
    fn expecting(flushes: &[Flush]) -> Self {
        let frames = flushes.concat();
        let bits = |frame: &&[u8]| frame.iter().map(|byte| format!("{byte:08b}")).collect();
        let (sclk, sdata) = clock_and_data(&frames.iter().map(bits).collect::<Vec<_>>());
        let sden = pin(&format!("0{}", "10".repeat(frames.len())));
        Self::new(sclk, sdata, sden, NoopDelay)
    }

    fn done(self) {
        let (sclk, sdata, sden, NoopDelay) = self.release();
        for mut pin in [sclk, sdata, sden] {
            pin.done();
        }
    }
}

impl Scripted for TwoWireOnSpi {
    fn expecting(flushes: &[Flush]) -> Self {
        let pack = |flush: &Flush| {
            let bits: String = flush.iter().map(|frame| two_wire_bits(frame)).collect();
            let width = bits.len().next_multiple_of(8);
            let padded = format!("{bits:1>width$}");
            let byte = |at| u8::from_str_radix(&padded[at..at + 8], 2).unwrap();
            (0..width).step_by(8).map(byte).collect()
        };
        let transfers: Vec<Vec<u8>> = flushes.iter().map(pack).collect();
        Self::new(spi_bus(&transfers))
    }

    fn done(self) {
        self.release().done();
    }
}

impl Scripted for TwoWireOnPins {
    fn expecting(flushes: &[Flush]) -> Self {
        let frames: Vec<_> = flushes.concat().into_iter().map(two_wire_bits).collect();
        let (sclk, sdata) = clock_and_data(&frames);
        Self::new(sclk, sdata, NoopDelay)
    }

    fn done(self) {
        let (mut sclk, mut sdata, NoopDelay) = self.release();
        sclk.done();
        sdata.done();
    }
}

fn two_wire_bits(frame: &[u8]) -> String {
    let words = frame.iter().map(|byte| format!("{byte:08b}0"));
    words.fold("1111111110".into(), |bits, word| bits + &word)
}

/// SCLK, which is parked low before the first frame, and SDATA.
pub fn clock_and_data(frames: &[String]) -> (Pin, Pin) {
    let bits = frames.concat();
    (pin(&format!("0{}", "10".repeat(bits.len()))), pin(&bits))
}

/// A pin that expects to be set to these levels.
pub fn pin(levels: &str) -> Pin {
    let state = |level| {
        if level == '1' {
            State::High
        } else {
            State::Low
        }
    };
    let script: Vec<_> = levels
        .chars()
        .map(state)
        .map(digital::Transaction::set)
        .collect();
    Pin::new(&script)
}

/// An `SpiBus` that expects these writes, each followed by a flush.
pub fn spi_bus(transfers: &[Vec<u8>]) -> Spi {
    let transfer = |bytes| {
        [
            spi::Transaction::write_vec(bytes),
            spi::Transaction::flush(),
        ]
    };
    Spi::new(
        &transfers
            .iter()
            .cloned()
            .flat_map(transfer)
            .collect::<Vec<_>>(),
    )
}

/// A driver with no bus, whose first flush is behind it.
pub fn flushed<M: Model + Speaks<ThreeWire>>(straps: u8) -> Driver<M> {
    let mut leds = Driver::detached(Address::new(straps).unwrap());
    leds.flush_on(&mut ThreeWireSpi::new(Unconnected)).unwrap();
    leds
}

/// Checks that a flush sends exactly these frames.
pub fn assert_sends<M: Model + Speaks<ThreeWire>>(leds: &mut Driver<M>, frames: Flush) {
    let mut bus = ThreeWireOnSpi::expecting(&[frames]);
    leds.flush_on(&mut bus).unwrap();
    bus.done();
}

struct Unconnected;

impl embedded_hal::spi::ErrorType for Unconnected {
    type Error = core::convert::Infallible;
}

impl embedded_hal::spi::SpiDevice for Unconnected {
    fn transaction(
        &mut self,
        _: &mut [embedded_hal::spi::Operation<'_, u8>],
    ) -> Result<(), Self::Error> {
        Ok(())
    }
}
