//! Seeded random programs that make every public call of the RGB chips, in any order, with failing
//! HAL calls, dropped futures, power cuts and reboots.
//!
//! | File | Job |
//! |---|---|
//! | `one_bus` | the steps of a program |
//! | `layer`, `cores`, `stage`, `boards` | the calls, and what they are made on |
//! | `judge`, `record`, `fresh` | what the docs promise of each call |
//! | `ways_in` | each way to change a dimmed and limited wall, as a case with a name |
//! | `search` | running programs, and shortening one that fails |

#[macro_use]
mod search;

mod boards;
mod cores;
mod fresh;
mod judge;
mod layer;
mod one_bus;
mod record;
mod stage;
mod ways_in;

use lv52xx::rgb::Driver;
use lv52xx::{AnyChip, Chain};
use lv52xx_sim::Model::{Lv5235v, Lv5237ja, Lv5239ta, Lv52511mn};
use one_bus::OneBus;
use search::{rounds, search};

use crate::rig::*;

macro_rules! programs {
    ($($name:ident: $leds:ty, $models:expr, $programs:literal;)+) => {$(
        #[test]
        fn $name() {
            search($programs * rounds(), &|seed| OneBus::<$leds>::start(&$models, seed));
        }
    )+};
}

programs! {
    one_lv5235v_on_i2c: Driver<Lv5235, I2c>, [Lv5235v], 40;
    one_lv5237ja_on_three_wire: Driver<Lv5237, ThreeWireOnSpi>, [Lv5237ja], 30;
    one_lv5239ta_on_two_wire: Driver<Lv5239, TwoWireOnSpi>, [Lv5239ta], 20;
    one_lv52511mn_on_i2c: Driver<Lv52511, I2c>, [Lv52511mn], 40;
    a_tuple_on_i2c:
        Chain<I2c, ([Driver<Lv52511>; 2], Driver<Lv5235>)>, [Lv52511mn, Lv52511mn, Lv5235v], 16;
    all_four_on_three_wire:
        Chain<ThreeWireOnSpi, [AnyChip; 4]>, [Lv5235v, Lv5237ja, Lv5239ta, Lv52511mn], 10;
    // Several transfers, so that one is encoded while another is on the wire.
    ten_lv52511mn_on_two_wire: Chain<TwoWireOnSpi, [Driver<Lv52511>; 10]>, [Lv52511mn; 10], 3;
}
