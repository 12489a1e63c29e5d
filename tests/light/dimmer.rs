//! Brightness, white balance and gamma.

use lv52xx::lv5235v::{self, FadeRate};
use lv52xx::lv52511mn::{Channel, Color, CurrentCode, Lv52511mn};
use lv52xx::power::{Board, Limited, OutputStage};
use lv52xx::rgb::Driver;
use lv52xx::{Dimmer, Gamma, Leds, Microamps, Millivolts, Ohms, Refresh};
use lv52xx_sim::{Outsct, Part, Protocol};

use crate::meter::*;
use crate::rig::*;

/// The light of duty 255 on an LV52511MN of the bench at its top current, in µA.
const FULL: f64 = 24_000.0 * 255.0 / 256.0;

fn dimmer<M: Kind>() -> (Bench, Dimmer<Driver<M, ThreeWireOnSpi>>) {
    let (bench, mut leds) = single();
    leds.set_top_current();
    (bench, Dimmer::new(leds))
}

fn shown<M: Kind>(
    bench: &Bench,
    leds: &mut Dimmer<Driver<M, ThreeWireOnSpi>>,
    rgb: [u8; 3],
) -> Vec<f64> {
    leds.set_led(0, rgb).unwrap();
    without_glitch(bench, || leds.flush().unwrap())
}

#[test]
fn at_first_it_changes_nothing() {
    let mut rng = fastrand::Rng::with_seed(1);
    let (bench, mut leds) = dimmer::<Lv52511>();
    assert_eq!((leds.brightness(), leds.white_balance()), (255, [255; 3]));
    assert_eq!((leds.gamma(), leds.is_duty_only()), (Gamma::LINEAR, false));
    leds.undimmed_mut().scramble(&mut rng);
    leds.flush().unwrap();
    assert!(bench.matches(leds.undimmed_mut()));
}

#[test]
fn a_gamma_fade_at_a_sixteenth_has_many_levels_and_never_steps_back() {
    fn check<M: Kind>() {
        let (bench, mut leds) = dimmer::<M>();
        leds.set_brightness(16);
        leds.set_gamma(Gamma::CIE);
        let mut fade =
            Vec::from_iter((0..=255).map(|red| shown(&bench, &mut leds, [red, 0, 0])[0]));
        assert!(fade.windows(2).all(|pair| pair[1] >= 0.99 * pair[0]));
        for red in (0..=255).rev() {
            assert_eq!(
                shown(&bench, &mut leds, [red, 0, 0])[0],
                fade[usize::from(red)]
            );
        }
        fade.dedup();
        // The LV5239TA's lowest step is a fifth of its highest, and not a 32nd.
        let least = if M::TOP_CODE == 7 { 80 } else { 180 };
        assert!(fade.len() >= least, "{} levels", fade.len());
    }
    on_every_chip!(check);
}

#[test]
fn the_light_follows_the_brightness_on_each_chips_own_steps() {
    fn check<M: Kind>() {
        let (bench, mut leds) = dimmer::<M>();
        let full = shown(&bench, &mut leds, [255, 0, 0])[0];
        for brightness in (26..=255).rev() {
            leds.set_brightness(brightness);
            let red = shown(&bench, &mut leds, [255, 0, 0])[0];
            assert_near(red, full * f64::from(brightness) / 255.0, 0.005);
        }
        leds.set_brightness(0);
        assert_eq!(shown(&bench, &mut leds, [255; 3])[..3], [0.0; 3]);
    }
    on_every_chip!(check);
}

#[test]
fn a_hue_is_kept_down_to_brightness_7() {
    let (bench, mut leds) = dimmer::<Lv52511>();
    for brightness in 7..=255 {
        leds.set_brightness(brightness);
        for (light, value) in shown(&bench, &mut leds, [255, 96, 20])
            .into_iter()
            .zip([255, 96, 20])
        {
            assert_near(
                light,
                FULL * f64::from(value * u32::from(brightness)) / 65_025.0,
                0.06,
            );
        }
        assert_eq!(
            (leds.led(0), leds.brightness()),
            (Some([255, 96, 20]), brightness)
        );
    }
}

#[test]
fn each_bank_gets_the_lowest_step_that_carries_it_and_none_above_the_users() {
    let (bench, mut leds) = dimmer::<Lv52511>();
    leds.undimmed_mut()
        .set_current_code(Color::Red, CurrentCode::new(15).unwrap());
    leds.set_white_balance([255, 255, 254]);
    leds.set_led(1, [255, 64, 0]).unwrap();
    leds.set_led(2, [1, 32, 0]).unwrap();
    leds.flush().unwrap();
    // Green needs 64/255 of 32 steps, which is a little over 8.
    assert_eq!(bench.chips[0].registers()[..3], [15, 8, 0]);
    assert_eq!(bench.levels()[3..9], [255, 228, 0, 1, 114, 0]);
    assert_eq!(leds.undimmed().current_code(Color::Green), CurrentCode::MAX);
}

