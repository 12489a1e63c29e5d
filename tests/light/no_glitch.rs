//! No flush shows an output brighter than it both was and will be. `programs` tests the kind.

use lv52xx::lv5235v::{self, OutputMode};
use lv52xx::lv52511mn::{Channel, Color, CurrentCode, Group, Lv52511mn};
use lv52xx::{Leds, Refresh};
use lv52xx_sim::{Fault, Part, Protocol};

use crate::meter::*;
use crate::rig::*;

#[test]
fn a_current_rises_after_the_duty_that_falls() {
    let bench = Bench::new(
        Protocol::I2c,
        [Part::new(Lv52511::SIMULATED, 0).resistor_ohms(27_000)],
    );
    let (mut bus, mut leds) = (I2c::on(&bench), detached::<Lv52511>(0));
    leds.set_duty(Channel::R1, 255);
    leds.flush_on(&mut bus).unwrap();
    bench.sim.clear_logs();

    leds.set_current_code(Color::Red, CurrentCode::MAX);
    leds.set_duty(Channel::R1, 8);
    leds.flush_on(&mut bus).unwrap();
    assert!((800.0..810.0).contains(&peaks(&bench)[0]));
    assert_eq!(bench.take_frames(), [[0x80, 0x06, 8], [0x80, 0x00, 0x1F]]);
}

/// Every pair of a current and a level, to every other, also with a failure and a third in between.
#[test]
fn every_change_of_current_and_level() {
    fn check<M: Kind>() {
        let states = [0, 3, M::TOP_CODE]
            .map(|code| [(code, 8), (code, 255), (code, 256)])
            .concat();
        let (bench, mut leds) = flushed::<M, ThreeWireOnSpi>();
        let mut go_to = |(code, level): (u8, u16), failing_call: Option<u64>| {
            leds.set_current_code(Color::Green, code.try_into().unwrap());
            leds.set_full_on(M::CHANNELS[1], level == 256);
            leds.set_duty(M::CHANNELS[1], level.try_into().unwrap_or(100));
            match failing_call {
                Some(call) => {
                    bench.sim.fail_call(call, Fault::BEFORE);
                    let _ = leds.flush();
                    bench.sim.cancel_faults();
                }
                None => drop(without_glitch(&bench, || leds.flush().unwrap())),
            }
        };
        for (turn, (&from, &to)) in states
            .iter()
            .flat_map(|a| states.iter().map(move |b| (a, b)))
            .enumerate()
        {
            go_to(from, None);
            go_to(to, None);
            for (place, &failed) in states.iter().enumerate() {
                go_to(from, None);
                go_to(failed, Some((turn + place) as u64 % 3 * 4));
                go_to(to, None);
            }
        }
    }
    on_every_chip!(check);
}

#[test]
fn address_order_stays_where_it_is_safe() {
    let (bench, mut leds) = flushed::<Lv52511, I2c>();
    leds.set_current_code(Color::Blue, CurrentCode::MAX);
    leds.set_duty(Channel::B1, 9);
    leds.flush().unwrap();
    leds.set_current_code(Color::Blue, CurrentCode::MIN);
    leds.set_duty(Channel::B1, 99);
    leds.flush().unwrap();
    let frames = [
        [0x82, 0x02, 0x1F],
        [0x82, 0x08, 9],
        [0x82, 0x02, 0],
        [0x82, 0x08, 99],
    ];
    assert_eq!(bench.take_frames(), frames);
}

#[test]
fn an_lv5235v_output_that_leaves_forced_mode_stays_dark() {
    let (bench, mut leds) = flushed::<Lv5235, I2c>();
    leds.set_output_mode(lv5235v::Channel::R1, OutputMode::Forced);
    leds.flush().unwrap();
    leds.set_forced_on(lv5235v::Channel::R1, true);
    leds.set_output_mode(lv5235v::Channel::R1, OutputMode::Pwm);
    leds.flush().unwrap();
    assert_eq!(bench.chips[0].history(), []);
}

/// Enabled or not, forced or not, the forced-on bit, and one of three duties.
fn lv5235v_states() -> impl Iterator<Item = (u8, u8)> + Clone {
    (0..8).flat_map(|bits| [0, 10, 200].map(|duty| (bits, duty)))
}

fn set_lv5235v<B>(leds: &mut lv5235v::Lv5235v<B>, (bits, duty): (u8, u8)) {
    let channel = lv5235v::Channel::G4;
    leds.set_enabled(channel, bits & 1 != 0);
    leds.set_output_mode(
        channel,
        [OutputMode::Pwm, OutputMode::Forced][usize::from(bits >> 1 & 1)],
    );
    leds.set_forced_on(channel, bits & 4 != 0);
    leds.set_duty(channel, duty);
}

