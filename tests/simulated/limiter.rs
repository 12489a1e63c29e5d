//! The limit on the supply current.

use fastrand::Rng;
use lv52xx::bus::protocol::Speaks;
use lv52xx::lv52511mn::{Channel, Color, CurrentCode, Led, Lv52511mn};
use lv52xx::power::Limited;
use lv52xx::{Error, Leds, Microamps, Refresh, lv5235v};
use lv52xx_sim::Fault;

use crate::rig::*;

/// An LV52511MN whose lit outputs draw 24 mA each.
pub fn limited(budget: u32) -> (Bench, Limited<Lv52511mn<I2c>>) {
    let (bench, mut leds) = single();
    leds.set_top_current();
    (bench, Limited::new(leds, board(), Microamps(budget)))
}

#[test]
fn a_picture_that_just_fits_is_untouched_and_one_that_does_not_is_dimmed() {
    let (bench, mut leds) = limited(12_000 + 24_000);
    leds.unlimited_mut().set_duty(Channel::R1, 128);
    leds.unlimited_mut().set_full_on(Channel::G1, true);
    leds.flush().unwrap();
    assert!(!leds.is_limiting() && leds.unlimited().is_flushed());
    assert_eq!(bench.levels()[..3], [128, 256, 0]);

    leds.set_budget(Microamps(35_999));
    assert_eq!(leds.budget(), Microamps(35_999));
    assert!(!leds.is_flushed());
    leds.flush().unwrap();
    assert!(leds.is_limiting() && leds.is_flushed() && !leds.unlimited().is_flushed());
    assert_eq!(bench.levels()[..3], [127, 255, 0]);
}

#[test]
fn hues_and_the_requested_colors_are_kept() {
    // A quarter of 24 mA × (200 + 100 + 20 + 256 + 64) / 256.
    let (bench, mut leds) = limited(15_000);
    leds.unlimited_mut()
        .set_colors([[200, 100, 20], [3, 64, 0]]);
    leds.unlimited_mut().set_full_on(Channel::R2, true);
    leds.flush().unwrap();
    assert_eq!(bench.levels()[..6], [50, 25, 5, 64, 16, 0]);
    assert_eq!(leds.estimate().supply_current, Microamps(15_000));
    assert_eq!(leds.unlimited().color(Led::L1), [200, 100, 20]);
    assert!(leds.unlimited().is_full_on(Channel::R2));

    // Neither another flush nor a refresh undoes the dimming.
    bench.sim.clear_logs();
    leds.flush().unwrap();
    assert_eq!(bench.sim.writes(), []);
    leds.refresh(&mut Refresh::new_const::<99>()).unwrap();
    assert_eq!(bench.sim.writes().len(), 30);
    assert_eq!(bench.chips[0].history(), []);

    leds.release().flush().unwrap();
    assert_eq!(bench.levels()[..6], [200, 100, 20, 256, 64, 0]);
}

#[test]
fn falls_go_first_only_where_a_mix_could_exceed_the_budget() {
    for (budget, expected) in [
        (24_000, &[&[0x06, 128, 0][..]][..]),
        (23_999, &[&[0x07, 0], &[0x06, 128]]),
    ] {
        let (bench, mut leds) = limited(budget);
        leds.unlimited_mut().set_colors([[0, 128, 0]]);
        leds.flush().unwrap();
        bench.sim.clear_logs();
        leds.unlimited_mut().set_colors([[128, 0, 0]]);
        leds.flush().unwrap();
        let frames = bench.take_frames();
        assert_eq!(
            Vec::from_iter(frames.iter().map(|frame| &frame[1..])),
            expected
        );
    }
}

#[cfg(feature = "async")]
#[test]
fn an_async_flush_sends_the_rises_after_the_falls() {
    let (bench, mut leds) = single::<Lv52511, TwoWireOnSpi>();
    leds.set_top_current();
    let mut leds = Limited::new(leds, board(), Microamps(12_000));
    for color in [[0, 128, 0], [128, 0, 0]] {
        leds.unlimited_mut().set_colors([color]);
        embassy_futures::block_on(leds.flush_async()).unwrap();
        assert_eq!(bench.levels()[..3], color.map(u16::from));
    }
    bench.assert_never_over(12_000);
}

const BUDGET: u32 = 60_000;

