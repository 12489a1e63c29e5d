//! Seeded random programs that make every public call of the RGB chips, in any order, with failing
//! HAL calls, dropped futures, power cuts and reboots.
//!
//! | File | Job |
//! |---|---|
//! | `one_bus`, `several_buses` | the steps of a program |
//! | `layer`, `cores`, `stage`, `boards` | the calls, and what they are made on |
//! | `judge`, `record`, `fresh` | what the docs promise of each call |
//! | `ways_in` | each way to change a dimmed and limited wall, as a case with a name |
//! | `inventory` | that no public call is left out |
//! | `search` | running programs, and shortening one that fails |

#[macro_use]
mod search;

mod boards;
mod cores;
mod fresh;
mod inventory;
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
use search::{Start, search};
use several_buses::SeveralBuses;

use crate::rig::*;
use crate::rounds;

macro_rules! programs {
    ($($name:ident: $count:literal of $start:expr;)+) => {
        const PROGRAMS: &[(u64, Start)] = &[$(($count, $start)),+];

        $(#[test]
        fn $name() {
            search($count * rounds(), $start);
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