#[test]
fn cie_gamma_gives_the_published_light() {
    let (bench, mut leds) = dimmer::<Lv52511>();
    leds.set_gamma(Gamma::CIE);
    // Lightness 100, 60, 20, and 7.84 on the straight part of the curve.
    for (value, share) in [(255, 1.0), (153, 0.281_23), (51, 0.029_89), (20, 0.008_68)] {
        assert_near(
            shown(&bench, &mut leds, [value, 0, 0])[0],
            FULL * share,
            0.008,
        );
    }
}

#[test]
fn a_users_own_table_need_not_rise() {
    static TABLE: [u16; 256] = {
        let mut table = [0; 256];
        (table[0], table[1], table[2]) = (9999, 65_535, 13_107);
        table
    };
    let (bench, mut leds) = dimmer::<Lv52511>();
    leds.set_gamma(Gamma::from_table(&TABLE));
    leds.set_colors([[2, 0, 0], [1, 0, 0], [255, 0, 0]]);
    leds.flush().unwrap();
    assert_eq!(bench.levels()[..7], [51, 0, 0, 255, 0, 0, 0]);
    assert_eq!(
        format!("{:?} {:?}", leds.gamma(), Gamma::LINEAR),
        "Gamma(table) Gamma::LINEAR"
    );
}

#[test]
fn white_balance_names_the_light_in_every_color_order() {
    for order in COLOR_ORDERS {
        let (bench, mut leds) = dimmer::<Lv52511>();
        leds.undimmed_mut().set_color_order(order);
        leds.set_white_balance([255, 176, 60]);
        for (light, share) in [255.0, 176.0, 60.0].into_iter().enumerate() {
            let only = [0, 1, 2].map(|other| if other == light { 255 } else { 0 });
            assert_near(
                shown(&bench, &mut leds, only).iter().sum(),
                FULL * share / 255.0,
                0.005,
            );
        }
    }
}

#[test]
fn full_on_is_dimmed_too_and_comes_back() {
    let (bench, mut leds) = dimmer::<Lv52511>();
    leds.undimmed_mut().set_full_on(Channel::R2, true);
    leds.set_gamma(Gamma::CIE);
    for brightness in [255, 51, 255] {
        leds.set_brightness(brightness);
        let light = shown(&bench, &mut leds, [0; 3])[3];
        assert_near(light, 24_000.0 * f64::from(brightness) / 255.0, 0.003);
    }
    assert_eq!(bench.levels()[3], 256);
}

#[test]
fn a_still_picture_costs_no_traffic_and_a_refresh_keeps_it() {
    let (bench, mut leds) = dimmer::<Lv52511>();
    leds.set_brightness(9);
    let light_before = shown(&bench, &mut leds, [255, 96, 20]);
    let calls = bench.sim.hal_calls();
    leds.set_brightness(9);
    assert!(leds.is_flushed());
    shown(&bench, &mut leds, [255, 96, 20]);
    assert_eq!(bench.sim.hal_calls(), calls);

    bench.chips[0].power_cycle();
    leds.refresh(&mut Refresh::new_const::<32>()).unwrap();
    assert_eq!(light(&bench), light_before);
    let estimate = leds.estimate(&board()).supply_current.0;
    assert_near(estimate.into(), bench.supply_current_ua(), 0.002);

    leds.set_brightness(10);
    assert!(!leds.is_flushed());
    leds.release().flush().unwrap();
    assert_eq!(bench.levels()[..3], [255, 96, 20]);
}

#[test]
fn a_fading_lv5235v_output_does_not_glitch_when_the_brightness_changes() {
    let (bench, mut leds) = dimmer::<Lv5235>();
    leds.undimmed_mut().set_fade_out_rate(FadeRate::Ms32);
    leds.undimmed_mut().fade_in(lv5235v::Channel::R2, 255);
    for (turn, brightness) in [7, 8, 9, 100, 7, 7, 9].into_iter().enumerate() {
        leds.set_brightness(brightness);
        leds.undimmed_mut()
            .set_full_on(lv5235v::Channel::R2, turn >= 5);
        without_glitch(&bench, || {
            leds.flush().unwrap();
            bench.sim.advance(core::time::Duration::from_secs(9));
        });
        // Once it is full on, the output leaves fade mode, and its colour gets a lower current step.
        let ideal = 23_305.0 * f64::from(brightness) / 255.0;
        assert_near(light(&bench)[3], ideal, 0.01);
    }
}

/// Boards on which some outputs or all ignore the current registers.
fn boards_without_steps() -> [(Part, Board); 3] {
    let (part, currents) = (part::<Lv52511>(1), [Microamps(24_000); 3]);
    let open_drain = |level| part.outsct(level).open_drain_ua(24_000);
    let resistors = Board::lv52511mn_with_resistors([RESISTOR; 3], Millivolts(1000)).unwrap();
    [
        (
            open_drain(Outsct::High),
            board().with_output_stage(OutputStage::OpenDrain(currents)),
        ),
        (
            open_drain(Outsct::Middle),
            board().with_output_stage(OutputStage::Mixed(currents)),
        ),
        (part.color_resistors_ohms([RESISTOR.0; 3]), resistors),
    ]
}

