//! Brightness in 65,535ths.

use lv52xx::power::Limited;
use lv52xx::{Gamma, Leds, Microamps};

use crate::lamp::*;
use crate::meter::*;
use crate::rig::*;

const THREE_PERCENT: u16 = 1966;

/// The different levels of red on the way from 3 % to dark.
fn levels_to_dark<M: Kind>(bench: &Bench, leds: &mut Lamp<M>) -> Vec<f64> {
    leds.set_led(0, [255, 0, 0]).unwrap();
    bench.sim.set_logging(false);
    let mut levels = Vec::from_iter((0..=THREE_PERCENT).rev().map(|fine| {
        leds.set_fine_brightness(fine);
        leds.flush().unwrap();
        light(bench)[0]
    }));
    // Where the step changes, the light can go back by a duty count.
    assert!(levels.is_sorted_by(|a, b| *b <= 1.01 * a) && levels.last() == Some(&0.0));
    levels.sort_by(|a, b| b.total_cmp(a));
    levels.dedup();
    levels
}

#[test]
fn a_fade_from_3_percent_has_200_levels_on_a_chip_with_32_steps() {
    fn check<M: Kind>() {
        for steady in [false, true] {
            let (bench, mut leds) = lamp::<M>(steady, Gamma::LINEAR);
            // 3 % of 20 mA is only some 185 duty counts of the lowest step, and it uses them all.
            let levels = levels_to_dark(&bench, &mut leds);
            let count = levels[levels.len() - 2];
            assert!(levels.len() >= 180, "{} levels", levels.len());
            assert_near(levels[0], count * (levels.len() - 1) as f64, 1e-9);

            leds.undimmed_mut().set_top_current();
            let levels = levels_to_dark(&bench, &mut leds).len();
            assert!(levels >= 200, "{levels} levels");
        }
    }
    check::<Lv5235>();
    check::<Lv5237>();
    check::<Lv52511>();
}

#[test]
fn a_brightness_is_257_times_as_much_fine_brightness() {
    for steady in [false, true] {
        let (bench, mut leds) = lamp::<Lv52511>(steady, Gamma::LINEAR);
        assert_eq!(leds.fine_brightness(), u16::MAX);
        leds.set_colors([[255, 96, 20], [7, 200, 133]]);
        leds.set_white_balance([255, 176, 240]);
        for brightness in 0..=255 {
            let fine = 257 * u16::from(brightness);
            leds.set_fine_brightness(fine);
            assert_eq!(leds.brightness(), brightness);
            without_glitch(&bench, || leds.flush().unwrap());
            leds.set_brightness(brightness);
            assert_eq!(leds.fine_brightness(), fine);
            assert!(leds.is_flushed(), "at brightness {brightness}");
        }
    }
}

#[test]
fn the_light_follows_the_fine_brightness_to_within_a_duty_count() {
    fn check<M: Kind>() {
        for steady in [false, true] {
            let (bench, mut leds) = lamp::<M>(steady, Gamma::LINEAR);
            leds.set_led(0, [255, 0, 0]).unwrap();
            let full = without_glitch(&bench, || leds.flush().unwrap())[0];
            for fine in (500..=u16::MAX).step_by(331) {
                leds.set_fine_brightness(fine);
                assert_eq!(leds.fine_brightness(), fine);
                let red = without_glitch(&bench, || leds.flush().unwrap())[0];
                let count = bench.chips[0].outputs()[0].current_ua / 256.0;
                assert!(
                    (red - full * f64::from(fine) / 65_535.0).abs() < count,
                    "{red} µA at {fine}"
                );
            }
        }
    }
    on_every_chip!(check);
}

#[test]
fn a_limit_passes_the_brightness_on_to_its_dimmer() {
    let (bench, leds) = lamp::<Lv52511>(false, Gamma::LINEAR);
    let mut leds = Limited::new(leds, LAMP_BOARD, Microamps(1_000_000));
    leds.fill([255; 3]);
    let full = without_glitch(&bench, || leds.flush().unwrap())[0];

    leds.set_brightness(51);
    assert_eq!((leds.brightness(), leds.unlimited().brightness()), (51, 51));
    assert_near(
        without_glitch(&bench, || leds.flush().unwrap())[0],
        full / 5.0,
        0.005,
    );

    leds.set_fine_brightness(THREE_PERCENT);
    assert_eq!(leds.fine_brightness(), THREE_PERCENT);
    assert_near(
        without_glitch(&bench, || leds.flush().unwrap())[0],
        full * 0.03,
        0.005,
    );
}

#[test]
fn a_fade_that_follows_a_cube_looks_even() {
    let (bench, mut leds) = lamp::<Lv52511>(false, Gamma::LINEAR);
    leds.fill([255; 3]);
    let full = without_glitch(&bench, || leds.flush().unwrap())[0];
    let lightness = Vec::from_iter((0..=255_u32).rev().map(|step| {
        leds.set_fine_brightness((step.pow(3) / 254) as u16);
        let share = without_glitch(&bench, || leds.flush().unwrap())[0] / full;
        // CIE 1976, from 0 to 100.
        if share > 0.008_856 {
            116.0 * share.cbrt() - 16.0
        } else {
            903.3 * share
        }
    }));
    // The last step of a fade by `set_brightness` is 3.5.
    assert!(
        lightness
            .windows(2)
            .all(|pair| (0.0..0.7).contains(&(pair[0] - pair[1])))
    );
    assert_eq!(lightness[255], 0.0);
}