#[test]
fn every_change_of_an_lv5235v_output_leaves_its_neighbours_alone() {
    let (bench, mut leds) = single::<Lv5235, I2c>();
    leds.set_colors([[3; 3]; 6]);
    for (from, to) in lv5235v_states().flat_map(|a| lv5235v_states().map(move |b| (a, b))) {
        set_lv5235v(&mut leds, from);
        leds.flush().unwrap();
        set_lv5235v(&mut leds, to);
        without_glitch(&bench, || leds.flush().unwrap());
        let history = bench.chips[0].history();
        assert!(
            history.iter().all(|change| change.index == 10),
            "{from:?} to {to:?}"
        );
    }
}

#[test]
fn a_new_lv5235v_driver_assumes_nothing_of_an_output() {
    let bench = Bench::new(Protocol::I2c, [part::<Lv5235>(0)]);
    let mut bus = I2c::on(&bench);
    for (from, to) in lv5235v_states().flat_map(|a| lv5235v_states().map(move |b| (a, b))) {
        let [mut before_reboot, mut after] = [0, 0].map(detached::<Lv5235>);
        set_lv5235v(&mut before_reboot, from);
        before_reboot.flush_on(&mut bus).unwrap();
        set_lv5235v(&mut after, to);
        without_glitch(&bench, || after.flush_on(&mut bus).unwrap());
    }
}

#[test]
fn a_group_does_not_brighten_ahead_of_a_current_that_falls() {
    let (bench, mut leds) = single::<Lv52511, I2c>();
    leds.set_top_current();
    leds.set_group_duty(Group::Red, 8);
    leds.flush().unwrap();
    leds.set_current_code(Color::Red, CurrentCode::MIN);
    leds.set_group_duty(Group::Red, 255);
    without_glitch(&bench, || leds.flush().unwrap());
}

/// A chip that shows R1 at duty 8 and the top current, as earlier firmware left it.
fn left_by_earlier_firmware(bench: &Bench) {
    bench.chips[0].preload(|register| match register {
        0x00 => 0x1F,
        0x06 => 8,
        _ => 0,
    });
}

#[test]
fn an_unknown_chip_gets_its_current_before_its_duties() {
    let forget: [fn(&Bench, &mut Lv52511mn<I2c>); 3] = [
        |_, _| (),
        |bench, leds| {
            bench.sim.fail_call(0, Fault::BEFORE);
            leds.flush().unwrap_err();
        },
        |_, leds| {
            leds.flush().unwrap();
            leds.invalidate();
        },
    ];
    for (forget, by_group) in forget.into_iter().flat_map(|it| [(it, false), (it, true)]) {
        let (bench, mut leds) = single();
        forget(&bench, &mut leds);
        left_by_earlier_firmware(&bench);
        leds.set_current_code(Color::Red, CurrentCode::new(1).unwrap());
        if by_group {
            leds.set_group_duty(Group::Leds1And2, 255);
        } else {
            leds.set_duty(Channel::R1, 255);
        }
        without_glitch(&bench, || leds.flush().unwrap());
        assert_eq!(bench.take_frames().len(), 1);
    }
}

#[test]
fn a_chip_that_was_missing_at_first_still_gets_one_frame() {
    let (bench, mut leds) = single::<Lv52511, I2c>();
    bench.chips[0].power_off();
    leds.probe().unwrap_err();
    bench.chips[0].power_cycle();
    bench.sim.clear_logs();
    leds.set_top_current();
    leds.flush().unwrap();
    assert_eq!(bench.take_frames().len(), 1);
}

#[test]
fn disabling_an_lv5235v_output_after_an_error_does_not_blink_its_neighbour() {
    let (bench, mut leds) = single::<Lv5235, I2c>();
    leds.set_colors([[100, 100, 0]]);
    leds.flush().unwrap();
    leds.set_duty(lv5235v::Channel::R1, 200);
    bench.sim.fail_call(
        0,
        Fault::BEFORE.i2c_kind(embedded_hal::i2c::ErrorKind::Other),
    );
    leds.flush().unwrap_err();
    leds.set_enabled(lv5235v::Channel::R1, false);
    without_glitch(&bench, || leds.flush().unwrap());
    assert_eq!((bench.steps(0), bench.steps(1)), (vec![0], vec![]));
}

#[cfg(feature = "async")]
#[test]
fn a_drop_on_a_bus_that_was_made_anew_is_noticed() {
    let bench = Bench::new(Protocol::I2c, [part::<Lv52511>(0)]);
    let mut leds = detached::<Lv52511>(0);
    for duty in [1, 2] {
        let mut bus = I2c::on(&bench);
        leds.flush_on(&mut bus).unwrap();
        leds.set_duty(Channel::R1, duty);
        assert!(poll_then_drop(leds.flush_on_async(&mut bus), 2).is_none());
        leds.flush_on(&mut bus).unwrap();
        assert_eq!(bench.take_frames().last().unwrap().len(), 2 + 30);
    }
}

#[test]
fn a_duty_that_falls_beside_another_colors_rising_current_needs_no_other_order() {
    let (bench, mut leds) = single::<Lv52511, I2c>();
    leds.set_duty(Channel::R1, 200);
    leds.flush().unwrap();
    bench.sim.clear_logs();
    leds.set_duty(Channel::R1, 9);
    leds.set_current_code(Color::Green, CurrentCode::MAX);
    leds.flush().unwrap();
    assert_eq!(bench.take_frames(), [[0x82, 0x01, 0x1F], [0x82, 0x06, 9]]);
}

