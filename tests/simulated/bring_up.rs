//! The test pattern and the presence check.

use lv52xx::rgb::Model as _;
use lv52xx::rgb::{Color, ColorOrder};
use lv52xx::{Chain, Error, TestPattern, TestStep};
use lv52xx_sim::Protocol;

use crate::rig::*;

/// What a person would see of each step that does not look as its description says.
///
/// The firmware takes its two LV5237JA to be at straps 0 and 1. `light` gives the red, green and
/// blue light of an LED from its index and the levels on its pins.
fn complaints(
    straps: [u8; 2],
    order: ColorOrder,
    light: fn(usize, &[u16]) -> [u16; 3],
) -> Vec<String> {
    let bench = Bench::new(Protocol::TwoWire, straps.map(part::<Lv5237>));
    let mut wall = Chain::new(TwoWireOnSpi::on(&bench), row::<Lv5237, 2>(0)).unwrap();
    wall.set_color_order(order);
    wall.chips_mut()[0].set_full_on(Lv5237::CHANNELS[0], true);

    let (mut pattern, mut steps, mut complaints) = (TestPattern::new(99), 0, Vec::new());
    while let Some(step) = pattern.advance(&mut wall) {
        wall.flush().unwrap();
        steps += 1;
        let should_light = |at: usize, of: Color| match step {
            TestStep::Color(color) => color == of,
            TestStep::Chip { index, .. } => index == at / 3,
            TestStep::Output { led, color } => (led, color) == (at, of),
            _ => panic!("unknown step: {step}"),
        };
        let looks_right = |(led, pins)| {
            light(led, pins)
                == Color::ALL.map(|color| if should_light(led, color) { 99 } else { 0 })
        };
        if !bench.levels().chunks(3).enumerate().all(looks_right) {
            complaints.push(step.to_string());
        }
    }
    wall.flush().unwrap();
    assert_eq!((steps, bench.levels()), (3 + 2 + 18, vec![0; 18]));
    assert_eq!(pattern.advance(&mut wall), None);
    complaints
}

fn as_named(_: usize, pins: &[u16]) -> [u16; 3] {
    [pins[0], pins[1], pins[2]]
}

#[test]
fn a_sound_board_looks_as_described() {
    assert_eq!(complaints([0, 1], ColorOrder::Rgb, as_named), [""; 0]);
}

#[test]
fn a_wrong_or_shared_address_shows_in_the_chip_steps() {
    let first = "only chip 0, at address 0x00, is lit, in white".to_owned();
    let second = "only chip 1, at address 0x01, is lit, in white".to_owned();
    let wrong = complaints([0, 2], ColorOrder::Rgb, as_named);
    assert!(!wrong.contains(&first) && wrong.contains(&second));
    let shared = complaints([0, 0], ColorOrder::Rgb, as_named);
    assert!(shared.contains(&first) && shared.contains(&second));
}

#[test]
fn swapped_colors_show_until_the_order_is_set() {
    let green_on_r = |_, pins: &[u16]| [pins[1], pins[0], pins[2]];
    let seen = complaints([0, 1], ColorOrder::Rgb, green_on_r);
    assert_eq!(
        seen[..3],
        [
            "every LED is red",
            "every LED is green",
            "only LED 0 is lit, in red"
        ]
    );
    assert_eq!(complaints([0, 1], ColorOrder::Grb, green_on_r), [""; 0]);
}

#[test]
fn a_dead_channel_is_singled_out() {
    let dead_blue = |led, pins: &[u16]| [pins[0], pins[1], if led == 4 { 0 } else { pins[2] }];
    let seen = complaints([0, 1], ColorOrder::Rgb, dead_blue);
    assert_eq!(seen[2..], ["only LED 4 is lit, in blue"]);
}

#[test]
fn a_probe_latches_nothing_on_a_hal_that_refuses_empty_writes() {
    let (bench, mut leds) = flushed::<Lv5235, I2c>();
    leds.probe().unwrap();
    #[cfg(feature = "async")]
    embassy_futures::block_on(leds.probe_async()).unwrap();
    assert_eq!(bench.sim.writes(), []);
    assert_eq!(bench.take_frames()[0], [0x82, 0x00]);
    assert!(leds.is_flushed());

    bench.chips[0].power_off();
    assert!(matches!(
        leds.probe(),
        Err(Error::NoAcknowledge { address: 0x41, .. })
    ));
    assert!(!leds.is_flushed());
    #[cfg(feature = "async")]
    assert!(embassy_futures::block_on(leds.probe_async()).is_err());
}

#[test]
fn a_probe_of_a_chain_names_the_first_missing_chip_and_marks_each() {
    let (bench, mut wall) = chain::<I2c, _>(row::<Lv52511, 4>(0));
    wall.flush().unwrap();
    bench.sim.clear_logs();
    wall.probe().unwrap();
    assert_eq!(
        bench.take_frames(),
        [[0x80, 0], [0x82, 0], [0x84, 0], [0x86, 0]]
    );

    bench.chips[1].power_off();
    bench.chips[3].power_off();
    assert!(matches!(
        wall.probe(),
        Err(Error::NoAcknowledge { address: 0x41, .. })
    ));
    assert_eq!(
        wall.chips().each_ref().map(|chip| chip.is_flushed()),
        [true, false, true, false]
    );
    #[cfg(feature = "async")]
    assert_eq!(embassy_futures::block_on(wall.probe_async()), wall.probe());
}
