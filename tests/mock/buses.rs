//! What each bus does with a frame.

use core::num::NonZeroU8;

use embedded_hal::digital::OutputPin;
use embedded_hal_mock::eh1::delay::{CheckedDelay, NoopDelay, Transaction as Wait};
use lv52xx::bus::protocol::{Speaks, TwoWire};
use lv52xx::bus::{Capped, Sden, TwoWireGpio, TwoWireSpi};
use lv52xx::lv52511mn::{Channel, Color, CurrentCode, Group, Led, Lv52511mn};
use lv52xx::rgb::{Driver, Model};
use lv52xx::{Chain, Inverted, lv5237ja, lv5239ta};

use crate::script::*;

fn assert_packs_as<M: Model + Speaks<TwoWire>>(leds: &mut Driver<M>, bytes: &[u8]) {
    let mut bus = TwoWireSpi::new(spi_bus(&[bytes.to_vec()]));
    leds.flush_on(&mut bus).unwrap();
    bus.done();
}

fn cap(registers: u8) -> NonZeroU8 {
    registers.try_into().unwrap()
}

/// The datasheets' examples write to strap number 1, from register 02h on. They leave the data open.
#[test]
fn the_datasheets_shortest_transfer() {
    let mut leds: Lv52511mn = flushed(1);
    leds.set_current_code(Color::Blue, CurrentCode::new(5).unwrap());
    assert_sends(&mut leds.clone(), &[&[0b1000_0010, 0x02, 0x05]]);
    assert_packs_as(&mut leds.clone(), &[0xFF, 0xF4, 0x10, 0x08, 0x0A]);

    // 37 bits: nine ones, and a BLANK after them and after each byte.
    let bits = "111111111 0 10000010 0 00000010 0 00000101 0".replace(' ', "");
    let (sclk, sdata) = clock_and_data(&[bits]);
    let mut bus = TwoWireGpio::new(sclk, sdata, NoopDelay);
    leds.flush_on(&mut bus).unwrap();
    bus.done();

    let mut leds: lv5237ja::Lv5237ja = flushed(1);
    leds.set_current_code(Color::Green, CurrentCode::new(5).unwrap());
    assert_sends(&mut leds.clone(), &[&[0b0000_0010, 0x02, 0x05]]);
    assert_packs_as(&mut leds, &[0xFF, 0xF0, 0x10, 0x08, 0x0A]);
}

#[test]
fn the_datasheets_transfer_of_three_registers() {
    let mut leds: lv5239ta::Lv5239ta = flushed(1);
    leds.set_current_code(Color::Blue, 5.try_into().unwrap());
    for channel in [Channel::R1, Channel::R8, Channel::G4, Channel::G5] {
        leds.set_full_on(channel, true);
    }
    assert_sends(&mut leds.clone(), &[&[0x82, 0x02, 0x05, 0x81, 0x18]]);
    assert_packs_as(&mut leds, &[0xFF, 0xD0, 0x40, 0x20, 0x2A, 0x04, 0x30]);
}

#[test]
fn two_wire_spi_does_not_pad_a_frame_of_whole_bytes() {
    let mut leds: Lv52511mn = flushed(1);
    leds.set_colors([[255, 255, 255], [255, 0, 0]]);
    assert_packs_as(&mut leds, &[0xFF, 0xA0, 0x80, 0xCF, 0xF7, 0xFB, 0xFD, 0xFE]);
}

#[test]
fn two_wire_spi_puts_the_frames_of_two_chips_in_one_transfer() {
    let spi = spi_bus(&[vec![
        0xFF, 0xFE, 0x80, 0x03, 0x00, 0x5F, 0xF4, 0x10, 0x74, 0x04,
    ]]);
    let chips: [Lv52511mn; 2] = [flushed(0), flushed(1)];
    let mut chain = Chain::new(TwoWireSpi::new(spi), chips).unwrap();
    chain.set_color(0, [1, 0, 0]).unwrap();
    chain.set_color(15, [0, 0, 2]).unwrap();
    chain.flush().unwrap();
    chain.release().0.done();
}

