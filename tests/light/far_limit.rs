//! A limit that the dimmer's own picture fits changes nothing.

use fastrand::Rng;
use lv52xx::power::Limited;
use lv52xx::{Gamma, Leds, Microamps};
use lv52xx_sim::Protocol;

use crate::lamp::*;
use crate::meter::*;
use crate::rig::*;

/// What one more duty count on each output would draw, at the currents that the chip has now.
fn a_count_on_each_output<M: Kind>(bench: &Bench) -> f64 {
    let twin = Bench::new(Protocol::ThreeWire, [lamp_part::<M>(1)]);
    let registers = bench.chips[0].registers();
    let first_duty = detached::<M>(1).registers().len() - M::CHANNELS.len();
    twin.chips[0].preload(|register| match usize::from(register) {
        setting if setting < first_duty => registers[setting],
        _ => 1,
    });
    twin.supply_current_ua()
}

#[test]
fn under_10_amperes_every_grey_shows_as_the_dimmer_alone_shows_it() {
    fn check<M: Kind>() {
        for (steady, brightness) in [(false, 255), (false, 64), (true, 64)] {
            let (bench, mut leds) = lamp::<M>(steady, Gamma::CIE);
            leds.set_brightness(brightness);
            bench.sim.set_logging(false);
            for value in 0..=255 {
                leds.set_colors([[value; 3], [value / 2; 3]]);
                Limited::new(&mut leds, LAMP_BOARD, Microamps(10_000_000))
                    .flush()
                    .unwrap();
                let limited = light(&bench);
                leds.flush().unwrap();
                assert_eq!(
                    limited,
                    light(&bench),
                    "value {value} at brightness {brightness}"
                );
            }
        }
    }
    on_every_chip!(check);
}

#[test]
fn an_lv5239ta_at_brightness_64_is_dark_only_up_to_value_6() {
    let (bench, leds) = lamp::<Lv5239>(false, Gamma::CIE);
    let mut leds = Limited::new(leds, LAMP_BOARD, Microamps(10_000_000));
    leds.set_brightness(64);
    let first_lit = (0..=255).find(|&value| {
        leds.fill([value; 3]);
        leds.flush().unwrap();
        light(&bench)[0] > 0.0
    });
    assert!(first_lit <= Some(7) && first_lit.is_some(), "{first_lit:?}");
}

/// Runs `judge` on random dimmed pictures, each of which the dimmer alone has just shown.
fn on_random_pictures<M: Kind>(judge: fn(&Bench, &mut Lamp<M>, &mut Rng)) {
    let rng = &mut Rng::with_seed(18);
    for (steady, gamma) in [false, true]
        .into_iter()
        .flat_map(|it| [(it, Gamma::CIE), (it, Gamma::LINEAR)])
    {
        let (bench, mut leds) = lamp::<M>(steady, gamma);
        for _ in 0..40 {
            let most = pick(rng, &[255, 255, 60, 9]);
            leds.set_colors(std::iter::repeat_with(|| [(); 3].map(|()| rng.u8(..=most))));
            leds.set_fine_brightness(rng.u16(..) >> rng.u8(..4));
            leds.set_white_balance([255, rng.u8(128..), rng.u8(..)]);
            leds.flush().unwrap();
            bench.sim.clear_logs();
            judge(&bench, &mut leds, rng);
        }
    }
}

#[test]
fn a_picture_that_fits_with_a_duty_count_to_spare_on_each_output_shows_unchanged() {
    fn check<M: Kind>() {
        on_random_pictures::<M>(|bench, leds, _| {
            let budget = bench.supply_current_ua() + a_count_on_each_output::<M>(bench);
            let mut limited = Limited::new(leds, LAMP_BOARD, Microamps(budget.ceil() as u32));
            limited.flush().unwrap();
            assert_eq!(bench.chips[0].history(), [], "under {budget} µA");
            assert!(!limited.is_limiting());
        });
    }
    on_every_chip!(check);
}

#[test]
fn a_picture_that_is_rounded_up_past_the_budget_does_not_show() {
    fn check<M: Kind>() {
        on_random_pictures::<M>(|bench, leds, rng| {
            let short = a_count_on_each_output::<M>(bench) * rng.f64().powi(3);
            let budget = (bench.supply_current_ua() - short) as u32;
            Limited::new(leds, LAMP_BOARD, Microamps(budget))
                .flush()
                .unwrap();
            assert!(bench.supply_current_ua() <= f64::from(budget) + SLACK);
        });
    }
    on_every_chip!(check);
}
