//! Every field of every register, with no driver.

use core::time::Duration;

use lv52xx::rgb::{Color, CurrentCode, PwmPeriod};
use lv52xx::{lv5235v, lv5237ja, lv5239ta, lv52511mn};

/// With their codes as indices.
pub const PERIODS: [PwmPeriod; 5] = {
    use PwmPeriod::*;
    [Us500, Ms1, Ms2, Ms4, Ms8]
};
pub const FADE_RATES: [lv5235v::FadeRate; 8] = {
    use lv5235v::FadeRate::*;
    [Instant, Us500, Ms1, Ms2, Ms4, Ms8, Ms16, Ms32]
};
pub const OUTPUT_MODES: [lv5235v::OutputMode; 3] = {
    use lv5235v::OutputMode::*;
    [Pwm, Fade, Forced]
};

/// Checks that the `values` of a field have the codes 0, 1 and so on, from bit `shift` up.
macro_rules! assert_field {
    ($register:ty, $get:ident, $with:ident, $shift:literal, $values:expr) => {
        for (code, value) in (0_u8..).zip($values) {
            let register = <$register>::new().$with(value);
            assert_eq!(register.bits(), code << $shift, "{register:?}");
            assert_eq!(u8::from(register), code << $shift);
            assert_eq!(register.$get(), value);
        }
    };
}

/// Checks a field with a bit for each of `leds`, from bit `shift` up.
macro_rules! assert_led_bits {
    ($register:ty, $get:ident, $with:ident, $shift:literal, $leds:expr) => {
        let all = $leds
            .iter()
            .fold(<$register>::new(), |bits, &led| bits.$with(led, true));
        for (bit, led) in ($shift..).zip($leds) {
            let one = <$register>::new().$with(led, true);
            assert_eq!(one.bits(), 1 << bit);
            assert_eq!(
                $leds.map(|other| one.$get(other)),
                $leds.map(|other| other == led)
            );
            assert_eq!(all.$with(led, false).bits(), all.bits() - (1 << bit));
            assert_eq!(all.$with(led, true), all);
        }
    };
}

fn codes<const HIGHEST: u8>() -> impl Iterator<Item = CurrentCode<HIGHEST>> {
    (0..=HIGHEST).map(|code| CurrentCode::new(code).unwrap())
}

#[test]
fn lv5235v_addresses() {
    use lv5235v::registers::*;
    use lv5235v::{Channel, Led};

    assert_eq!([CLOCK.address(), FADE_RATES.address()], [0x00, 0x01]);
    assert_eq!(
        Color::ALL.map(|color| current(color).address()),
        [0x02, 0x03, 0x04]
    );
    assert_eq!(
        Led::ALL.map(|led| enables(led).address()),
        [5, 5, 6, 6, 7, 7]
    );
    assert_eq!(
        Channel::ALL.map(|channel| output_modes(channel).address()),
        *[0x09, 0x0B, 0x0D, 0x0A, 0x0C, 0x0E].repeat(3)
    );
    assert_eq!(
        Color::ALL.map(|color| fade_enables(color).address()),
        [0x0F, 0x10, 0x11]
    );
    assert_eq!(
        Color::ALL.map(|color| forced_on(color).address()),
        [0x12, 0x13, 0x14]
    );
    assert!(
        Channel::ALL
            .iter()
            .map(|&channel| duty(channel).address())
            .eq(0x15..=0x26)
    );
}

#[test]
fn lv5235v_fields() {
    use lv5235v::Oscillator::{Master, Slave};
    use lv5235v::registers::{Clock, Current, Enables, FadeRates, LedBits, OutputModes};

    assert_field!(Clock, pwm_period, with_pwm_period, 4, PERIODS);
    assert_field!(Clock, oscillator, with_oscillator, 1, [Master, Slave]);
    assert_field!(FadeRates, fade_out, with_fade_out, 4, FADE_RATES);
    assert_field!(FadeRates, fade_in, with_fade_in, 0, FADE_RATES);
    assert_field!(Current, code, with_code, 0, codes());
    assert_field!(Enables, odd_red, with_odd_red, 0, [false, true]);
    assert_field!(Enables, odd_green, with_odd_green, 1, [false, true]);
    assert_field!(Enables, odd_blue, with_odd_blue, 2, [false, true]);
    assert_field!(Enables, even_red, with_even_red, 4, [false, true]);
    assert_field!(Enables, even_green, with_even_green, 5, [false, true]);
    assert_field!(Enables, even_blue, with_even_blue, 6, [false, true]);
    assert_field!(OutputModes, first, with_first, 0, OUTPUT_MODES);
    assert_field!(OutputModes, second, with_second, 2, OUTPUT_MODES);
    assert_field!(OutputModes, third, with_third, 4, OUTPUT_MODES);
    assert_led_bits!(LedBits, led, with_led, 0, lv5235v::Led::ALL);
}

