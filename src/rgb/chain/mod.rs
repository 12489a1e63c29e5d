//! Many RGB chips on one bus.

mod io;

use crate::bus::Bus;
use crate::bus::protocol::{Facts, Speaks};
use crate::rgb::engine::Chips;
use crate::rgb::engine::pass::{self, Ledger};
use crate::rgb::engine::picture::{self, Picture};
use crate::rgb::{Address, ColorOrder, Driver, Model};
use crate::{AddressError, RangeError};

/// A bus and the RGB chips on it, as one run of LEDs.
///
/// # A wall of one type
///
/// ```
/// use lv52xx::Chain;
/// use lv52xx::bus::TwoWireSpi;
/// use lv52xx::lv52511mn::{Color, CurrentCode, Lv52511mn};
///
/// type Wall<SPI> = Chain<TwoWireSpi<SPI>, [Lv52511mn; 56]>;
///
/// # fn run<S: embedded_hal::spi::SpiBus<Error: 'static>>(spi: S) -> Result<(), Box<dyn std::error::Error>> {
/// let mut wall = Wall::consecutive(TwoWireSpi::new(spi));
/// for chip in wall.chips_mut() {
///     chip.set_current_code(Color::Red, CurrentCode::MAX);
/// }
/// wall.set_color(447, [255, 0, 0])?;
/// wall.flush()?;
/// # Ok(()) }
/// ```
///
/// # Mixed types
///
/// ```
/// use lv52xx::bus::TwoWireSpi;
/// use lv52xx::lv5237ja::{self, Lv5237ja};
/// use lv52xx::lv5239ta::{self, Lv5239ta};
/// use lv52xx::Chain;
///
/// # fn run<S: embedded_hal::spi::SpiBus<Error: 'static>>(spi: S) -> Result<(), Box<dyn std::error::Error>> {
/// let marquee = Lv5239ta::detached(lv5239ta::Address::new(0)?);
/// let buttons = Lv5237ja::detached(lv5237ja::Address::new(0)?);
/// let mut cabinet = Chain::new(TwoWireSpi::new(spi), (marquee, buttons))?;
///
/// cabinet.set_colors([[0, 0, 32]; 11]);
/// let (_, buttons) = cabinet.chips_mut();
/// buttons.set_full_on(lv5237ja::Channel::R1, true);
/// cabinet.flush()?;
/// # Ok(()) }
/// ```
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Chain<B, C> {
    pub(crate) bus: B,
    pub(crate) chips: C,
}

impl<B: Bus, C: Chips + Speaks<B::Protocol>> Chain<B, C> {
    /// Puts `chips` on `bus`, in the order that their LEDs are to be counted. This does no I/O.
    ///
    /// # Errors
    ///
    /// If two chips have the same address, or one cannot have its address on this bus. To keep
    /// the parts in that case, lend them: `&mut bus` and `&mut chips` make a chain too.
    pub fn new(bus: B, chips: C) -> Result<Self, AddressError> {
        let chain = Self { bus, chips };
        for (index, chip) in chain.ledgers().enumerate() {
            let address = chip.address();
            if B::Protocol::USES_SDEN && address > chip.highest_three_wire_address() {
                return Err(AddressError::NotOnThreeWire { address });
            }
            if chain
                .ledgers()
                .take(index)
                .any(|earlier| earlier.address() == address)
            {
                return Err(AddressError::Duplicate { address });
            }
        }
        Ok(chain)
    }
}

impl<B: Bus, M: Model + Speaks<B::Protocol>, const N: usize> Chain<B, [Driver<M>; N]> {
    /// `N` chips of one type, with strap numbers from 0 up. More than the bus can have is an
    /// error when the program is built.
    ///
    /// ```compile_fail,E0080
    /// # use lv52xx::{Chain, bus::ThreeWireSpi, lv5237ja::Lv5237ja};
    /// # let spi = embedded_hal_mock::eh1::spi::Mock::<u8>::new(&[]);
    /// Chain::<_, [Lv5237ja; 28]>::consecutive(ThreeWireSpi::new(spi));
    /// ```
    pub const fn consecutive(bus: B) -> Self {
        Self {
            bus,
            chips: const { consecutive::<B, M, N>() },
        }
    }
}