/// Random pictures on three chips. `vary` may change more before each flush.
fn animate<M: Kind + Speaks<B::Protocol>, B: Wired>(
    vary: impl Fn(&Bench, &mut lv52xx::rgb::Driver<M>, &mut Rng),
) {
    let mut rng = Rng::with_seed(13);
    let (bench, mut wall) = chain::<B, _>(row::<M, 3>(0));
    wall.each()
        .into_iter()
        .for_each(|chip| chip.set_top_current());
    let mut wall = Limited::new(wall, board(), Microamps(BUDGET));
    for _ in 0..40 {
        for chip in wall.unlimited_mut().chips_mut() {
            chip.all_off();
            for _ in 0..rng.u8(..4) {
                let channel = pick(&mut rng, M::CHANNELS);
                chip.set_duty(channel, rng.u8(..));
                chip.set_full_on(channel, rng.u8(..3) == 0);
            }
            vary(&bench, chip, &mut rng);
        }
        if wall.flush().is_ok() && wall.is_limiting() {
            // Each of nine outputs is rounded down by less than a 256th of 34 mA.
            assert!(bench.supply_current_ua() > f64::from(BUDGET - 9 * 133));
        }
        bench.sim.cancel_faults();
        bench.assert_never_over(BUDGET);
        bench.sim.clear_logs();
    }
}

#[test]
fn the_budget_holds_at_every_latch() {
    fn check<M: Kind + Speaks<B::Protocol>, B: Wired>() {
        animate::<M, B>(|_, _, _| ());
    }
    on_every_bus!(check);
}

#[test]
fn the_budget_holds_at_every_latch_while_currents_change() {
    fn check<M: Kind>() {
        animate::<M, ThreeWireOnSpi>(|_, chip, rng| {
            let code = rng.u8(..=M::TOP_CODE).try_into().unwrap();
            chip.set_current_code(pick(rng, &Color::ALL), code);
        });
    }
    on_every_chip!(check);
}

#[test]
fn the_budget_holds_at_every_latch_when_flushes_fail() {
    fn check<M: Kind + Speaks<B::Protocol>, B: Wired>() {
        animate::<M, B>(|bench, _, rng| bench.sim.fail_call(rng.u64(..60), Fault::BEFORE));
    }
    on_every_bus!(check);
}

#[test]
fn a_current_falls_before_an_earlier_one_rises() {
    let (bench, mut leds) = limited(18_000);
    let half = CurrentCode::new(15).unwrap();
    leds.unlimited_mut().set_colors([[128, 128, 0]]);
    for (red, green) in [(half, CurrentCode::MAX), (CurrentCode::MAX, half)] {
        leds.unlimited_mut().set_current_code(Color::Red, red);
        leds.unlimited_mut().set_current_code(Color::Green, green);
        leds.flush().unwrap();
        assert_eq!(bench.supply_current_ua(), 18_000.0);
        bench.assert_never_over(18_000);
    }
}

#[test]
fn what_earlier_firmware_left_lit_goes_dark_before_the_first_picture() {
    let (bench, mut leds) = limited(12_000);
    bench.chips[0].preload(|register| match register {
        0x00..0x03 => 0x1F,
        0x1D => 128,
        _ => 0,
    });
    leds.unlimited_mut().set_duty(Channel::R1, 128);
    leds.flush().unwrap();
    assert_eq!(bench.supply_current_ua(), 12_000.0);
    bench.assert_never_over(12_000);
}

#[test]
fn a_missing_chip_does_not_freeze_the_others() {
    let (bench, wall) = chain::<I2c, _>(row::<Lv52511, 2>(0));
    let mut wall = Limited::new(wall, [board(); 2], Microamps(375));
    wall.flush().unwrap();
    bench.chips[0].power_off();
    for (led, level) in [(0, 0), (8, 128), (9, 0), (8, 128)] {
        wall.unlimited_mut().all_off();
        wall.unlimited_mut().set_color(led, [128, 0, 0]).unwrap();
        assert!(matches!(
            wall.flush(),
            Err(Error::NoAcknowledge { address: 0x40, .. })
        ));
        assert_eq!(bench.chips[1].duties()[0], level);
    }
}

#[test]
fn an_lv5235v_output_counts_while_it_may_be_fading_out_but_not_once_it_is_plainly_off() {
    use lv5235v::Channel::{B1, G1, R1, R2};

    let (bench, mut leds) = single::<Lv5235, I2c>();
    leds.set_colors([[200; 3]; 1]);
    leds.set_duty(R2, 200);
    leds.set_enabled(B1, false);
    leds.set_output_mode(R2, lv5235v::OutputMode::Forced);
    leds.set_fade_out_rate(lv5235v::FadeRate::Ms32);
    // One output at 960 µA, at duty 200.
    let board = lv52xx::power::Board::new(lv52xx::Ohms(22_000), lv52xx::Millivolts(0)).unwrap();
    let mut leds = Limited::new(leds, board, Microamps(750));
    leds.flush().unwrap();
    assert_eq!(bench.levels()[..4], [100, 100, 0, 0]);

    leds.unlimited_mut().fade_out(G1);
    leds.flush().unwrap();
    assert_eq!(bench.levels()[..4], [100, 100, 0, 0]);

    bench.sim.advance(core::time::Duration::from_secs(9));
    leds.unlimited_mut().set_duty(G1, 0);
    leds.flush().unwrap();
    assert_eq!(
        bench.levels()[..4],
        [leds.unlimited().duty(R1).into(), 0, 0, 0]
    );
}
