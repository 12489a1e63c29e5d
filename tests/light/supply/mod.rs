//! Several buses on one supply. `programs` tests the kind.

mod failures;
mod mixed;
mod wake;

use lv52xx::lv52511mn::Lv52511mn;
use lv52xx::power::{Limited, Supply};
use lv52xx::{Chain, Dimmer, Leds, Microamps};
use lv52xx_sim::{Chip, Sim};

use crate::lamp::*;
use crate::meter::*;
use crate::rig::*;

type Sign<B, const N: usize> = Limited<Dimmer<Chain<B, [Lv52511mn; N]>>>;

const FAR_OFF: Microamps = Microamps(100_000_000);
/// A white chip draws 462 mA.
const BUDGET: u32 = 500_000;

fn bench<B: Wired>(sim: &Sim, chips: u8) -> Bench {
    Bench::on(sim, B::PROTOCOL, (0..chips).map(lamp_part::<Lv52511>))
}

fn sign<B: Wired, const N: usize>(bench: &Bench) -> Sign<B, N>
where
    Lv52511: lv52xx::bus::protocol::Speaks<B::Protocol>,
{
    let mut chain = Chain::consecutive(B::on(bench));
    chain.set_currents(CURRENTS, OHMS).unwrap();
    Limited::new(Dimmer::new(chain), LAMP_BOARD, FAR_OFF)
}

/// Three I²C buses of two chips each.
fn three_signs() -> (Sim, [Bench; 3], [Sign<I2c, 2>; 3], Supply) {
    let sim = Sim::new();
    let benches = [(); 3].map(|()| bench::<I2c>(&sim, 2));
    let signs = benches.each_ref().map(sign);
    (sim, benches, signs, Supply::new(Microamps(BUDGET)))
}

fn draw(benches: &[Bench]) -> f64 {
    benches.iter().map(Bench::supply_current_ua).sum()
}

/// The highest sum since the logs were cleared.
fn peak(benches: &[Bench]) -> f64 {
    let chips = benches.iter().flat_map(|bench| &bench.chips);
    let changes = Vec::from_iter(chips.flat_map(Chip::history));
    let rise: f64 = changes
        .iter()
        .map(|it| it.to.average_ua - it.from.average_ua)
        .sum();
    peak_draw(draw(benches) - rise, changes)
}

#[track_caller]
fn assert_uses(draw: f64, budget: u32) {
    let budget = f64::from(budget);
    assert!(
        (0.9 * budget..=budget).contains(&draw),
        "{draw} of {budget} µA"
    );
}

/// The first LED of each bus.
#[track_caller]
fn assert_no_seam(benches: &[Bench]) {
    let first = light(&benches[0]);
    assert!(first[0] > 0.0);
    for bench in benches {
        for (shown, expected) in light(bench).into_iter().zip(&first).take(3) {
            assert_near(shown, *expected, 0.02);
        }
    }
}

#[test]
fn a_sign_of_168_chips_shares_4_amperes_with_no_seam() {
    for steady in [false, true] {
        let sim = Sim::new();
        let benches = [(); 3].map(|()| bench::<TwoWireOnSpi>(&sim, 56));
        let mut signs = benches.each_ref().map(sign::<TwoWireOnSpi, 56>);
        signs
            .iter_mut()
            .for_each(|sign| sign.unlimited_mut().set_steady(steady));
        let mut supply = Supply::new(Microamps(4_000_000));
        for lit in [[448, 50, 150], [50, 448, 150]] {
            for (sign, lit) in signs.iter_mut().zip(lit) {
                sign.set_colors(
                    (0..448).map(|led| if led < lit { [255, 200, 160] } else { [0; 3] }),
                );
            }
            sim.clear_logs();
            supply.flush(&mut signs).unwrap();
            assert_uses(draw(&benches), 4_000_000);
            assert_uses(peak(&benches), 4_000_000);
            assert_no_seam(&benches);
        }
    }
}

#[test]
fn a_picture_that_fits_shows_as_it_does_with_no_supply() {
    let (sim, benches, mut signs, mut supply) = three_signs();
    for (sign, brightness) in signs.iter_mut().zip([255, 77, 3]) {
        sign.fill([40, 99, 7]);
        sign.set_brightness(brightness);
    }
    supply.flush(&mut signs).unwrap();
    assert!(benches.iter().all(|bench| bench.supply_current_ua() > 0.0));
    let calls = sim.hal_calls();
    signs
        .iter_mut()
        .for_each(|sign| sign.unlimited_mut().flush().unwrap());
    assert_eq!(sim.hal_calls(), calls);
}

