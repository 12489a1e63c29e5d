//! The current step that a dimmer chooses, and the changes that make it choose again.

use lv52xx::power::{Limited, Supply};
use lv52xx::{Dimmer, Gamma, Leds, Microamps, lv5235v, lv52511mn};

use crate::greys::*;
use crate::lamp::lamp;
use crate::meter::light;
use crate::rig::*;

fn dimmer() -> (Bench, Dimmer<Row<1>>) {
    let (bench, wall) = wall(FAR_OFF);
    (bench, Dimmer::new(wall.release()))
}

/// The LV52511MN has 32 steps of 750 µA at 29 kΩ.
#[test]
fn it_is_the_lowest_at_which_duty_255_gives_the_light() {
    let (bench, mut leds) = dimmer();
    leds.fill([255; 3]);
    for steps in 1..32 {
        for (brightness, needed) in [(2_048 * steps, steps), (2_048 * steps + 1, steps + 1)] {
            leds.set_fine_brightness(brightness);
            leds.flush().unwrap();
            let current = bench.chips[0].outputs()[0].current_ua;
            assert_eq!(current, 750.0 * f64::from(needed), "at {brightness}");
        }
    }
}

#[test]
fn it_is_never_above_the_current_that_was_set_even_for_a_full_on_output() {
    let (bench, mut leds) = dimmer();
    set_milliamps(&mut leds, 12);
    leds.set_white_balance([255, 128, 128]);
    leds.undimmed_mut().chips_mut()[0].set_full_on(lv52511mn::Channel::R1, true);
    leds.flush().unwrap();
    assert_eq!(bench.chips[0].outputs()[0].current_ua, 12_000.0);
}

#[test]
fn an_output_that_is_forced_on_but_disabled_does_not_keep_it_high() {
    let [plain, forced] = [false, true].map(|is_forced| {
        let (bench, mut leds) = lamp::<Lv5235>(false, Gamma::LINEAR);
        leds.set_brightness(128);
        let chip = leds.undimmed_mut();
        chip.set_duty(lv5235v::Channel::R2, 3);
        chip.set_full_on(lv5235v::Channel::R1, is_forced);
        chip.set_enabled(lv5235v::Channel::R1, false);
        leds.flush().unwrap();
        bench.chips[0].outputs()
    });
    assert_eq!(plain, forced);
}

#[test]
fn a_new_balance_of_any_one_colour_shows() {
    for color in 0..3 {
        let (bench, mut leds) = dimmer();
        leds.fill([255; 3]);
        leds.set_brightness(128);
        leds.flush().unwrap();
        leds.set_white_balance(std::array::from_fn(|it| if it == color { 0 } else { 255 }));
        leds.flush().unwrap();
        assert_eq!(light(&bench)[color], 0.0);
    }
}

#[test]
fn a_dimmer_shows_its_own_picture_again_after_a_supply_has_had_it() {
    let (bench, mut leds) = dimmer();
    leds.fill([255; 3]);
    leds.set_brightness(128);
    leds.flush().unwrap();
    let own = light(&bench);
    let limited = Limited::new(&mut leds, board(), Microamps(FAR_OFF));
    Supply::new(Microamps(9_000)).flush([limited]).unwrap();
    leds.flush().unwrap();
    assert_eq!(light(&bench), own);
}

#[test]
fn a_limit_shows_its_own_picture_again_after_a_dimmer_around_it_has_assumed_another() {
    let (bench, mut wall) = wall::<1>(FAR_OFF);
    paint(&mut wall, &[200]);
    wall.flush().unwrap();
    let mut other = Dimmer::new(wall.clone());
    other.set_brightness(0);
    other.flush().unwrap();
    let mut around = Dimmer::new(&mut wall);
    around.set_brightness(0);
    around.assume_flushed();
    wall.flush().unwrap();
    assert_eq!(greys(&bench), [200]);
}