#[test]
fn an_lv5235v_keeps_its_plain_order_where_it_is_safe() {
    use lv5235v::Channel::{G1, R1};

    let (bench, mut leds) = single::<Lv5235, I2c>();
    leds.set_colors([[200, 200, 0]]);
    leds.flush().unwrap();
    bench.sim.clear_logs();
    for (code, duty) in [(1, 9), (2, 10)] {
        leds.set_current_code(Color::Red, CurrentCode::new(code).unwrap());
        leds.set_duty(R1, duty);
        leds.flush().unwrap();
    }
    leds.set_enabled(G1, false);
    leds.flush().unwrap();
    let frames = [[0x15, 9], [0x02, 1], [0x02, 2], [0x15, 10], [0x05, 0x75]];
    let expected = frames.map(|[register, value]| [0x82, register, value]);
    assert_eq!(bench.take_frames(), expected);
}

#[test]
fn ending_full_on_is_not_reordered_for_another_leds_duty() {
    let (bench, mut leds) = single::<Lv52511, I2c>();
    leds.set_full_on(Channel::R2, true);
    leds.flush().unwrap();
    bench.sim.clear_logs();
    leds.set_full_on(Channel::R2, false);
    leds.set_duty(Channel::R1, 9);
    leds.flush().unwrap();
    assert_eq!(bench.take_frames(), [[0x82, 0x03, 0, 0, 0, 9]]);
}

fn refresh_a_round(leds: &mut impl Leds<Bus: lv52xx::bus::BlockingBus>, bytes: u16) {
    let mut refresh = Refresh::new(bytes).unwrap();
    for _ in 0..leds.refresh_calls(&refresh) {
        leds.refresh(&mut refresh).unwrap();
    }
}

#[test]
fn a_current_that_is_set_before_a_refresh_completes_the_first_flush_rises_last() {
    let bench = Bench::new(Protocol::I2c, [part::<Lv52511>(0).resistor_ohms(27_000)]);
    let mut leds = detached::<Lv52511>(0).attach(I2c::on(&bench));
    leds.set_duty(Channel::R1, 255);
    bench.sim.fail_call(0, Fault::BEFORE);
    leds.flush().unwrap_err();
    leds.set_current_code(Color::Red, CurrentCode::MAX);
    leds.set_duty(Channel::R1, 8);
    refresh_a_round(&mut leds, 64);
    assert_eq!(bench.levels()[0], 255);
    leds.flush().unwrap();
    let peak = peaks(&bench)[0];
    assert!((805.0..806.0).contains(&peak), "{peak} µA");
}

/// Whichever call makes the chip whole, the settings that were waiting meet a chip that is known.
#[test]
fn settings_that_wait_while_a_refresh_completes_a_flush_get_the_safe_order() {
    fn check<M: Kind>() {
        let states = [(0, 255), (M::TOP_CODE, 8), (0, 256), (3, 100)];
        let pairs = states.iter().flat_map(|a| states.map(|b| (*a, b)));
        let faults = [Fault::BEFORE, Fault::after_bytes(4), Fault::AFTER];
        for ((from, to), fault) in pairs.flat_map(|pair| faults.map(|fault| (pair, fault))) {
            for (is_first_flush, bytes) in [(true, 3), (true, 99), (false, 5)] {
                let (bench, mut leds) = single::<M, ThreeWireOnSpi>();
                let set = |leds: &mut lv52xx::rgb::Driver<M, _>, (code, level): (u8, u16)| {
                    leds.set_current_code(Color::Red, code.try_into().unwrap());
                    leds.set_duty(M::CHANNELS[0], level.try_into().unwrap_or(1));
                    leds.set_full_on(M::CHANNELS[0], level == 256);
                };
                if !is_first_flush {
                    leds.flush().unwrap();
                }
                set(&mut leds, from);
                bench.sim.fail_call(1, fault);
                leds.flush().unwrap_err();
                set(&mut leds, to);
                refresh_a_round(&mut leds, bytes);
                without_glitch(&bench, || leds.flush().unwrap());
                assert!(bench.matches(&mut leds));
            }
        }
    }
    on_every_chip!(check);
}

#[test]
fn an_lv5235v_that_a_refresh_left_disabled_is_not_enabled_early_after_an_error() {
    let (bench, mut leds) = single::<Lv5235, I2c>();
    leds.set_top_current();
    leds.set_duty(lv5235v::Channel::R1, 200);
    refresh_a_round(&mut leds, 99);
    // The currents and the duty arrive, and the enables do not.
    bench.sim.fail_call(1, Fault::AFTER);
    leds.flush().unwrap_err();
    leds.set_duty(lv5235v::Channel::R1, 1);
    leds.fade_in(lv5235v::Channel::G1, 9);
    without_glitch(&bench, || leds.flush().unwrap());
}