#[test]
fn where_one_bus_has_the_budget_that_binds_all_follow_it() {
    let (_, benches, mut signs, mut supply) = three_signs();
    signs.iter_mut().for_each(|sign| sign.fill([255, 200, 160]));
    signs[1].set_budget(Microamps(100_000));
    supply.flush(&mut signs).unwrap();
    assert_uses(benches[1].supply_current_ua(), 100_000);
    benches[1].assert_never_over(100_000);
    assert_no_seam(&benches);

    supply.set_budget(Microamps(200_000));
    assert_eq!(supply.budget(), Microamps(200_000));
    supply.flush(&mut signs).unwrap();
    assert_uses(draw(&benches), 200_000);
    assert_no_seam(&benches);
    assert_eq!(signs[1].budget(), Microamps(100_000));
}

#[test]
fn buses_and_chips_of_any_type_get_one_scale() {
    let sim = Sim::new();
    let benches = [
        bench::<I2c>(&sim, 2),
        Bench::on(&sim, ThreeWireOnPins::PROTOCOL, [lamp_part::<Lv5235>(0)]),
        Bench::on(
            &sim,
            TwoWireOnSpi::PROTOCOL,
            [lamp_part::<Lv5237>(0), lamp_part::<Lv5239>(1)],
        ),
    ];
    let mut first = sign::<I2c, 2>(&benches[0]);
    let driver = detached::<Lv5235>(0).attach(ThreeWireOnPins::on(&benches[1]));
    let mut second = Limited::new(driver, LAMP_BOARD, FAR_OFF);
    let chips = (detached::<Lv5237>(0), detached::<Lv5239>(1));
    let mut chain = Chain::new(TwoWireOnSpi::on(&benches[2]), chips).unwrap();
    let mut third = Limited::new(Dimmer::new(&mut chain), [LAMP_BOARD; 2], FAR_OFF);
    second.set_currents(CURRENTS, OHMS).unwrap();
    third.set_currents(CURRENTS, OHMS).unwrap();
    first.fill([255; 3]);
    second.fill([255; 3]);
    third.fill([255; 3]);

    let [full, limited] = [FAR_OFF, Microamps(800_000)].map(|budget| {
        Supply::new(budget)
            .flush((&mut first, &mut second, &mut third))
            .unwrap();
        Vec::from_iter(benches.iter().flat_map(light))
    });
    assert_uses(draw(&benches), 800_000);
    for (shown, undimmed) in limited.iter().zip(&full) {
        assert_near(shown / undimmed, limited[0] / full[0], 0.02);
    }
}

/// The first chip of each bus has one LED that stays, and white on its others moves to `bright`.
fn move_white_to(bright: usize, signs: &mut [Sign<I2c, 2>]) {
    for (bus, sign) in signs.iter_mut().enumerate() {
        sign.fill([if bus == bright { 255 } else { 0 }; 3]);
        sign.set_led(0, [255; 3]).unwrap();
    }
}

#[test]
fn light_that_moves_between_buses_makes_no_dip_in_leds_that_stay() {
    for steady in [false, true] {
        let (sim, benches, mut signs, mut supply) = three_signs();
        signs
            .iter_mut()
            .for_each(|sign| sign.unlimited_mut().set_steady(steady));
        move_white_to(0, &mut signs);
        supply.flush(&mut signs).unwrap();
        for bright in [1, 2, 0, 2, 1, 0] {
            sim.clear_logs();
            move_white_to(bright, &mut signs);
            supply.flush(&mut signs).unwrap();
            assert_uses(draw(&benches), BUDGET);
            assert_uses(peak(&benches), BUDGET);
            for bench in &benches {
                assert!(
                    bench.chips[0]
                        .history()
                        .iter()
                        .all(|change| change.index >= 3)
                );
            }
        }
    }
}

#[test]
fn room_for_one_bus_to_brighten_is_not_given_to_two() {
    let (_, benches, mut signs, mut supply) = three_signs();
    for greys in [[0, 0, 70], [60, 60, 0]] {
        signs
            .iter_mut()
            .zip(greys)
            .for_each(|(sign, grey)| sign.fill([grey; 3]));
        supply.flush(&mut signs).unwrap();
    }
    assert_eq!(
        benches.each_ref().map(|bench| bench.levels()[0]),
        [60, 60, 0]
    );
    assert!(peak(&benches) <= f64::from(BUDGET));
}