#[test]
fn lv5237ja_map() {
    use lv5237ja::registers::*;
    use lv5237ja::{Channel, Led};

    assert_eq!(PERIOD.address(), 0x00);
    assert_eq!(
        Color::ALL.map(|color| current_and_full_on(color).address()),
        [1, 2, 3]
    );
    assert!(
        Channel::ALL
            .iter()
            .map(|&channel| duty(channel).address())
            .eq(0x04..=0x0C)
    );

    assert_field!(Period, pwm_period, with_pwm_period, 0, PERIODS);
    assert_field!(CurrentAndFullOn, code, with_code, 0, codes());
    assert_led_bits!(CurrentAndFullOn, full_on, with_full_on, 5, Led::ALL);
}

#[test]
fn lv5239ta_map() {
    use lv5239ta::registers::*;
    use lv5239ta::{Channel, Led};

    assert_eq!(PERIOD_AND_RED_CURRENT.address(), 0x00);
    assert_eq!(
        [GREEN_CURRENT.address(), BLUE_CURRENT.address()],
        [0x01, 0x02]
    );
    assert_eq!(
        Color::ALL.map(|color| full_on(color).address()),
        [0x03, 0x04, 0x05]
    );
    assert!(
        Channel::ALL
            .iter()
            .map(|&channel| duty(channel).address())
            .eq(0x06..=0x1D)
    );

    assert_field!(PeriodAndCurrent, pwm_period, with_pwm_period, 5, PERIODS);
    assert_field!(PeriodAndCurrent, code, with_code, 0, codes());
    assert_field!(Current, code, with_code, 0, codes());
    assert_led_bits!(FullOn, led, with_led, 0, Led::ALL);
}

#[test]
fn lv52511mn_map() {
    use lv52511mn::registers::*;
    use lv52511mn::{Channel, Group, Led};

    assert_eq!(
        Color::ALL.map(|color| current(color).address()),
        [0x00, 0x01, 0x02]
    );
    assert_eq!(
        Color::ALL.map(|color| full_on(color).address()),
        [0x03, 0x04, 0x05]
    );
    assert!(
        Channel::ALL
            .iter()
            .map(|&channel| duty(channel).address())
            .eq(0x06..=0x1D)
    );

    assert_field!(Current, code, with_code, 0, codes());
    assert_led_bits!(FullOn, led, with_led, 0, Led::ALL);

    let row = |group: Group| {
        let channels: Vec<_> = group.channels().collect();
        format!("{:02x}h {channels:?}", group_duty(group).address())
    };
    let table_6 = [
        "20h [R1, R2, R3, R4, R5, R6, R7, R8]",
        "21h [G1, G2, G3, G4, G5, G6, G7, G8]",
        "22h [B1, B2, B3, B4, B5, B6, B7, B8]",
        "23h [R1, G1, B1, R2, G2, B2]",
        "24h [R3, G3, B3, R4, G4, B4]",
        "25h [R5, G5, B5, R6, G6, B6]",
        "26h [R7, G7, B7, R8, G8, B8]",
    ];
    assert_eq!(Group::ALL.map(row), table_6);
}

#[test]
fn times_are_as_printed() {
    assert_eq!(
        PERIODS.map(PwmPeriod::as_micros),
        [500, 1000, 2000, 4000, 8000]
    );
    let steps = FADE_RATES.map(lv5235v::FadeRate::as_micros);
    assert_eq!(steps, [0, 500, 1000, 2000, 4000, 8000, 16_000, 32_000]);
    assert_eq!(Duration::from(PwmPeriod::Ms8), Duration::from_millis(8));
    assert_eq!(Duration::from(FADE_RATES[7]), Duration::from_millis(32));
}

#[test]
fn channels_are_named_in_register_order() {
    macro_rules! check {
        ($($chip:ident),+) => {$(
            for (index, channel) in $chip::Channel::ALL.into_iter().enumerate() {
                let (led, color) = ($chip::Led::ALL[index / 3], Color::ALL[index % 3]);
                let name = format!("{}{}", ["R", "G", "B"][index % 3], index / 3 + 1);
                assert_eq!(format!("{channel:?}"), name);
                assert_eq!((channel.led(), channel.color()), (led, color));
                assert_eq!($chip::Channel::new(led, color), channel);
                assert_eq!(led.channels()[index % 3], channel);
            }
        )+};
    }
    check!(lv5235v, lv5237ja, lv5239ta);
}
