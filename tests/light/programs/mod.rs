//! Seeded random programs that make every public call of the RGB chips, in any order, with failing
//! HAL calls, dropped futures, power cuts and reboots.
//!
//! | File | Job |
//! |---|---|
//! | `one_bus`, `several_buses` | the steps of a program |
//! | `layer`, `cores`, `stage`, `boards` | the calls, and what they are made on |
//! | `judge`, `record`, `fresh` | what the docs promise of each call |
//! | `ways_in` | each way to change a dimmed and limited wall, as a case with a name |

mod boards;
mod cores;
mod fresh;
mod judge;
mod layer;
mod one_bus;
mod record;
mod several_buses;
mod stage;
mod ways_in;

use lv52xx::rgb::Driver;
use lv52xx::{AnyChip, Chain};
use lv52xx_sim::Model::{Lv5235v, Lv5237ja, Lv5239ta, Lv52511mn};
use one_bus::OneBus;
use several_buses::SeveralBuses;

use crate::common::search::Suite;
use crate::rig::*;

macro_rules! programs {
    ($($name:ident: $count:literal of $start:expr;)+) => {
        static SUITES: &[&Suite] = &[$(&$name::SUITE),+];

        $(mod $name {
            use super::*;

            pub static SUITE: Suite = Suite::new(stringify!($name), $count, 60, $start);
        }

        #[test]
        fn $name() {
            $name::SUITE.search();
        })+
    };
}

programs! {
    one_lv5235v_on_i2c: 40 of |seed| OneBus::<Driver<Lv5235, I2c>>::start(&[Lv5235v], seed);
    one_lv5237ja_on_three_wire:
        30 of |seed| OneBus::<Driver<Lv5237, ThreeWireOnSpi>>::start(&[Lv5237ja], seed);
    one_lv5239ta_on_two_wire:
        20 of |seed| OneBus::<Driver<Lv5239, TwoWireOnSpi>>::start(&[Lv5239ta], seed);
    one_lv52511mn_on_i2c: 40 of |seed| OneBus::<Driver<Lv52511, I2c>>::start(&[Lv52511mn], seed);
    a_tuple_on_i2c: 16 of |seed| {
        type Chips = ([Driver<Lv52511>; 2], Driver<Lv5235>);
        OneBus::<Chain<I2c, Chips>>::start(&[Lv52511mn, Lv52511mn, Lv5235v], seed)
    };
    all_four_on_three_wire: 10 of |seed| {
        let models = &[Lv5235v, Lv5237ja, Lv5239ta, Lv52511mn];
        OneBus::<Chain<ThreeWireOnSpi, [AnyChip; 4]>>::start(models, seed)
    };
    three_buses_on_one_supply: 10 of SeveralBuses::start;
    // Several transfers, so that one is encoded while another is on the wire.
    ten_lv52511mn_on_two_wire: 3 of |seed| {
        OneBus::<Chain<TwoWireOnSpi, [Driver<Lv52511>; 10]>>::start(&[Lv52511mn; 10], seed)
    };
}

#[test]
fn they_send_the_bytes_in_the_digest() {
    digest::check(SUITES);
}

#[test]
fn they_make_every_public_call_that_can_change_something() {
    // These have tests of their own.
    let not_rgb = ["bus", "inverted.rs", "lv5230bg"];
    let samples = [
        "Driver::fade_in",
        "Driver::detach",
        "Chain::probe_async",
        "Leds::fill",
        "SmartLedsWrite::write",
    ];
    let excused = [
        ("Panel::leds_mut", "only lends the LEDs"),
        ("Iterator::next", "goes through what a scan found"),
        ("Chain::bus_mut", "only lends the bus"),
        ("Driver::release", "ends the driver, and sends nothing"),
    ];
    inventory::check(SUITES, ("", &not_rgb), &samples, &excused);
}