#[test]
fn a_board_without_steps_is_dimmed_by_duty_if_the_user_or_its_limit_says_so() {
    for (part, board) in boards_without_steps() {
        let bench = Bench::new(Protocol::ThreeWire, [part]);
        let mut leds = detached::<Lv52511>(1).attach(ThreeWireOnSpi::on(&bench));
        leds.set_top_current();
        let mut leds = Dimmer::new(leds);
        leds.fill([255; 3]);
        leds.set_brightness(51);

        let mut limited = Limited::new(&mut leds, board, Microamps(50_000));
        limited.flush().unwrap();
        assert_eq!(bench.levels(), [22; 24]);
        bench.assert_never_over(50_000);

        leds.set_duty_only(true);
        leds.flush().unwrap();
        assert_eq!(bench.levels(), [51; 24]);
        assert_near(bench.supply_current_ua(), 24.0 * FULL / 5.0, 0.001);
    }
}

#[test]
fn a_limit_over_a_dimmer_keeps_the_hue_and_uses_its_budget() {
    let parts = (0..56).map(|straps| part::<Lv52511>(straps).resistor_ohms(27_000));
    let bench = Bench::new(Protocol::TwoWire, parts);
    let mut chain = lv52xx::Chain::<_, [Lv52511mn; 56]>::consecutive(TwoWireOnSpi::on(&bench));
    chain
        .set_currents([Microamps(25_800); 3], Ohms(27_000))
        .unwrap();
    let board = Board::new(Ohms(27_000), Millivolts(1000)).unwrap();
    let mut wall = Limited::new(Dimmer::new(&mut chain), board, Microamps(400_000));

    wall.fill([255, 20, 8]);
    wall.flush().unwrap();
    bench.assert_never_over(400_000);
    assert!(bench.supply_current_ua() >= 360_000.0 && wall.is_limiting());
    let led = light(&bench);
    assert_near(led[1] / led[0], 20.0 / 255.0, 0.06);
    assert_near(led[2] / led[0], 8.0 / 255.0, 0.13);

    wall.fill([255; 3]);
    wall.set_budget(Microamps(130_000));
    wall.flush().unwrap();
    assert!((117_000.0..=130_000.0).contains(&bench.supply_current_ua()));

    // A dimmer around the limit gives the same light.
    let mut wall = Dimmer::new(Limited::new(&mut chain, board, Microamps(130_000)));
    assert!(wall.is_flushed());
    wall.set_white_balance([255, 0, 0]);
    wall.flush().unwrap();
    assert!((117_000.0..=130_000.0).contains(&bench.supply_current_ua()));
    assert_eq!(light(&bench)[1], 0.0);
}

#[test]
fn the_estimate_under_a_limit_never_exceeds_the_budget() {
    let mut leds = detached::<Lv52511>(0);
    leds.set_top_current();
    let bench = Bench::new(Protocol::I2c, []);
    let board = Board::new(Ohms(27_000), Millivolts(1000)).unwrap();
    let mut leds = Limited::new(
        Dimmer::new(leds.attach(I2c::on(&bench))),
        board,
        Microamps(0),
    );
    leds.fill([255; 3]);
    for budget in 0..20_000 {
        leds.set_budget(Microamps(budget));
        assert!(
            leds.estimate().supply_current <= Microamps(budget),
            "{budget}"
        );
    }
}

#[test]
fn white_balance_makes_equal_white_leds_differ_and_scaled_colors_do_not() {
    let (bench, mut leds) = dimmer::<Lv52511>();
    leds.set_gamma(Gamma::CIE);
    leds.set_white_balance([255, 176, 240]);
    let balanced = shown(&bench, &mut leds, [255; 3]);
    assert_near(balanced[1] / balanced[0], 1.0 - 0.31, 0.005);

    // The recipe for RGBW LEDs: their whites are on a red, a green and a blue pin.
    leds.set_white_balance([255; 3]);
    for output in 0..12 {
        leds.set_output(output, [255, 220, 249, 255][output % 4])
            .unwrap();
    }
    let scaled = without_glitch(&bench, || leds.flush().unwrap());
    for rgbw in scaled[..12].chunks(4) {
        for (shown, expected) in rgbw
            .iter()
            .zip([balanced[0], balanced[1], balanced[2], FULL])
        {
            assert_near(*shown, expected, 0.01);
        }
    }
}

#[test]
fn beside_a_bright_output_cie_is_dark_up_to_value_4() {
    let (bench, mut leds) = dimmer::<Lv52511>();
    leds.set_gamma(Gamma::CIE);
    let mut first_lit = |neighbour| {
        leds.set_led(1, [neighbour, 0, 0]).unwrap();
        (0..=255).find(|&red| shown(&bench, &mut leds, [red, 0, 0])[0] > 0.0)
    };
    assert_eq!([first_lit(0), first_lit(255)], [Some(1), Some(5)]);
}
