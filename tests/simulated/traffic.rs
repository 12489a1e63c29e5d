//! A flush sends only what differs, in the least wire time.

use core::num::NonZeroU8;

use fastrand::Rng;
use lv52xx::bus::Capped;
use lv52xx::bus::protocol::Speaks;
use lv52xx::rgb::Color;
use lv52xx::{lv5235v, lv52511mn};
use lv52xx_sim::Protocol;

use crate::rig::*;

/// The time of a frame of so many bytes, in hundredths of a clock.
pub fn frame_cost(protocol: Protocol, bytes: usize) -> usize {
    match protocol {
        // With a start and a stop.
        Protocol::I2c => 100 * (9 * bytes + 2),
        // With SDEN's setup, hold and low time, at 200 ns a clock.
        Protocol::ThreeWire => 100 * 8 * bytes + (90 + 200 + 1000) / 2,
        _ => 100 * (10 + 9 * bytes),
    }
}

/// Tries every length of frame at every register.
fn least_cost(protocol: Protocol, before: &[u8], after: &[u8], longest: usize) -> usize {
    let mut from = vec![0; after.len() + 1];
    for start in (0..after.len()).rev() {
        let lengths = 1..=longest.min(after.len() - start);
        let sent = lengths.map(|length| frame_cost(protocol, 2 + length) + from[start + length]);
        let skipped = (before[start] == after[start]).then_some(from[start + 1]);
        from[start] = sent.chain(skipped).min().unwrap();
    }
    from[0]
}

fn assert_least_cost(bench: &Bench, before: &[u8], after: &[u8], longest: usize) {
    let (protocol, frames) = (bench.wires.protocol(), bench.take_frames());
    assert!(frames.iter().all(|frame| frame.len() <= 2 + longest));
    let cost: usize = frames
        .iter()
        .map(|frame| frame_cost(protocol, frame.len()))
        .sum();
    assert_eq!(
        cost,
        least_cost(protocol, before, after, longest),
        "{frames:02X?}"
    );
}

#[test]
fn wire_time_is_the_least_possible_with_and_without_a_cap() {
    fn check<M: Kind + Speaks<B::Protocol>, B: Wired>() {
        let mut rng = Rng::with_seed(4);
        let bench = Bench::new(B::PROTOCOL, [part::<M>(1)]);
        let (mut bus, mut leds) = (B::on(&bench), detached::<M>(1));
        leds.flush_on(&mut bus).unwrap();
        bench.sim.clear_logs();
        for round in 0..120 {
            let (before, density) = (leds.registers(), rng.u8(1..=8));
            for &channel in M::CHANNELS.iter().filter(|_| rng.u8(..8) < density) {
                leds.set_duty(channel, leds.duty(channel).wrapping_add(1));
            }
            let code = rng.u8(..=M::TOP_CODE).try_into().unwrap();
            leds.set_current_code(pick(&mut rng, &Color::ALL), code);

            let cap = NonZeroU8::new([0, 0, 0, 1, 2, 3, 4, 5, 6, 8, 12, 255][round % 12]);
            match cap {
                Some(cap) => leds.flush_on(&mut Capped::new(&mut bus, cap)).unwrap(),
                None => leds.flush_on(&mut bus).unwrap(),
            }
            assert!(bench.matches(&mut leds));
            let longest = cap.unwrap_or(NonZeroU8::MAX).get().into();
            assert_least_cost(&bench, &before, &leds.registers(), longest);
        }
    }
    on_every_bus!(check);
}

#[test]
fn ending_full_on_costs_no_extra_frame_if_it_reveals_no_new_duty() {
    use lv52511mn::Channel::{B1, R1};

    let (bench, mut leds) = flushed::<Lv52511, I2c>();
    leds.set_full_on(B1, true);
    leds.flush().unwrap();
    bench.sim.clear_logs();
    let before = leds.registers();
    leds.set_full_on(B1, false);
    leds.set_duty(R1, 1);
    leds.flush().unwrap();
    assert_least_cost(&bench, &before, &leds.registers(), usize::from(u8::MAX));
}