#[test]
fn a_bus_keeps_its_own_budget_while_light_moves_along_it() {
    let (_, benches, mut signs, mut supply) = three_signs();
    signs[1].set_budget(Microamps(100_000));
    for bright in [1, 0] {
        signs[1].set_colors((0..16).map(|led| [if led / 8 == bright { 255 } else { 0 }; 3]));
        supply.flush(&mut signs).unwrap();
        assert_uses(draw(&benches), 100_000);
    }
    benches[1].assert_never_over(100_000);
}

#[test]
fn the_sum_holds_after_a_reboot_that_moves_the_light() {
    for (from, to) in [(0, 2), (2, 0), (1, 1)] {
        let (sim, benches, mut signs, mut supply) = three_signs();
        move_white_to(from, &mut signs);
        supply.flush(&mut signs).unwrap();
        assert_uses(peak(&benches), BUDGET);

        sim.clear_logs();
        let mut signs = benches.each_ref().map(sign);
        move_white_to(to, &mut signs);
        Supply::new(Microamps(BUDGET)).flush(&mut signs).unwrap();
        assert_uses(draw(&benches), BUDGET);
        assert_uses(peak(&benches), BUDGET);
    }
}

#[test]
fn tuples_arrays_and_slices_send_the_same() {
    type Signs = [Sign<I2c, 1>; 6];
    let frames = |flush: fn(&mut Supply, &mut Signs)| {
        let sim = Sim::new();
        let benches = [(); 6].map(|()| bench::<I2c>(&sim, 1));
        let (mut signs, mut supply) =
            (benches.each_ref().map(sign), Supply::new(Microamps(BUDGET)));
        for greys in [[255, 9, 0, 70, 200, 1], [0, 255, 80, 1, 3, 255]] {
            signs
                .iter_mut()
                .zip(greys)
                .for_each(|(sign, grey)| sign.fill([grey; 3]));
            flush(&mut supply, &mut signs);
        }
        assert_uses(peak(&benches), BUDGET);
        benches
            .each_ref()
            .map(|bench| Vec::from_iter(bench.wires.frames().into_iter().map(|it| it.bytes)))
    };
    let of_array = frames(|supply, signs| supply.flush(signs).unwrap());
    assert_eq!(
        of_array,
        frames(|supply, signs| supply.flush(&mut signs[..]).unwrap())
    );
    assert_eq!(
        of_array,
        frames(|supply, signs| supply.flush(signs.each_mut()).unwrap())
    );
    assert_eq!(
        of_array,
        frames(|supply, [a, b, c, d, e, f]| supply.flush((a, b, c, d, e, f)).unwrap())
    );
    assert_eq!(
        frames(|supply, signs| supply.flush(&mut signs[..2]).unwrap()),
        frames(|supply, [a, b, ..]| supply.flush((a, b)).unwrap())
    );
    let none: &mut [Sign<I2c, 1>] = &mut [];
    Supply::new(Microamps(0)).flush(none).unwrap();
}

#[cfg(feature = "async")]
#[test]
fn async_runs_the_buses_side_by_side_and_shows_the_same() {
    // A picture that fits, and then others that are too bright.
    let pictures = [
        [10, 20, 30],
        [255, 200, 100],
        [100, 255, 200],
        [200, 100, 255],
    ];
    let (sim, benches, mut signs, mut supply) = three_signs();
    let (_, twins, mut twin_signs, mut twin_supply) = three_signs();
    for greys in pictures {
        for (index, grey) in greys.into_iter().enumerate() {
            signs[index].fill([grey; 3]);
            twin_signs[index].fill([grey; 3]);
        }
        sim.clear_logs();
        embassy_futures::block_on(supply.flush_async(&mut signs)).unwrap();
        twin_supply.flush(&mut twin_signs).unwrap();
        assert_eq!(benches.each_ref().map(light), twins.each_ref().map(light));
        assert!(peak(&benches) <= f64::from(BUDGET));

        let frames = benches.each_ref().map(|bench| bench.wires.frames());
        let overlap = |a: usize, b: usize| {
            let meets = |it: &lv52xx_sim::Frame| {
                frames[b]
                    .iter()
                    .any(|other| it.start_ns < other.end_ns && other.start_ns < it.end_ns)
            };
            frames[a].iter().any(meets)
        };
        let pairs = [(0, 1), (1, 2), (0, 2)].map(|(a, b)| overlap(a, b));
        assert!(
            pairs.contains(&true) && (greys != pictures[0] || pairs == [true; 3]),
            "{greys:?}"
        );
    }
}
