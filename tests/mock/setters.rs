//! Which byte each setter changes, and that its getter reads it back.

use lv52xx::rgb::{Color, ColorOrder, CurrentCode};
use lv52xx::{lv5235v, lv5237ja, lv5239ta, lv52511mn};

use crate::registers::{FADE_RATES, OUTPUT_MODES, PERIODS};
use crate::script::{assert_sends, flushed};

/// Checks that a setter, called on a flushed driver, sends one byte and is read back.
macro_rules! assert_sets {
    ($chip:ident, $set:ident, $get:ident($($what:expr)?) = $value:expr => $frame:expr) => {
        let mut leds = flushed::<$chip::Model>(0);
        assert_ne!(leds.$get($($what)?), $value);
        leds.$set($($what,)? $value);
        assert_eq!(leds.$get($($what)?), $value);
        assert_sends(&mut leds, &[&$frame]);
    };
}

#[test]
fn duties_and_full_on() {
    for (n, channel) in (0..).zip(lv5235v::Channel::ALL) {
        assert_sets!(lv5235v, set_duty, duty(channel) = 0xA5 => [0x80, 0x15 + n, 0xA5]);
    }
    for (n, channel) in (0..).zip(lv5237ja::Channel::ALL) {
        assert_sets!(lv5237ja, set_duty, duty(channel) = 0xA5 => [0x00, 0x04 + n, 0xA5]);
        let frame = [0x00, 0x01 + n % 3, 0x20 << (n / 3)];
        assert_sets!(lv5237ja, set_full_on, is_full_on(channel) = true => frame);
    }
    for (n, channel) in (0..).zip(lv5239ta::Channel::ALL) {
        let (duty, full_on) = ([0x80, 0x06 + n, 0xA5], [0x80, 0x03 + n % 3, 1 << (n / 3)]);
        assert_sets!(lv5239ta, set_duty, duty(channel) = 0xA5 => duty);
        assert_sets!(lv52511mn, set_duty, duty(channel) = 0xA5 => duty);
        assert_sets!(lv5239ta, set_full_on, is_full_on(channel) = true => full_on);
        assert_sets!(lv52511mn, set_full_on, is_full_on(channel) = true => full_on);
    }
}

#[test]
fn currents_and_periods() {
    let (of_32, of_8) = (CurrentCode::MAX, CurrentCode::MAX);
    for (n, color) in (0..).zip(Color::ALL) {
        assert_sets!(lv5235v, set_current_code, current_code(color) = of_32 => [0x80, 2 + n, 31]);
        assert_sets!(lv5237ja, set_current_code, current_code(color) = of_32 => [0, 1 + n, 31]);
        assert_sets!(lv5239ta, set_current_code, current_code(color) = of_8 => [0x80, n, 7]);
        assert_sets!(lv52511mn, set_current_code, current_code(color) = of_32 => [0x80, n, 31]);
    }
    for (code, period) in (0..).zip(PERIODS).skip(1) {
        assert_sets!(lv5235v, set_pwm_period, pwm_period() = period => [0x80, 0x00, code << 4]);
        assert_sets!(lv5237ja, set_pwm_period, pwm_period() = period => [0x00, 0x00, code]);
        assert_sets!(lv5239ta, set_pwm_period, pwm_period() = period => [0x80, 0x00, code << 5]);
    }
}

#[test]
fn lv5235v_settings() {
    let slave = lv5235v::Oscillator::Slave;
    assert_sets!(lv5235v, set_oscillator, oscillator() = slave => [0x80, 0x00, 0x02]);
    for (code, rate) in (0..).zip(FADE_RATES).skip(1) {
        assert_sets!(lv5235v, set_fade_in_rate, fade_in_rate() = rate => [0x80, 0x01, code]);
        assert_sets!(lv5235v, set_fade_out_rate, fade_out_rate() = rate => [0x80, 0x01, code << 4]);
    }
    for (n, channel) in (0..).zip(lv5235v::Channel::ALL) {
        let (led, color) = (n / 3, n % 3);
        let frame = [
            0x80,
            0x05 + led / 2,
            0x77 - [1, 2, 4, 0x10, 0x20, 0x40][n as usize % 6],
        ];
        assert_sets!(lv5235v, set_enabled, is_enabled(channel) = false => frame);
        let frame = [0x80, 0x0F + color, 1 << led];
        assert_sets!(lv5235v, set_fade_enabled, is_fade_enabled(channel) = true => frame);
        let frame = [0x80, 0x12 + color, 1 << led];
        assert_sets!(lv5235v, set_forced_on, is_forced_on(channel) = true => frame);
        for (code, mode) in (0..).zip(OUTPUT_MODES).skip(1) {
            let frame = [0x80, 0x09 + 2 * color + led % 2, code << (led / 2 * 2)];
            assert_sets!(lv5235v, set_output_mode, output_mode(channel) = mode => frame);
        }
    }
}

#[test]
fn fields_that_share_a_byte_leave_each_other_alone() {
    let mut leds = flushed::<lv5235v::Model>(0);
    leds.set_oscillator(lv5235v::Oscillator::Slave);
    leds.set_pwm_period(PERIODS[3]);
    leds.set_fade_in_rate(FADE_RATES[5]);
    leds.set_fade_out_rate(FADE_RATES[6]);
    assert_sends(&mut leds, &[&[0x80, 0x00, 0x32, 0x65]]);

    let mut leds = flushed::<lv5237ja::Model>(0);
    leds.set_full_on(lv5237ja::Channel::R3, true);
    leds.set_current_code(Color::Red, CurrentCode::MAX);
    assert_sends(&mut leds, &[&[0x00, 0x01, 0x9F]]);

    let mut leds = flushed::<lv5239ta::Model>(0);
    leds.set_current_code(Color::Red, CurrentCode::MAX);
    leds.set_pwm_period(PERIODS[4]);
    assert_sends(&mut leds, &[&[0x80, 0x00, 0x87]]);
}

#[test]
fn typed_access_reaches_any_register() {
    use lv52511mn::registers::{FullOn, duty, full_on, group_duty};
    use lv52511mn::{Channel, Group, Led};

    let (place, bits) = (full_on(Color::Green), FullOn::new().with_led(Led::L5, true));
    assert_sets!(lv52511mn, set_register, register(place) = bits => [0x80, 0x04, 0x10]);
    assert_sets!(lv52511mn, set_register, register(duty(Channel::B8)) = 9 => [0x80, 0x1D, 9]);
    for (n, group) in (0..).zip(Group::ALL) {
        assert_sets!(lv52511mn, set_register, register(group_duty(group)) = 9 => [0x80, 0x20 + n, 9]);
    }
}

#[test]
fn a_color_order_says_which_light_is_on_each_pin() {
    use ColorOrder::*;

    let (r, g, b) = (1, 2, 3);
    let wirings = [
        (Rgb, [r, g, b]),
        (Rbg, [r, b, g]),
        (Grb, [g, r, b]),
        (Gbr, [g, b, r]),
        (Brg, [b, r, g]),
        (Bgr, [b, g, r]),
    ];
    for (order, [on_r, on_g, on_b]) in wirings {
        let mut leds = flushed::<lv5237ja::Model>(0);
        leds.set_color_order(order);
        leds.set_color(lv5237ja::Led::L2, (r, g, b));
        assert_eq!(leds.color_order(), order);
        assert_eq!(leds.color(lv5237ja::Led::L2), [r, g, b]);
        assert_sends(&mut leds, &[&[0x00, 0x07, on_r, on_g, on_b]]);
    }
}