#[test]
fn spi_padding_adds_under_one_percent_to_a_wall() {
    let (bench, mut wall) = chain::<TwoWireOnSpi, _>(row::<Lv52511, 56>(0));
    wall.flush().unwrap();
    for (leds_a_chip, bits_a_chip) in [(8, 10 + 9 * 26), (1, 10 + 9 * 5)] {
        bench.sim.clear_logs();
        for chip in wall.chips_mut() {
            chip.set_colors(vec![[leds_a_chip as u8; 3]; leds_a_chip]);
        }
        wall.flush().unwrap();
        let (needed, clocks) = (56 * bits_a_chip, bench.wires.clocks());
        assert!(
            (needed..needed * 101 / 100).contains(&clocks),
            "{clocks} for {needed}"
        );
    }
}

/// Checks that a flush after `set` makes no HAL call at all.
fn assert_silent<M: Kind + Speaks<B::Protocol>, B: Wired>(
    bench: &Bench,
    leds: &mut lv52xx::rgb::Driver<M, B>,
    set: impl Fn(&mut lv52xx::rgb::Driver<M, B>),
) {
    leds.flush().unwrap();
    let calls = bench.sim.hal_calls();
    set(leds);
    assert!(leds.is_flushed());
    leds.flush().unwrap();
    assert_eq!(bench.sim.hal_calls(), calls);
}

#[test]
fn no_change_and_a_change_undone_send_nothing() {
    fn check<M: Kind + Speaks<B::Protocol>, B: Wired>() {
        let (bench, mut leds) = single::<M, B>();
        let channel = M::CHANNELS[5];
        assert_silent(&bench, &mut leds, |_| ());
        assert_silent(&bench, &mut leds, |leds| {
            leds.set_colors([[1, 2, 3]; 8]);
            leds.set_full_on(channel, true);
            leds.all_off();
        });
        for full_on in [false, true, false] {
            leds.set_full_on(channel, full_on);
            assert_silent(&bench, &mut leds, |leds| {
                leds.set_full_on(channel, !full_on);
                leds.set_full_on(channel, full_on);
            });
        }
    }
    on_every_bus!(check);
}

#[test]
fn a_group_undone_sends_nothing() {
    use lv52511mn::Group;

    let (bench, mut leds) = single::<Lv52511, I2c>();
    assert_silent(&bench, &mut leds, |leds| leds.set_group_duty(Group::Red, 0));
    assert_silent(&bench, &mut leds, |leds| {
        leds.set_group_duty(Group::Red, 9);
        leds.set_group_duty(Group::Leds1And2, 8);
        leds.all_off();
    });
}

#[test]
fn a_fade_undone_or_repeated_sends_nothing() {
    use lv5235v::Channel::G3;

    let (bench, mut leds) = single::<Lv5235, I2c>();
    leds.fade_in(G3, 50);
    assert_silent(&bench, &mut leds, |leds| leds.fade_in(G3, 50));
    assert_silent(&bench, &mut leds, |leds| {
        leds.fade_out(G3);
        leds.fade_in(G3, 50);
    });
    assert_silent(&bench, &mut leds, |leds| {
        leds.set_full_on(G3, true);
        leds.set_full_on(G3, false);
    });
    leds.fade_out(G3);
    assert_silent(&bench, &mut leds, |leds| {
        leds.fade_in(G3, 50);
        leds.fade_out(G3);
    });
}

#[test]
fn a_cap_of_one_drives_a_chip_that_does_not_auto_increment() {
    let bench = Bench::new(Protocol::I2c, [part::<Lv5235>(1).without_auto_increment()]);
    let mut leds = detached::<Lv5235>(1);
    leds.scramble(&mut Rng::with_seed(5));
    leds.flush_on(&mut Capped::new(I2c::on(&bench), NonZeroU8::MIN))
        .unwrap();
    assert!(bench.matches(&mut leds));
}
