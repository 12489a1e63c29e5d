//! Switches go out after the settings that they reveal.

use lv52xx::Refresh;
use lv52xx::bus::protocol::Speaks;
use lv52xx::rgb::{Color, Driver};
use lv52xx_sim::Fault;

use crate::rig::*;

#[test]
fn full_on_and_duty_change_over_in_one_step() {
    fn check<M: Kind + Speaks<B::Protocol>, B: Wired>() {
        let (bench, mut leds) = flushed::<M, B>();
        for (output, &channel) in M::CHANNELS.iter().enumerate() {
            leds.set_duty(channel, 200);
            leds.flush().unwrap();
            leds.set_full_on(channel, true);
            leds.flush().unwrap();
            assert_eq!(leds.duty(channel), 200);
            leds.set_full_on(channel, false);
            leds.set_duty(channel, 10);
            leds.flush().unwrap();
            assert_eq!(bench.steps(output), [200, 256, 10]);
            assert_eq!(bench.chips[0].history().len(), 3);
            bench.sim.clear_logs();
        }
    }
    on_every_bus!(check);
}

#[test]
fn all_off_goes_straight_from_full_on_to_dark() {
    fn check<M: Kind>() {
        let (bench, mut leds) = single::<M, ThreeWireOnSpi>();
        leds.set_top_current();
        for &channel in M::CHANNELS {
            leds.set_duty(channel, 99);
            leds.set_full_on(channel, true);
        }
        leds.flush().unwrap();
        bench.sim.clear_logs();
        leds.all_off();
        leds.flush().unwrap();
        (0..M::CHANNELS.len()).for_each(|output| assert_eq!(bench.steps(output), [0]));
        assert_eq!(leds.current_code(Color::Blue).into(), M::TOP_CODE);
    }
    on_every_chip!(check);
}

#[test]
fn an_output_lights_up_at_its_new_current() {
    fn check<M: Kind>() {
        let (bench, mut leds) = single::<M, ThreeWireOnSpi>();
        leds.set_top_current();
        leds.flush().unwrap();
        for color in Color::ALL {
            leds.set_current_code(color, 0.try_into().unwrap());
        }
        leds.set_full_on(M::CHANNELS[2], true);
        leds.set_duty(M::CHANNELS[3], 255);
        leds.flush().unwrap();
        assert_eq!(bench.chips[0].history().len(), 2);
    }
    on_every_chip!(check);
}

#[test]
fn a_retry_keeps_the_order_and_so_does_a_refresh_in_its_place() {
    fn check<M: Kind>() {
        for (call, refreshes) in (0..8).flat_map(|call| [(call, false), (call, true)]) {
            let (bench, mut leds) = single::<M, ThreeWireOnSpi>();
            let channel = M::CHANNELS[4];
            leds.set_duty(channel, 200);
            leds.set_full_on(channel, true);
            leds.flush().unwrap();
            bench.sim.clear_logs();

            leds.all_off();
            bench.sim.fail_call(call, Fault::BEFORE);
            leds.flush().unwrap_err();
            if refreshes {
                leds.refresh(&mut Refresh::new(64).unwrap()).unwrap();
            } else {
                leds.flush().unwrap();
            }
            assert_eq!(bench.steps(4), [0]);
        }
    }
    on_every_chip!(check);
}

#[test]
fn a_full_on_that_failed_to_end_still_hides_the_old_duty() {
    fn check<M: Kind>() {
        let (bench, mut leds) = single::<M, ThreeWireOnSpi>();
        for (output, &channel) in M::CHANNELS.iter().enumerate() {
            leds.set_duty(channel, 200);
            leds.set_full_on(channel, true);
            leds.flush().unwrap();
            bench.sim.clear_logs();

            leds.set_full_on(channel, false);
            bench.sim.fail_call(0, Fault::BEFORE);
            leds.flush().unwrap_err();
            leds.set_duty(channel, 10);
            leds.flush().unwrap();
            assert_eq!(bench.steps(output), [10]);
        }
    }
    on_every_chip!(check);
}

#[test]
fn an_lv5235v_output_is_enabled_after_all_that_it_shows() {
    fn check<B: Wired>()
    where
        Lv5235: Speaks<B::Protocol>,
    {
        let (bench, mut leds): (_, Driver<Lv5235, B>) = single();
        // What earlier firmware left: all disabled, but forced on at the top current.
        bench.chips[0].preload(|register| match register {
            0x00..0x02 | 0x05..0x09 => 0,
            0x09..0x0F => 0b10_10_10,
            _ => 0xFF,
        });
        leds.set_colors([[1, 2, 0]; 6]);
        leds.flush().unwrap();
        assert_eq!(bench.chips[0].history().len(), 12);
        assert_eq!(bench.levels(), [1, 2, 0].repeat(6));
    }
    check::<I2c>();
    check::<ThreeWireOnSpi>();
}
