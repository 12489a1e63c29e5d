//! I²C controllers that hide, rename or mistime a missing acknowledge.

use core::cell::Cell;

use embedded_hal::i2c::{self, ErrorKind, NoAcknowledgeSource, Operation};
use lv52xx::bus::{AbsentIf, I2cBus};
use lv52xx::lv52511mn::{Address, Led, Lv52511mn};
use lv52xx::power::Limited;
use lv52xx::{Chain, Error, Microamps, Refresh};
use lv52xx_sim::Error::{Injected, Unexplained};
use lv52xx_sim::{Fault, I2c, Protocol};

use crate::bench::{Bench, I2C_HZ, board, drivers};

fn linux(bench: &Bench) -> I2cBus<I2c> {
    I2cBus::new(bench.wires.i2c(I2C_HZ).report_nacks_as_other())
}

fn told(bench: &Bench) -> AbsentIf<I2c> {
    AbsentIf::new(linux(bench), |error| *error == Unexplained)
}

#[test]
fn absent_if_turns_only_the_errors_that_it_matches_into_no_acknowledge() {
    let bench = Bench::row(Protocol::I2c, 1);
    let (address, cause) = (0x41, Unexplained);
    let missing = Address::new(1).unwrap();
    let untold = Lv52511mn::new(linux(&bench), missing).probe();
    assert_eq!(untold, Err(Error::Bus { address, cause }));

    let mut leds = Lv52511mn::new(told(&bench), missing);
    assert_eq!(leds.probe(), Err(Error::NoAcknowledge { address, cause }));
    #[cfg(feature = "async")]
    assert_eq!(
        embassy_futures::block_on(leds.flush_async()),
        Err(Error::NoAcknowledge { address, cause })
    );

    let cause = Injected(ErrorKind::Other);
    bench
        .sim
        .fail_call(0, Fault::BEFORE.i2c_kind(ErrorKind::Other));
    assert_eq!(leds.flush(), Err(Error::Bus { address, cause }));
}

#[test]
fn with_absent_if_a_dead_chip_does_not_freeze_a_limited_wall() {
    let bench = Bench::row(Protocol::I2c, 2);
    let chain = Chain::new(told(&bench), drivers::<2>()).unwrap();
    let mut wall = Limited::new(chain, board(), Microamps(100_000));
    wall.unlimited_mut().set_color(0, [255; 3]).unwrap();
    wall.flush().unwrap();

    // One white LED takes 77 mA, so the second may light only once the first is known to be dark.
    bench.chips[0].power_off();
    wall.unlimited_mut().set_color(0, [0; 3]).unwrap();
    wall.unlimited_mut().set_color(8, [255; 3]).unwrap();
    assert!(matches!(wall.flush(), Err(Error::NoAcknowledge { .. })));
    assert_eq!(bench.first_leds(), [[0; 3], [255; 3]]);
}

/// A bus on which the first chip refuses its data bytes while `refusal` is set.
struct Noisy<'a> {
    bench: &'a Bench,
    refusal: &'a Cell<Option<NoAcknowledgeSource>>,
}

impl i2c::ErrorType for Noisy<'_> {
    type Error = lv52xx_sim::Error;
}

impl i2c::I2c for Noisy<'_> {
    fn transaction(&mut self, address: u8, all: &mut [Operation]) -> Result<(), Self::Error> {
        if let (0x40, Some(source)) = (address, self.refusal.get()) {
            let fault = Fault::after_bytes(1).i2c_kind(ErrorKind::NoAcknowledge(source));
            self.bench.sim.fail_call(0, fault);
        }
        self.bench.wires.i2c(I2C_HZ).transaction(address, all)
    }
}

/// docs/hals.md warns of this for embassy-stm32, whose every missing acknowledge is `Unknown`.
#[test]
fn a_refused_byte_keeps_within_the_limit_only_if_the_hal_names_its_source() {
    use NoAcknowledgeSource::{Data, Unknown};

    for (source, stays_within) in [(Data, true), (Unknown, false)] {
        let bench = Bench::row(Protocol::I2c, 2);
        let is_within = || bench.supply_current_ua() <= 100e3;
        let refusal = &Cell::new(None);
        let bus = I2cBus::new(Noisy {
            bench: &bench,
            refusal,
        });
        let chain = Chain::new(bus, drivers::<2>()).unwrap();
        let mut wall = Limited::new(chain, board(), Microamps(100_000));
        wall.unlimited_mut().set_color(0, [255; 3]).unwrap();
        wall.flush().unwrap();

        // The light is to move to the second chip, but the first stays lit.
        wall.unlimited_mut().set_color(0, [0; 3]).unwrap();
        wall.unlimited_mut().set_color(8, [255; 3]).unwrap();
        refusal.set(Some(source));
        assert!(matches!(wall.flush(), Err(Error::NoAcknowledge { .. })));
        assert_eq!(is_within(), stays_within, "{source:?}");

        refusal.set(None);
        wall.flush().unwrap();
        assert_eq!(bench.first_leds(), [[0; 3], [255; 3]]);
    }
}

#[test]
fn a_refresh_restores_a_chip_whose_absence_the_hal_hid() {
    let bench = Bench::row(Protocol::I2c, 1);
    let bus = I2cBus::new(bench.wires.i2c(I2C_HZ).swallow_nacks(16));
    let mut leds = Lv52511mn::new(bus, Address::new(0).unwrap());
    leds.flush().unwrap();

    bench.chips[0].power_off();
    leds.set_color(Led::L1, [1, 2, 3]);
    assert_eq!((leds.probe(), leds.flush()), (Ok(()), Ok(())));
    bench.chips[0].power_on();
    bench.sim.advance(core::time::Duration::from_millis(1));
    leds.refresh(&mut Refresh::new(64).unwrap()).unwrap();
    assert_eq!(bench.first_leds(), [[1, 2, 3]]);
}

#[cfg(feature = "async")]
#[test]
fn a_late_stop_does_not_starve_the_chip_after_a_missing_one() {
    for missing in 0..1 << 4 {
        let bench = Bench::row(Protocol::I2c, 4);
        let is_missing = |chip: usize| missing >> chip & 1 == 1;
        let bus = I2cBus::new(bench.wires.i2c(I2C_HZ).return_nacks_before_stop());
        let mut wall = Chain::new(bus, drivers::<4>()).unwrap();
        wall.set_colors([[1, 2, 3]; 32]);
        for chip in (0..4).filter(|&chip| is_missing(chip)) {
            bench.chips[chip].power_off();
        }
        let flushed = embassy_futures::block_on(wall.flush_async());

        let first_missing = (0..4).find(|&chip| is_missing(chip.into()));
        let blamed = flushed.err().and_then(|error| error.address());
        assert_eq!(blamed, first_missing.map(|straps: u8| 0x40 + straps));
        let shown = |chip| if is_missing(chip) { [0; 3] } else { [1, 2, 3] };
        assert_eq!(bench.first_leds(), Vec::from_iter((0..4).map(shown)));
    }
}
