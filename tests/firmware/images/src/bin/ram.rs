//! Reports the size of each driver without its bus, and then the sizes of futures.
#![no_std]
#![no_main]

use lv52xx::bus::{I2cBus, TwoWireSpi};
use lv52xx::lv5230bg::{FrameLayout, Lv5230bg};
use lv52xx::lv52511mn::{Address, Lv52511mn};
use lv52xx::power::{Board, Limited};
use lv52xx::{Microamps, Millivolts, Ohms, lv5235v, lv5237ja, lv5239ta};
use lv52xx_images::wall::{CHIPS, Wall};
use lv52xx_images::{StubI2c, StubSpi, exit, report};

#[cortex_m_rt::entry]
fn main() -> ! {
    report(size_of::<lv5235v::Lv5235v>());
    report(size_of::<lv5237ja::Lv5237ja>());
    report(size_of::<lv5239ta::Lv5239ta>());
    report(size_of::<Lv52511mn>());
    report(size_of::<Lv5230bg>());
    report_futures();
    exit()
}

fn report_futures() -> Option<()> {
    let mut leds = Lv52511mn::new(I2cBus::new(StubI2c), Address::new(0).ok()?);
    report(size_of_val(&leds.flush_async()));

    let mut display = Lv5230bg::new(I2cBus::new(StubI2c), FrameLayout::PRESUMED);
    report(size_of_val(&display.flush_async()));

    let mut wall = Wall::<CHIPS>::consecutive(TwoWireSpi::new(StubSpi));
    report(size_of_val(&wall.flush_async()));

    let board = Board::new(Ohms(27_000), Millivolts(1000)).ok()?;
    let mut wall = Limited::new(&mut wall, board, Microamps(4_000_000));
    report(size_of_val(&wall.flush_async()));
    Some(())
}