#[expect(
    clippy::indexing_slicing,
    reason = "runs only while the program is built"
)]
const fn consecutive<B: Bus, M: Model, const N: usize>() -> [Driver<M>; N] {
    assert!(
        N <= M::HIGHEST_STRAPS as usize + 1,
        "more chips than strap numbers"
    );
    let mut chips = [const { Driver::detached(Address::strapped(0)) }; N];
    let mut index = 0;
    while index < N {
        let address = Address::<M>::strapped(index as u8);
        assert!(
            address.check_on::<B::Protocol>().is_ok(),
            "more chips than 3-wire has addresses"
        );
        chips[index].chip.address = address;
        index += 1;
    }
    chips
}

impl<B, C: Chips> Chain<B, C> {
    /// How many RGB LEDs the chain drives.
    pub const fn led_count(&self) -> usize {
        C::LED_COUNT
    }

    /// The chips, as they were given.
    pub const fn chips(&self) -> &C {
        &self.chips
    }

    /// The chips, for their own settings. Addresses are checked only when the chain is made, so
    /// make a new chain rather than replace a chip.
    pub const fn chips_mut(&mut self) -> &mut C {
        &mut self.chips
    }

    /// Sets the duties of LED number `led`, counted from 0 over all the chips.
    ///
    /// # Errors
    ///
    /// If the chain has no such LED.
    pub fn set_color(&mut self, led: usize, rgb: impl Into<[u8; 3]>) -> Result<(), RangeError> {
        let (chip, led) = picture::find(&mut self.chips, led)?;
        chip.set_color(led, rgb.into());
        Ok(())
    }

    /// The red, green and blue duties that were set for LED number `led`, if there is one.
    pub fn color(&self, led: usize) -> Option<[u8; 3]> {
        let (chip, led) = C::locate(led);
        self.chips.get::<dyn Picture>(chip)?.color(led)
    }

    /// Sets the LEDs in order, until they or the colours run out.
    pub fn set_colors(&mut self, colors: impl IntoIterator<Item = impl Into<[u8; 3]>>) {
        picture::fill(&mut self.chips, colors.into_iter().map(Into::into));
    }

    /// Says how the board wires the LEDs of every chip, for the colours that are set from now on.
    pub fn set_color_order(&mut self, order: ColorOrder) {
        picture::for_each(&mut self.chips, |chip| chip.set_color_order(order));
    }

    /// Sets every duty to zero and ends full-on everywhere. Other settings stay.
    pub fn all_off(&mut self) {
        picture::for_each(&mut self.chips, |chip| chip.all_off());
    }

    /// Says that the chips have lost their state, so that the next flush sends every register.
    pub fn invalidate(&mut self) {
        for index in 0..C::CHIP_COUNT {
            pass::invalidate(&mut self.chips, index);
        }
    }

    /// Whether every chip has been sent all that was set. After an error, each chip's own
    /// `is_flushed` tells which are behind.
    pub fn is_flushed(&self) -> bool {
        self.ledgers().all(Ledger::is_flushed)
    }

    /// Gives back the bus and the chips, which keep their state.
    pub fn release(self) -> (B, C) {
        (self.bus, self.chips)
    }

    fn ledgers(&self) -> impl Iterator<Item = &(dyn Ledger + 'static)> {
        (0..C::CHIP_COUNT).filter_map(|index| self.chips.get(index))
    }
}

impl<B: Bus, C> Chain<B, C> {
    /// The bus, for another driver's `flush_on`: an LV5230BG on the same I²C, say.
    pub const fn bus_mut(&mut self) -> &mut B {
        &mut self.bus
    }
}