/// Changes 06h and the register `gap` further on than the next.
fn assert_bridges_up_to<B: Scripted>(widest: usize)
where
    lv52xx::lv52511mn::Model: Speaks<B::Protocol>,
{
    let bridged = [&[0x80, 0x06, 1][..], &vec![0; widest], &[2]].concat();
    let apart = [0x80, 0x06 + widest as u8 + 2, 2];
    let flushes: [Flush; 2] = [&[&bridged], &[&[0x80, 0x06, 1], &apart]];
    let mut bus = B::expecting(&flushes);
    for gap in [widest, widest + 1] {
        let mut leds: Lv52511mn = flushed(0);
        leds.set_duty(Channel::R1, 1);
        leds.set_duty(Channel::ALL[gap + 1], 2);
        leds.flush_on(&mut bus).unwrap();
    }
    bus.done();
}

#[test]
fn a_gap_is_bridged_while_that_is_shorter_than_a_new_frame() {
    assert_bridges_up_to::<I2c>(2);
    assert_bridges_up_to::<ThreeWireOnSpi>(2);
    assert_bridges_up_to::<ThreeWireOnPins>(2);
    assert_bridges_up_to::<TwoWireOnSpi>(3);
    assert_bridges_up_to::<TwoWireOnPins>(3);
}

#[test]
fn a_cap_of_one_needs_no_auto_increment() {
    let singles: Flush = &[&[0x80, 0x09, 1], &[0x80, 0x0A, 2], &[0x80, 0x0B, 3]];
    let groups: Flush = &[&[0x80, 0x20, 8], &[0x80, 0x21, 9]];
    let mut bus = Capped::new(I2c::expecting(&[singles, groups]), cap(1));
    let mut leds: Lv52511mn = flushed(0);
    leds.set_color(Led::L2, [1, 2, 3]);
    leds.flush_on(&mut bus).unwrap();
    leds.set_group_duty(Group::Red, 8);
    leds.set_group_duty(Group::Green, 9);
    leds.flush_on(&mut bus).unwrap();
    bus.release().done();
}

#[test]
fn of_two_caps_the_lower_holds() {
    for (inner, outer) in [(3, 5), (5, 3)] {
        let bus = I2c::expecting(&[&[&[0x80, 0x06, 1, 2, 3], &[0x80, 0x09, 4, 5, 6]]]);
        let mut bus = Capped::new(Capped::new(bus, cap(inner)), cap(outer));
        let mut leds: Lv52511mn = flushed(0);
        leds.set_colors([[1, 2, 3], [4, 5, 6]]);
        leds.flush_on(&mut bus).unwrap();
        bus.release().release().done();
    }
}

#[cfg(feature = "async")]
#[test]
fn a_cap_holds_in_async_code_and_through_a_borrow() {
    let bus = I2c::expecting(&[&[&[0x80, 0x06, 1, 2], &[0x80, 0x08, 3]]]);
    let mut bus = Capped::new(bus, cap(2));
    let mut leds: Lv52511mn = flushed(0);
    leds.set_color(Led::L1, [1, 2, 3]);
    embassy_futures::block_on(leds.flush_on_async(&mut &mut bus)).unwrap();
    bus.release().done();
}

#[test]
fn sden_inverts_the_select_and_waits_out_hold_low_and_setup_time() {
    for margin in [0, 50, u32::MAX] {
        let waits = [200, 1000, 90, 90, 200, 1000, 90];
        let waits = waits.map(|ns: u32| Wait::delay_ns(ns.saturating_add(margin)));
        let mut select = Sden::new(pin("0101"), CheckedDelay::new(&waits)).with_margin_ns(margin);
        // The pin may have started high, so the first select ends a frame before it opens one.
        select.set_low().unwrap();
        select.set_low().unwrap();
        select.set_high().unwrap();
        select.set_low().unwrap();
        let (mut pin, mut delay) = select.release();
        pin.done();
        delay.done();
    }
}

#[test]
fn reset_is_a_low_pulse_unless_inverted() {
    let mut delay = CheckedDelay::new(&vec![Wait::delay_us(100); 4]);
    let (mut plain, mut inverted) = (pin("01"), Inverted(pin("10")));
    let mut leds: Lv52511mn = flushed(0);
    leds.reset(&mut plain, &mut delay).unwrap();
    assert!(!leds.is_flushed());
    leds.reset(&mut inverted, &mut delay).unwrap();
    plain.done();
    inverted.0.done();
    delay.done();
}
