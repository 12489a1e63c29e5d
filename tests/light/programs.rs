//! Seeded random programs with failing HAL calls, dropped futures, resets and reboots.
//!
//! No flush may show an output brighter than it both was and will be, and a budget must hold at
//! every latch. Each program runs on two benches.
//! The twin has no faults, so it tells what a flush is to show.

use embedded_hal::i2c::ErrorKind;
use fastrand::Rng;
use lv52xx::bus::protocol::Speaks;
use lv52xx::lv5235v::FadeRate;
use lv52xx::power::Limited;
use lv52xx::rgb::{Color, Driver};
use lv52xx::{Chain, Dimmer, Gamma, Leds, Microamps, Refresh};
use lv52xx_sim::{Fault, Line};

use crate::meter::{assert_no_flash, light};
use crate::rig::*;

/// What stands between the setters and the chips.
#[derive(Clone, Copy, Debug)]
struct Stage {
    /// A brightness and a gamma.
    dimmer: Option<(u8, Gamma)>,
    budget: Option<u32>,
}

trait Calls: Wired {
    /// Flushes, and says whether that succeeded. With `polls`, an async flush is dropped after them.
    fn flush(leds: &mut impl Leds<Bus = Self>, polls: Option<usize>) -> bool;
}

macro_rules! calls {
    ($($bus:ty),+) => {$(
        impl Calls for $bus {
            fn flush(leds: &mut impl Leds<Bus = Self>, polls: Option<usize>) -> bool {
                let succeeded = match polls {
                    #[cfg(feature = "async")]
                    Some(polls) => matches!(poll_then_drop(leds.flush_async(), polls), Some(Ok(()))),
                    _ => leds.flush().is_ok(),
                };
                assert!(!succeeded || leds.is_flushed());
                succeeded
            }
        }
    )+};
}
calls!(I2c, ThreeWireOnSpi, TwoWireOnSpi);

impl Stage {
    #[track_caller]
    fn assert_within_budget(self, bench: &Bench) {
        if let Some(budget) = self.budget {
            bench.assert_never_over(budget);
        }
    }

    fn flush<B: Calls>(self, mut leds: impl Leds<Bus = B>, polls: Option<usize>) -> bool {
        let limit = self.budget.map(Microamps);
        let Some((brightness, gamma)) = self.dimmer else {
            return match limit {
                Some(budget) => B::flush(&mut Limited::new(leds, board(), budget), polls),
                None => B::flush(&mut leds, polls),
            };
        };
        let mut leds = Dimmer::new(leds);
        leds.set_brightness(brightness);
        leds.set_gamma(gamma);
        match limit {
            Some(budget) => B::flush(&mut Limited::new(leds, board(), budget), polls),
            None => B::flush(&mut leds, polls),
        }
    }
}

trait NoAnimation: Kind {
    fn avoid_fades(_: &mut Driver<Self>, _is_limited: bool) {}
}

impl NoAnimation for Lv5235 {
    fn avoid_fades(leds: &mut Driver<Self>, is_limited: bool) {
        leds.set_fade_in_rate(FadeRate::Instant);
        leds.set_fade_out_rate(FadeRate::Instant);
        // A limit takes a fade out to start at its duty, whatever the rate.
        for channel in lv52xx::lv5235v::Channel::ALL {
            if is_limited && !leds.is_enabled(channel) {
                leds.set_fade_enabled(channel, false);
            }
        }
    }
}

impl NoAnimation for Lv5237 {}

impl NoAnimation for Lv5239 {}

impl NoAnimation for Lv52511 {}

/// Calls on few outputs and on the currents, so that changes meet on one output.
fn call_setters<M: NoAnimation>(drivers: &mut [Driver<M>], is_limited: bool, rng: &mut Rng) {
    let count = drivers.len();
    for _ in 0..rng.usize(..6 * count) {
        let driver = &mut drivers[rng.usize(..count)];
        match rng.u8(..12) {
            0 => driver.repaint(rng),
            1..4 => {
                let code = rng.u8(..=M::TOP_CODE).try_into().unwrap();
                driver.set_current_code(pick(rng, &Color::ALL), code);
            }
            4..6 => M::call_own_setter(driver, rng),
            _ => driver.call_any_setter(rng),
        }
        M::avoid_fades(driver, is_limited);
    }
}

fn any_fault(rng: &mut Rng) -> Fault {
    let fault = [
        Fault::BEFORE,
        Fault::AFTER,
        Fault::after_bytes(rng.usize(1..12)),
    ][rng.usize(..3)];
    fault.i2c_kind(pick(rng, &[ErrorKind::Other, ErrorKind::ArbitrationLoss]))
}

