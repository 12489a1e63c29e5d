//! The smart-leds traits.

use lv52xx::Microamps;
use lv52xx::power::Limited;
use smart_leds::{RGB8, SmartLedsWrite, brightness, gamma};

use crate::rig::*;

const COLOR: RGB8 = RGB8::new(10, 20, 30);

#[test]
fn a_write_flushes_and_a_short_one_leaves_the_rest() {
    fn check<M: Kind>() {
        let (bench, mut leds) = single::<M, ThreeWireOnSpi>();
        leds.write(core::iter::repeat(COLOR)).unwrap();
        leds.write([(1, 2, 3)]).unwrap();
        let rest = [10, 20, 30].repeat(M::LEDS.len() - 1);
        assert_eq!(bench.levels(), [vec![1, 2, 3], rest].concat());
    }
    on_every_chip!(check);
}

#[test]
fn a_chain_takes_one_color_an_led_and_none_after_the_end() {
    let (bench, mut wall) = chain::<TwoWireOnSpi, _>((row::<Lv5237, 2>(0), detached::<Lv5239>(0)));
    let mut endless = (0..).map(|n| RGB8::new(n, 0, 0));
    wall.write(&mut endless).unwrap();
    assert_eq!(endless.next(), Some(RGB8::new(14, 0, 0)));

    let mut resumes_after_none = [Some(COLOR), None, Some(COLOR)].into_iter();
    wall.write(core::iter::from_fn(|| resumes_after_none.next()?))
        .unwrap();
    let rest = (1..14).flat_map(|red| [red, 0, 0]);
    assert_eq!(
        bench.levels(),
        Vec::from_iter([10, 20, 30].into_iter().chain(rest))
    );
}

#[test]
fn the_gamma_and_brightness_adaptors_work() {
    let (bench, mut leds) = single::<Lv5237, TwoWireOnSpi>();
    let colors = [RGB8::new(255, 128, 0)];
    leds.write(gamma(colors.into_iter())).unwrap();
    assert_eq!(bench.levels()[..3], [255, 37, 0]);
    leds.write(brightness(gamma(colors.into_iter()), 127))
        .unwrap();
    assert_eq!(bench.levels()[..3], [127, 18, 0]);
}

#[test]
fn each_color_order_puts_the_light_that_it_names_on_each_pin() {
    for order in COLOR_ORDERS {
        let (bench, mut wall) = chain::<TwoWireOnSpi, _>(row::<Lv5237, 2>(0));
        wall.chips_mut()[1].set_color_order(order);
        wall.write([RGB8::new(b'r', b'g', b'b'); 6]).unwrap();
        let shown: String = bench
            .levels()
            .iter()
            .map(|&level| level as u8 as char)
            .collect();
        assert_eq!(
            shown,
            "rgb".repeat(3) + &format!("{order:?}").to_lowercase().repeat(3)
        );
    }
}

#[test]
fn a_write_keeps_a_power_limit() {
    let (bench, leds) = single::<Lv52511, I2c>();
    // Half of 24 outputs at 750 µA and duty 128.
    let mut leds = Limited::new(leds, board(), Microamps(4500));
    leds.write([RGB8::new(128, 128, 128); 8]).unwrap();
    assert_eq!(bench.levels(), [64; 24]);
}

#[cfg(feature = "async")]
#[test]
fn the_async_twin_writes_drivers_chains_and_limits() {
    fn shown(
        bench: Bench,
        mut leds: impl smart_leds::SmartLedsWriteAsync<Color = RGB8>,
    ) -> Vec<u16> {
        assert!(embassy_futures::block_on(leds.write(core::iter::repeat(COLOR))).is_ok());
        bench.levels()
    }
    let (bench, leds) = single::<Lv5235, I2c>();
    assert_eq!(shown(bench, leds), [10, 20, 30].repeat(6));
    let (bench, wall) = chain::<TwoWireOnSpi, _>(row::<Lv5237, 2>(0));
    assert_eq!(shown(bench, wall), [10, 20, 30].repeat(6));
    let (bench, leds) = single::<Lv52511, I2c>();
    assert_eq!(
        shown(bench, Limited::new(leds, board(), Microamps(0))),
        [0; 24]
    );
}
