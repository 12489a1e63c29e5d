//! The blocking calls that touch wires.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal::pwm::SetDutyCycle;
use lv52xx::bus::protocol::{self, Speaks};
use lv52xx::bus::{AbsentIf, BlockingBus, Capped, WholeMicros};
use lv52xx::power::Limited;
use lv52xx::rgb::{Driver, HasResetPin, Model};
use lv52xx::{Chain, ChipList, Inverted, Leds, PwmPin, TestPattern};
use lv52xx::{lv5235v, lv5237ja, lv5239ta, lv52511mn};
use smart_leds_trait::SmartLedsWrite;

use crate::hal::*;
use crate::{any, any_colors};

pub fn all() {
    on_i2c::<I2c>();
    on_i2c::<Capped<I2c>>();
    on_three_wire::<ThreeWireSpi>();
    on_three_wire::<ThreeWireGpio>();
    on_three_wire::<Capped<ThreeWireSpi>>();
    on_two_wire::<TwoWireSpi>();
    on_two_wire::<TwoWireGpio>();
    on_two_wire::<Capped<TwoWireSpi>>();
    chain::<AbsentIf<Hal>, I2cChips>();
    chain::<I2c, ListOfAnyType>();
    chain::<ThreeWireSpi, ListOfAnyType>();
    chain::<TwoWireSpi, (ListOfOneType, ListOfAnyType)>();
    crate::light::all();

    reset::<lv5235v::Model>();
    reset::<lv5239ta::Model>();
    reset::<lv52511mn::Model>();
    crate::matrix::all();
    keep![
        any::<&mut Select>().set_state(any()),
        any::<&mut WholeMicros<Hal>>().delay_ns(any()),
    ];
}

fn on_i2c<B: BlockingBus<Protocol = protocol::I2c>>() {
    driver::<lv5235v::Model, B>();
    driver::<lv52511mn::Model, B>();
    chain::<B, I2cChips>();
    probes::<lv5235v::Model, B>();
    probes::<lv52511mn::Model, B>();
    keep![
        any::<&mut Chain<B, I2cChips>>().probe(),
        any::<&mut Chain<B, ListOfAnyType>>().probe(),
    ];
}

fn probes<M: Model + Speaks<protocol::I2c>, B: BlockingBus<Protocol = protocol::I2c>>() {
    keep![
        any::<&mut Driver<M, B>>().probe(),
        any::<&mut Driver<M>>().probe_on::<B>(any()),
        lv52xx::scan::<M, B>(any(), core::iter::from_fn(any)),
    ];
}

fn on_three_wire<B: BlockingBus<Protocol = protocol::ThreeWire>>() {
    driver::<lv5235v::Model, B>();
    driver::<lv5237ja::Model, B>();
    driver::<lv5239ta::Model, B>();
    driver::<lv52511mn::Model, B>();
    chain::<B, ThreeWireChips>();
}

fn on_two_wire<B: BlockingBus<Protocol = protocol::TwoWire>>() {
    driver::<lv5237ja::Model, B>();
    driver::<lv5239ta::Model, B>();
    driver::<lv52511mn::Model, B>();
    chain::<B, TwoWireChips>();
}

#[inline(never)]
fn driver<M: Model + Speaks<B::Protocol>, B: BlockingBus>() {
    let driver = any::<&mut Driver<M, B>>;
    keep![
        Driver::<M, B>::new(any(), any()),
        any::<Driver<M, B>>().release(),
        any::<Driver<M, B>>().detach(),
        any::<Driver<M>>().attach::<B>(any()),
        driver().flush(),
        driver().refresh(any()),
        driver().refresh_calls(any()),
        driver().write(any_colors()),
        any::<&mut Driver<M>>().flush_on::<B>(any()),
        any::<&mut Driver<M>>().refresh_on::<B>(any(), any()),
        Chain::<B, [Driver<M>; 4]>::consecutive(any()),
    ];
    leds::<Driver<M, B>>();
}

#[inline(never)]
fn chain<B: BlockingBus, C: ChipList + Speaks<B::Protocol>>() {
    let chain = any::<&mut Chain<B, C>>;
    keep![
        Chain::<B, C>::new(any(), any()),
        chain().bus_mut(),
        chain().flush(),
        chain().refresh(any()),
        chain().refresh_calls(any()),
        chain().reset::<Hal>(any(), &mut Hal),
        chain().write(any_colors()),
        SmartLedsWrite::write(&mut chain(), any_colors()),
    ];
    leds::<Chain<B, C>>();
}

#[inline(never)]
fn leds<L: Leds<Bus: BlockingBus>>() {
    let limited = any::<&mut Limited<L>>;
    keep![
        any::<&mut L>().set_colors(any_colors()),
        any::<&mut L>().all_off(),
        any::<&mut L>().invalidate(),
        any::<&mut L>().refresh(any()),
        any::<&mut L>().flush(),
        any::<&mut TestPattern>().advance(any::<&mut L>()),
        PwmPin::<L>::new(any(), any()).set_duty_cycle(any()),
        PwmPin::<Limited<L>>::new(any(), any()).set_duty_cycle(any()),
        Limited::<L>::new(any(), any(), any()),
        any::<Limited<L>>().release(),
        limited().unlimited(),
        limited().unlimited_mut(),
        limited().budget(),
        limited().set_budget(any()),
        limited().is_limiting(),
        limited().is_flushed(),
        limited().estimate(),
        limited().flush(),
        limited().write(any_colors()),
    ];
}

fn reset<M: HasResetPin>() {
    keep![any::<&mut Driver<M>>().reset::<Inverted<Hal>>(any(), &mut Hal)];
}