fn run<M: NoAnimation + Speaks<B::Protocol>, B: Calls>(chips: u8, seed: u64) {
    let mut rng = Rng::with_seed(seed);
    let new_drivers = || Vec::from_iter((0..chips).map(detached::<M>));
    let [bench, twin] = [(); 2].map(|()| Bench::new(B::PROTOCOL, (0..chips).map(part::<M>)));
    let (mut bus, mut twin_bus, mut drivers) = (B::on(&bench), B::on(&twin), new_drivers());
    twin.sim.set_logging(false);
    let mut stage = Stage {
        dimmer: (seed & 1 != 0).then_some((255, Gamma::LINEAR)),
        budget: (seed & 2 != 0).then(|| u32::from(chips) * rng.u32(2_000..120_000)),
    };
    let mut refresh = Refresh::new(rng.u16(3..80)).unwrap();
    // No order can keep a chip from flashing while the driver knows nothing of what it shows.
    let mut knows_chips = true;
    // A reset chip is dark, until a call that ends early leaves it half restored.
    let mut was_reset = true;
    // The brightest that a refresh may show: the flushes that failed have staged their pictures.
    let mut staged = light(&bench);

    for step in 0..25 {
        println!("seed {seed}, step {step}, {stage:?}");
        call_setters(&mut drivers, stage.budget.is_some(), &mut rng);
        if stage.dimmer.is_some() && rng.bool() {
            stage.dimmer = Some((rng.u8(..), pick(&mut rng, &[Gamma::LINEAR, Gamma::CIE])));
        }
        let mut copies = drivers.clone();
        let mut copy = Chain::new(twin_bus, &mut copies[..]).unwrap();
        copy.invalidate();
        assert!(stage.flush(&mut copy, None));
        twin_bus = copy.release().0;
        let (was, will_be) = (light(&bench), light(&twin));

        bench.sim.clear_logs();
        let mut polls = None;
        match rng.u8(..5) {
            0 | 1 => bench
                .sim
                .fail_call(rng.u64(..4 * u64::from(chips)), any_fault(&mut rng)),
            2 => polls = Some(rng.usize(1..60 * usize::from(chips))),
            _ => {}
        }
        let mut chain = Chain::new(bus, &mut drivers[..]).unwrap();
        let succeeded = stage.flush(&mut chain, polls);
        bench.sim.cancel_faults();
        if knows_chips {
            assert_no_flash(&bench, &was, &will_be);
        }
        knows_chips &= !core::mem::take(&mut was_reset);
        if succeeded {
            assert_eq!(light(&bench), will_be);
            staged.fill(0.0);
            knows_chips = true;
        }
        stage.assert_within_budget(&bench);
        for (staged, will_be) in staged.iter_mut().zip(will_be) {
            *staged = staged.max(will_be);
        }

        bench.sim.clear_logs();
        let was = light(&bench);
        let mut reboots = false;
        match rng.u8(..12) {
            0..3 => {
                chain.refresh(&mut refresh).unwrap();
                if knows_chips {
                    assert_no_flash(&bench, &was, &staged);
                }
            }
            3 => {
                chain
                    .reset(&mut bench.pin(Line::Reset), &mut bench.sim.delay())
                    .unwrap();
                was_reset = true;
            }
            4 => reboots = true,
            _ => {}
        }
        stage.assert_within_budget(&bench);
        bus = chain.release().0;
        if reboots {
            (drivers, knows_chips) = (new_drivers(), false);
        }
    }
}

/// `LV52XX_ROUNDS=100 cargo test --release --all-features --test light` runs 100 times as many.
fn rounds() -> u64 {
    std::env::var("LV52XX_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap())
}

macro_rules! programs {
    ($($name:ident: $chips:literal $chip:ty, $bus:ty, $programs:literal;)+) => {$(
        #[test]
        fn $name() {
            (0..$programs * rounds()).for_each(|seed| run::<$chip, $bus>($chips, seed));
        }
    )+};
}

programs! {
    one_lv5235v_on_i2c: 1 Lv5235, I2c, 40;
    three_lv5235v_on_i2c: 3 Lv5235, I2c, 12;
    two_lv5237ja_on_three_wire: 2 Lv5237, ThreeWireOnSpi, 40;
    two_lv5239ta_on_two_wire: 2 Lv5239, TwoWireOnSpi, 20;
    one_lv52511mn_on_i2c: 1 Lv52511, I2c, 40;
    three_lv52511mn_on_i2c: 3 Lv52511, I2c, 16;
    // Several transfers, so that one is encoded while another is on the wire.
    ten_lv52511mn_on_two_wire: 10 Lv52511, TwoWireOnSpi, 8;
}
