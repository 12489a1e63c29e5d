//! Reaching every output through `Leds`, and the calls of a detached driver.

use lv52xx::lv5235v::{self, FadeRate, OutputMode};
use lv52xx::power::Limited;
use lv52xx::rgb::{Color, ColorOrder};
use lv52xx::{Dimmer, Error, Leds, Microamps, Ohms, Refresh, lv5237ja, lv52511mn};
use lv52xx_sim::Protocol;

use crate::rig::*;

#[test]
fn outputs_are_counted_over_all_chips_and_ignore_the_color_order() {
    let (bench, mut chain) =
        chain::<ThreeWireOnSpi, _>((detached::<Lv5237>(0), detached::<Lv5235>(0)));
    chain.set_color_order(ColorOrder::Bgr);
    let mut leds = Limited::new(Dimmer::new(chain), board(), Microamps(u32::MAX));
    for output in 0..27 {
        leds.set_output(output, 1 + output as u8).unwrap();
    }
    assert_eq!((leds.output(26), leds.output(27)), (Some(27), None));
    assert_eq!(leds.led(3), Some([12, 11, 10]));
    for beyond in [27, usize::MAX] {
        assert_eq!(leds.set_output(beyond, 1).unwrap_err().max(), 26);
    }
    leds.flush().unwrap();
    assert_eq!(bench.levels(), Vec::from_iter(1..=27));
}

#[test]
fn each_setter_shows_what_it_sets_whatever_the_output_did() {
    type Driver = lv5235v::Lv5235v<I2c>;
    const G2: lv5235v::Channel = lv5235v::Channel::G2;
    let overrides: [fn(&mut Driver); 4] = [
        |leds| leds.set_full_on(G2, true),
        |leds| leds.set_enabled(G2, false),
        |leds| leds.set_output_mode(G2, OutputMode::Forced),
        |leds| leds.fade_out(G2),
    ];
    let setters: [fn(&mut Driver); 3] = [
        |leds| leds.set_led(1, [0, 77, 0]).unwrap(),
        |leds| leds.set_output(4, 77).unwrap(),
        |leds| leds.fill([0, 77, 0]),
    ];
    for (earlier, set) in overrides
        .into_iter()
        .flat_map(|it| setters.map(|set| (it, set)))
    {
        let (bench, mut leds) = single::<Lv5235, I2c>();
        leds.set_fade_in_rate(FadeRate::Ms32);
        earlier(&mut leds);
        leds.flush().unwrap();
        bench.sim.clear_logs();
        set(&mut leds);
        leds.flush().unwrap();
        assert_eq!(bench.steps(4), [77]);
    }
}

#[test]
fn fill_ends_full_on_on_every_chip() {
    fn check<M: Kind>() {
        let (bench, mut leds) = single::<M, ThreeWireOnSpi>();
        M::CHANNELS
            .iter()
            .for_each(|&channel| leds.set_full_on(channel, true));
        leds.fill([1, 2, 3]);
        leds.flush().unwrap();
        assert_eq!(bench.levels(), [1, 2, 3].repeat(M::LEDS.len()));
    }
    on_every_chip!(check);
}

#[test]
fn a_chain_sets_all_its_currents_or_none() {
    let (_bench, mut chain) =
        chain::<ThreeWireOnSpi, _>((detached::<Lv52511>(0), detached::<Lv5239>(1)));
    chain.assume_flushed();
    // Only the LV5239TA cannot go as low as 3 mA.
    let error = chain.set_currents([12_000, 12_000, 3000].map(Microamps), Ohms(30_000));
    assert_eq!(error.unwrap_err().min(), 6400);
    assert!(chain.is_flushed());

    chain
        .set_currents([7250, 14_500, 21_750].map(Microamps), Ohms(30_000))
        .unwrap();
    let (first, second) = chain.chips();
    assert_eq!(
        Color::ALL.map(|color| first.current_code(color).get()),
        [9, 19, 29]
    );
    assert_eq!(
        Color::ALL.map(|color| second.current_code(color).get()),
        [0, 2, 4]
    );
}

#[test]
fn channels_and_leds_come_from_numbers() {
    assert_eq!(lv52511mn::Channel::try_from(23), Ok(lv52511mn::Channel::B8));
    assert_eq!(lv5237ja::Led::try_from(1), Ok(lv5237ja::Led::L2));
    assert_eq!(
        lv5237ja::Channel::try_from(9).unwrap_err().to_string(),
        "the channel index cannot be 9: it must be 0 to 8"
    );
    assert_eq!(lv5235v::Led::try_from(6).unwrap_err().max(), 5);
}

#[test]
fn a_detached_driver_probes_and_refreshes_on_a_borrowed_bus() {
    let bench = Bench::new(Protocol::I2c, [part::<Lv52511>(0)]);
    let (mut bus, mut leds) = (I2c::on(&bench), detached::<Lv52511>(0));
    let mut refresh = Refresh::new_const::<32>();
    leds.set_duty(lv52511mn::Channel::R1, 5);
    leds.flush_on(&mut bus).unwrap();
    leds.probe_on(&mut bus).unwrap();
    bench.chips[0].power_cycle();
    leds.refresh_on(&mut bus, &mut refresh).unwrap();
    assert_eq!(bench.levels()[0], 5);

    bench.chips[0].power_off();
    assert!(matches!(
        leds.probe_on(&mut bus),
        Err(Error::NoAcknowledge { .. })
    ));
    #[cfg(feature = "async")]
    embassy_futures::block_on(async {
        leds.probe_on_async(&mut bus).await.unwrap_err();
        bench.chips[0].power_cycle();
        leds.refresh_on_async(&mut bus, &mut refresh).await.unwrap();
        assert_eq!(bench.levels()[0], 5);
    });
}

#[test]
fn assume_flushed_skips_the_first_full_write() {
    let (bench, mut leds) = single::<Lv52511, I2c>();
    leds.set_top_current();
    leds.set_duty(lv52511mn::Channel::R1, 5);
    leds.assume_flushed();
    assert!(leds.is_flushed());
    leds.set_duty(lv52511mn::Channel::G1, 7);
    leds.flush().unwrap();
    assert_eq!(bench.take_frames(), [[0x82, 0x07, 7]]);

    // A wrapper assumes the dimmed picture.
    let mut leds = Dimmer::new(leds);
    leds.set_brightness(16);
    leds.invalidate();
    leds.assume_flushed();
    leds.flush().unwrap();
    assert!(bench.take_frames().is_empty() && !leds.undimmed().is_flushed());
}
