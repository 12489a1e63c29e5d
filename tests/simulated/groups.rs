//! The LV52511MN's group duties.

use fastrand::Rng;
use lv52xx::bus::protocol::Speaks;
use lv52xx::lv52511mn::{Channel, Group, Lv52511mn};

use crate::rig::*;

/// The frames of a flush, without their address byte.
fn frames_of(set: impl Fn(&mut Lv52511mn<I2c>)) -> Vec<Vec<u8>> {
    let (bench, mut leds) = flushed();
    set(&mut leds);
    leds.flush().unwrap();
    assert!(bench.matches(&mut leds));
    bench
        .take_frames()
        .iter()
        .map(|frame| frame[1..].to_vec())
        .collect()
}

#[test]
fn overlapping_groups_go_out_in_program_order() {
    let red_first = frames_of(|leds| {
        leds.set_group_duty(Group::Red, 1);
        leds.set_group_duty(Group::Leds3And4, 2);
    });
    assert_eq!(red_first, [[0x20, 1], [0x24, 2]]);
    let red_last = frames_of(|leds| {
        leds.set_group_duty(Group::Red, 9);
        leds.set_group_duty(Group::Leds3And4, 2);
        leds.set_group_duty(Group::Red, 3);
    });
    assert_eq!(red_last, [[0x24, 2], [0x20, 3]]);
}

#[test]
fn of_a_group_and_a_single_duty_the_last_wins() {
    let single_first = frames_of(|leds| {
        leds.set_duty(Channel::G5, 7);
        leds.set_group_duty(Group::Green, 1);
    });
    assert_eq!(single_first, [[0x21, 1]]);
    let single_last = frames_of(|leds| {
        leds.set_group_duty(Group::Green, 1);
        leds.set_duty(Channel::G5, 7);
    });
    assert_eq!(single_last, [[0x21, 1], [0x13, 7]]);
}

#[test]
fn a_group_that_would_light_a_dark_channel_for_a_moment_goes_out_as_single_duties() {
    let frames = frames_of(|leds| {
        leds.set_group_duty(Group::Leds1And2, 200);
        leds.set_duty(Channel::B2, 0);
    });
    assert_eq!(frames, [[0x06, 200, 200, 200, 200, 200]]);
}

#[test]
fn neighbouring_groups_share_a_frame() {
    let frames = frames_of(|leds| {
        (1..)
            .zip(&Group::ALL[3..])
            .for_each(|(duty, &group)| leds.set_group_duty(group, duty));
    });
    assert_eq!(frames, [[0x23, 1, 2, 3, 4]]);
}

#[test]
fn a_group_is_used_only_if_asked_for_and_no_longer() {
    assert_eq!(
        frames_of(|leds| leds.set_colors([[4; 3]; 2])),
        [[0x06, 4, 4, 4, 4, 4, 4]]
    );
    let mostly_overwritten = frames_of(|leds| {
        leds.set_group_duty(Group::Leds1And2, 4);
        leds.set_colors([[1, 2, 3], [5, 6, 4]]);
    });
    assert_eq!(mostly_overwritten, [[0x06, 1, 2, 3, 5, 6, 4]]);
}

#[test]
fn a_tie_goes_to_the_group() {
    let (bench, mut leds) = flushed::<Lv52511, I2c>();
    leds.set_colors([[4, 4, 4], [4, 4, 0]]);
    leds.flush().unwrap();
    bench.sim.clear_logs();
    leds.set_group_duty(Group::Leds1And2, 4);
    leds.flush().unwrap();
    assert_eq!(bench.take_frames(), [[0x82, 0x23, 4]]);
}

#[test]
fn a_chain_uses_groups_too() {
    let (bench, mut wall) = chain::<I2c, _>(row::<Lv52511, 2>(0));
    wall.flush().unwrap();
    bench.sim.clear_logs();
    wall.chips_mut()[1].set_group_duty(Group::Red, 5);
    wall.flush().unwrap();
    assert_eq!(bench.take_frames(), [[0x82, 0x20, 5]]);
}

#[test]
fn a_group_that_changed_nothing_is_not_sent_later() {
    let (bench, mut wall) = chain::<I2c, _>(row::<Lv52511, 1>(1));
    wall.flush().unwrap();
    wall.chips_mut()[0].set_group_duty(Group::Leds7And8, 0);
    wall.flush().unwrap();
    bench.sim.clear_logs();
    wall.invalidate();
    wall.flush().unwrap();
    assert_eq!(bench.take_frames(), [[&[0x82][..], &[0; 1 + 30]].concat()]);
}

