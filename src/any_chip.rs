//! A chip whose type is chosen at run time.

use crate::bus::protocol::{Speaker, Speaks};
use crate::lv5235v::Lv5235v;
use crate::lv5237ja::Lv5237ja;
use crate::lv5239ta::Lv5239ta;
use crate::lv52511mn::Lv52511mn;
use crate::rgb::engine::{ChipList, ChipView, Indexed};

/// A detached driver of any of the four RGB chips, for a [`Chain`](crate::Chain) that is read from
/// a table or a file.
///
/// `Chain::new` refuses a chip that lacks the chain's bus. Each `AnyChip` takes as much RAM as the
/// largest driver, and a program that uses it links the code of all four chips.
///
/// ```
/// use lv52xx::{AnyChip, Chain, Leds, bus::TwoWireSpi, lv5237ja, lv52511mn};
///
/// # fn run<S: embedded_hal::spi::SpiBus<Error: 'static>>(spi: S) -> Result<(), Box<dyn std::error::Error>> {
/// let mut chips: [AnyChip; 2] = [
///     lv52511mn::Lv52511mn::detached(lv52511mn::Address::new(0)?).into(),
///     lv5237ja::Lv5237ja::detached(lv5237ja::Address::new(0)?).into(),
/// ];
/// let mut chain = Chain::new(TwoWireSpi::new(spi), &mut chips[..])?;
/// assert_eq!(chain.led_count(), 8 + 3);
/// chain.set_led(10, [255, 96, 0])?;
/// chain.flush()?;
/// # Ok(()) }
/// # use lv52xx_sim as sim;
/// # let wires = sim::Sim::new().wires(sim::Protocol::TwoWire);
/// # let chip = wires.attach(sim::Part::new(sim::Model::Lv5237ja, 0).resistor_ohms(20_000))?;
/// # run(wires.spi(5_000_000, sim::MODE_0))?;
/// # let light = |output: usize| chip.outputs()[output].average_ua.round();
/// # assert_eq!([6, 7, 8].map(|output| light(output) > 0.), [true, true, false]);
/// # assert!((light(7) / light(6) - 96. / 255.).abs() < 0.01);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum AnyChip {
    /// Six LEDs, on I²C or 3-wire.
    Lv5235v(Lv5235v),
    /// Three LEDs, on 3-wire or 2-wire.
    Lv5237ja(Lv5237ja),
    /// Eight LEDs, on 3-wire or 2-wire.
    Lv5239ta(Lv5239ta),
    /// Eight LEDs, on any bus.
    Lv52511mn(Lv52511mn),
}

macro_rules! from_driver {
    ($($driver:ident),+) => {$(
        impl From<$driver> for AnyChip {
            fn from(driver: $driver) -> Self {
                Self::$driver(driver)
            }
        }
    )+};
}

from_driver!(Lv5235v, Lv5237ja, Lv5239ta, Lv52511mn);

/// Makes the same call on whichever driver `$chip` holds.
macro_rules! on_driver {
    ($chip:ident.$($call:tt)+) => {
        match $chip {
            Self::Lv5235v(driver) => driver.$($call)+,
            Self::Lv5237ja(driver) => driver.$($call)+,
            Self::Lv5239ta(driver) => driver.$($call)+,
            Self::Lv52511mn(driver) => driver.$($call)+,
        }
    };
}

impl ChipList for AnyChip {}

impl Indexed for AnyChip {
    const FIXED_CHIPS: Option<usize> = Some(1);
    const FIXED_LEDS: Option<usize> = None;

    fn count_chips(&self) -> usize {
        1
    }

    fn count_leds(&self) -> usize {
        on_driver!(self.count_leds())
    }

    fn view<V: ChipView + ?Sized>(&self, chip: usize) -> Option<&V> {
        on_driver!(self.view(chip))
    }

    fn view_mut<V: ChipView + ?Sized>(&mut self, chip: usize) -> Option<&mut V> {
        on_driver!(self.view_mut(chip))
    }

    fn locate_led(&self, led: usize) -> Option<(usize, usize)> {
        on_driver!(self.locate_led(led))
    }
}

impl<P> Speaker<P> for AnyChip {}

/// Checked when a chain is made.
impl<P> Speaks<P> for AnyChip {}
