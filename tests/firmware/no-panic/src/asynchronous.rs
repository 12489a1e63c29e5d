//! The async calls.

use core::hint::black_box;
use core::pin::{Pin, pin};

use lv52xx::bus::protocol::{self, Speaks};
use lv52xx::bus::{self, AbsentIf, AsyncBus, Capped, FinishOnDrop};
use lv52xx::power::{Limited, Supply};
use lv52xx::rgb::{Driver, Model};
use lv52xx::{Chain, ChipList, Dimmer, Leds, Panel};
use lv52xx::{lv5230bg, lv5235v, lv5237ja, lv5239ta, lv52511mn};
use smart_leds_trait::SmartLedsWriteAsync;

use crate::hal::*;
use crate::{any, any_colors};

/// Hands `future` to an unknown executor, which may poll it in any state and then drop it.
pub fn spawn<T>(future: impl Future<Output = T>) {
    black_box::<Pin<&mut dyn Future<Output = T>>>(pin!(future));
}

pub fn all() {
    on_i2c::<I2c>();
    on_i2c::<Capped<I2c>>();
    on_three_wire::<ThreeWireSpi>();
    on_three_wire::<Capped<ThreeWireSpi>>();
    on_two_wire::<TwoWireSpi>();
    on_two_wire::<Capped<TwoWireSpi>>();
    chain::<AbsentIf<FinishOnDrop<Hal>>, ListOfAnyType>();
    chain::<bus::TwoWireSpi<FinishOnDrop<Hal>>, ListOfOneType>();
    dimmed::<lv5235v::Lv5235v<I2c>>();
    dimmed::<Chain<ThreeWireSpi, ThreeWireChips>>();
    dimmed::<&mut Chain<TwoWireSpi, ListOfAnyType>>();
    spawn(any::<&mut Supply>().flush_async(any::<crate::light::MixedBuses>()));
    spawn(
        any::<&mut Supply>().flush_async(any::<&mut [Limited<Chain<TwoWireSpi, TwoWireChips>>]>()),
    );
    spawn(lv5230bg::wait_for_interrupt_async(&mut Hal));
}

fn on_i2c<B: AsyncBus<Protocol = protocol::I2c>>() {
    driver::<lv5235v::Model, B>();
    driver::<lv52511mn::Model, B>();
    chain::<B, I2cChips>();
    probes::<lv5235v::Model, B>();
    probes::<lv52511mn::Model, B>();
    spawn(any::<&mut Chain<B, ListOfAnyType>>().probe_async());
    spawn(any::<&mut Chain<B, I2cChips>>().probe_async());

    let display = any::<&mut lv5230bg::Lv5230bg<B>>;
    spawn(display().flush_async());
    spawn(display().refresh_async(any()));
    spawn(display().probe_async());
    spawn(display().bring_up_async(any()));
    let detached = any::<&mut lv5230bg::Lv5230bg>;
    spawn(detached().flush_on_async::<B>(any()));
    spawn(detached().refresh_on_async::<B>(any(), any()));
    spawn(detached().probe_on_async::<B>(any()));
}

fn probes<M: Model + Speaks<protocol::I2c>, B: AsyncBus<Protocol = protocol::I2c>>() {
    spawn(any::<&mut Driver<M, B>>().probe_async());
    spawn(any::<&mut Driver<M>>().probe_on_async::<B>(any()));
    spawn(lv52xx::scan_async::<M, B>(any(), core::iter::from_fn(any)));
}

fn on_three_wire<B: AsyncBus<Protocol = protocol::ThreeWire>>() {
    driver::<lv5235v::Model, B>();
    driver::<lv5237ja::Model, B>();
    driver::<lv5239ta::Model, B>();
    driver::<lv52511mn::Model, B>();
    chain::<B, ThreeWireChips>();
}

fn on_two_wire<B: AsyncBus<Protocol = protocol::TwoWire>>() {
    driver::<lv5237ja::Model, B>();
    driver::<lv5239ta::Model, B>();
    driver::<lv52511mn::Model, B>();
    chain::<B, TwoWireChips>();
}

#[inline(never)]
fn driver<M: Model + Speaks<B::Protocol>, B: AsyncBus>() {
    let driver = any::<&mut Driver<M, B>>;
    spawn(driver().flush_async());
    spawn(driver().refresh_async(any()));
    spawn(driver().write(any_colors()));
    spawn(any::<&mut Driver<M>>().flush_on_async::<B>(any()));
    spawn(any::<&mut Driver<M>>().refresh_on_async::<B>(any(), any()));
    limited::<Driver<M, B>>();
}

#[inline(never)]
fn chain<B: AsyncBus, C: ChipList>() {
    let chain = any::<&mut Chain<B, C>>;
    spawn(chain().flush_async());
    spawn(chain().refresh_async(any()));
    spawn(chain().write(any_colors()));
    limited::<Chain<B, C>>();
}

fn limited<L: Leds<Bus: AsyncBus>>() {
    spawn(any::<&mut Limited<L>>().flush_async());
    spawn(any::<&mut Limited<L>>().refresh_async(any()));
    spawn(any::<&mut Limited<L>>().write(any_colors()));
}

#[inline(never)]
fn dimmed<L: Leds<Bus: AsyncBus>>() {
    let dimmer = any::<&mut Dimmer<L>>;
    spawn(dimmer().flush_async());
    spawn(dimmer().refresh_async(any()));
    spawn(dimmer().write(any_colors()));
    spawn(SmartLedsWriteAsync::write(&mut dimmer(), any_colors()));
    limited::<Dimmer<L>>();
    spawn(any::<&mut Panel<Dimmer<Limited<L>>>>().flush_async());
}