#[test]
fn any_mix_ends_as_single_writes_would_and_takes_no_longer() {
    fn check<B: Wired>()
    where
        Lv52511: Speaks<B::Protocol>,
    {
        let mut rng = Rng::with_seed(3);
        let (bench, mut leds) = flushed::<Lv52511, B>();
        let (plain_bench, mut plain) = flushed::<Lv52511, B>();
        for _ in 0..100 {
            for _ in 0..rng.u8(1..9) {
                let (group, duty) = (pick(&mut rng, &Group::ALL), rng.u8(..4));
                if rng.bool() {
                    leds.set_group_duty(group, duty);
                    group
                        .channels()
                        .for_each(|channel| plain.set_duty(channel, duty));
                } else {
                    let channel = pick(&mut rng, &Channel::ALL);
                    leds.set_duty(channel, duty);
                    plain.set_duty(channel, duty);
                }
            }
            leds.flush().unwrap();
            plain.flush().unwrap();
            assert_eq!(bench.levels(), plain_bench.levels());
            let [with, without] = [&bench, &plain_bench].map(|it| {
                let frames = it.take_frames().into_iter();
                frames
                    .map(|frame| crate::traffic::frame_cost(B::PROTOCOL, frame.len()))
                    .sum::<usize>()
            });
            assert!(with <= without, "{with} > {without}");
        }
    }
    check::<I2c>();
    check::<ThreeWireOnSpi>();
    check::<TwoWireOnSpi>();
}

/// A group overwrites duties that are to stay as they were, so what puts them right must outlive a
/// failure, also when a transfer ends between the two.
#[cfg(feature = "async")]
#[test]
fn a_pipelined_flush_of_groups_can_fail_at_any_call() {
    use lv52xx_sim::Fault;

    let (bench, mut wall) = chain::<TwoWireOnSpi, _>(row::<Lv52511, 24>(0));
    let mut rng = Rng::with_seed(19);
    wall.flush().unwrap();
    for round in 0..120 {
        for chip in wall.chips_mut() {
            for _ in 0..rng.u8(1..5) {
                let group = pick(&mut rng, &Group::ALL);
                let kept = group.channels().nth(rng.usize(..6)).unwrap();
                let duty = chip.duty(kept);
                chip.set_group_duty(group, rng.u8(..));
                chip.set_duty(kept, duty);
            }
        }
        // Three transfers at least, each a write and a flush.
        let fault = pick(
            &mut rng,
            &[Fault::BEFORE, Fault::after_bytes(6), Fault::AFTER],
        );
        bench.sim.fail_call(round % 6, fault);
        embassy_futures::block_on(wall.flush_async()).unwrap_err();
        embassy_futures::block_on(wall.flush_async()).unwrap();
        assert!(bench.matches(&mut wall), "round {round}");
        bench.sim.clear_logs();
    }
}

/// The same, where two groups that both overwrite the duty are in the transfer that fails.
#[cfg(feature = "async")]
#[test]
fn a_duty_under_two_groups_is_put_right_wherever_a_transfer_ends() {
    use lv52xx_sim::Fault;

    // The first chip's frame moves the end of the first transfer through the frames of the rest.
    for (lead, cut) in (0..24).flat_map(|lead| [5, 10].map(|cut| (lead, cut))) {
        let (bench, mut wall) = chain::<TwoWireOnSpi, _>(row::<Lv52511, 8>(0));
        wall.flush().unwrap();
        let [first, rest @ ..] = wall.chips_mut();
        for &channel in &Channel::ALL[..lead] {
            first.set_duty(channel, 1);
        }
        for chip in rest {
            for (duty, group) in (1..).zip([Group::Blue, Group::Red, Group::Leds1And2]) {
                chip.set_group_duty(group, duty);
            }
            chip.set_duty(Channel::R1, 0);
        }
        bench.sim.fail_call(2, Fault::after_bytes(cut));
        embassy_futures::block_on(wall.flush_async()).unwrap_err();
        embassy_futures::block_on(wall.flush_async()).unwrap();
        assert!(bench.matches(&mut wall), "lead {lead}, cut {cut}");
    }
}
