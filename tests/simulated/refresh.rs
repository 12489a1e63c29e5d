//! Sending state again, a little at a time.

use core::num::NonZeroU8;

use fastrand::Rng;
use lv52xx::bus::Capped;
use lv52xx::bus::protocol::Speaks;
use lv52xx::{Chain, Error, Refresh};
use lv52xx_sim::Fault;

use crate::rig::*;

#[test]
fn a_round_keeps_its_budget_writes_each_register_once_and_shows_nothing() {
    fn check<M: Kind + Speaks<B::Protocol>, B: Wired>() {
        let (bench, mut leds) = single::<M, B>();
        leds.scramble(&mut Rng::with_seed(7));
        leds.flush().unwrap();
        bench.sim.advance(core::time::Duration::from_secs(9));
        let flushed = leds.registers();
        leds.scramble(&mut Rng::with_seed(8));

        for budget in [3, 4, 9, 15, 31, 32, 300, u16::MAX] {
            let mut refresh = Refresh::new(budget).unwrap();
            let mut written = Vec::new();
            for _ in 0..leds.refresh_calls(&refresh) {
                bench.sim.clear_logs();
                leds.refresh(&mut refresh).unwrap();
                written.extend(bench.sim.writes().iter().map(|it| (it.register, it.value)));
                assert_eq!(bench.chips[0].history(), []);
                assert!((3..=budget.into()).contains(&bench.take_frames().concat().len()));
            }
            written.sort();
            assert_eq!(
                written,
                Vec::from_iter((0..).zip(flushed.clone())),
                "budget {budget}"
            );
        }
        // What was set meanwhile did not leak, and was not lost either.
        leds.flush().unwrap();
        assert!(bench.matches(&mut leds));
    }
    on_every_bus!(check);
}

#[test]
fn the_number_of_calls_follows_from_the_budget() {
    let (bench, leds) = single::<Lv5239, TwoWireOnSpi>();
    let budgets = [3, 16, 17, 31, 32, 1000].map(|budget| Refresh::new(budget).unwrap());
    assert_eq!(
        budgets.each_ref().map(|it| leds.refresh_calls(it)),
        [30, 3, 2, 2, 1, 1]
    );

    // Three bytes a register.
    let mut bus = Capped::new(TwoWireOnSpi::on(&bench), NonZeroU8::MIN);
    let mut capped = Chain::new(&mut bus, detached::<Lv5239>(1)).unwrap();
    assert_eq!(
        budgets.each_ref().map(|it| capped.refresh_calls(it)),
        [30, 6, 6, 3, 3, 1]
    );
    capped.refresh(&mut budgets[1].clone()).unwrap();
    assert_eq!(
        bench.take_frames(),
        [0, 1, 2, 3, 4].map(|register| [0x82, register, 0])
    );
}

#[test]
fn every_chip_of_a_full_wall_is_healed_in_time_from_every_phase() {
    fn check<M: Kind + Speaks<B::Protocol>, B: Wired, const N: usize>(budget: u16) {
        let (bench, mut wall) = chain::<B, _>(row::<M, N>(0));
        bench.sim.set_logging(false);
        wall.scramble(&mut Rng::with_seed(9));
        wall.flush().unwrap();
        let (set, mut refresh) = (wall.registers_of_each(), Refresh::new(budget).unwrap());
        let calls = wall.refresh_calls(&refresh);
        // One call more each time, so the phase moves on.
        for _ in 0..calls {
            bench.chips.iter().for_each(|chip| chip.power_cycle());
            assert!(!bench.hold(&set));
            (0..calls).for_each(|_| wall.refresh(&mut refresh).unwrap());
            assert!(bench.hold(&set));
            wall.refresh(&mut refresh).unwrap();
        }
    }
    // No budget is a whole number of chips, so calls end in mid-chip.
    check::<Lv52511, TwoWireOnSpi, 56>(150);
    check::<Lv5237, TwoWireOnSpi, 81>(100);
    check::<Lv5239, ThreeWireOnSpi, 32>(110);
    check::<Lv5235, ThreeWireOnSpi, 32>(170);
}

#[test]
fn a_failed_call_is_repeated() {
    let (bench, mut leds) = flushed::<Lv5237, TwoWireOnSpi>();
    let mut refresh = Refresh::new(6).unwrap();
    leds.refresh(&mut refresh).unwrap();
    bench.sim.fail_call(0, Fault::BEFORE);
    leds.refresh(&mut refresh).unwrap_err();
    leds.refresh(&mut refresh).unwrap();
    assert_eq!(
        bench.take_frames(),
        [[0x02, 0x00, 0, 0, 0, 0], [0x02, 0x04, 0, 0, 0, 0]]
    );
}

#[test]
fn a_missing_chip_does_not_stall_the_round() {
    let (bench, mut wall) = chain::<I2c, _>(row::<Lv52511, 3>(0));
    wall.scramble(&mut Rng::with_seed(10));
    wall.flush().unwrap();
    bench.chips[0].power_off();
    bench.chips[2].power_cycle();
    let mut refresh = Refresh::new(17).unwrap();
    let outcome = wall.refresh(&mut refresh);
    assert!(matches!(
        outcome,
        Err(Error::NoAcknowledge { address: 0x40, .. })
    ));
    (0..4).for_each(|_| wall.refresh(&mut refresh).unwrap());

    // The one that did not answer is owed everything, and the other was healed.
    bench.chips[0].power_cycle();
    wall.flush().unwrap();
    assert!(bench.matches(&mut wall));
}

#[test]
fn a_refresh_taken_to_a_smaller_chip_writes_only_its_registers() {
    let (_large_bench, mut large) = flushed::<Lv5235, ThreeWireOnSpi>();
    let (bench, mut small) = flushed::<Lv5237, ThreeWireOnSpi>();
    let mut refresh = Refresh::new(12).unwrap();
    large.refresh(&mut refresh).unwrap();
    small.refresh(&mut refresh).unwrap();
    assert_eq!(bench.take_frames(), [[0x02, 0x05, 0, 0, 0, 0, 0, 0, 0, 0]]);
}
