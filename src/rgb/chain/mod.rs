//! Many RGB chips on one bus.

use super::address::{Address, BusKind};
use super::color::ColorOrder;
use super::driver::Driver;
use super::engine::picture::{self, Picture};
use super::engine::{Chip, ChipList, Chips, Status, each, for_each};
use super::model::Model;
use crate::bus::protocol::Speaks;
use crate::bus::{Bus, Detached};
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
///
/// # A length that is known only at run time
///
/// Lend the chain a slice, which may be empty. Its chips can be [`AnyChip`](crate::AnyChip)s, whose
/// types are chosen at run time too.
///
/// ```
/// use lv52xx::lv52511mn::{Address, Lv52511mn};
/// use lv52xx::{Chain, Leds, bus::TwoWireSpi};
///
/// # fn run<S: embedded_hal::spi::SpiBus<Error: 'static>>(spi: S, fitted: usize) -> Result<(), Box<dyn std::error::Error>> {
/// let mut drivers = [Address::new(0)?, Address::new(1)?, Address::new(2)?].map(Lv52511mn::detached);
/// let mut chain = Chain::new(TwoWireSpi::new(spi), &mut drivers[..fitted])?;
/// chain.fill([0, 0, 32]);
/// chain.flush()?;
/// # Ok(()) }
/// ```
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Chain<B, C> {
    pub(crate) bus: B,
    pub(crate) chips: C,
    /// Kept here because `led_count` is a `const fn`, which cannot ask a list.
    led_count: usize,
}

impl<B: Bus, C: ChipList + Speaks<B::Protocol>> Chain<B, C> {
    /// Puts `chips` on `bus`, in the order that their LEDs are to be counted. This does no I/O.
    ///
    /// # Errors
    ///
    /// If two chips have the same address, or one cannot have its address on this bus. To keep
    /// the parts in that case, lend them: `&mut bus` and `&mut chips` make a chain too.
    pub fn new(bus: B, chips: C) -> Result<Self, AddressError> {
        for (index, chip) in each::<dyn Status>(&chips).enumerate() {
            chip.check_address(BusKind::of::<B::Protocol>())?;
            let address = chip.address();
            let mut earlier = each::<dyn Status>(&chips).take(index);
            if earlier.any(|other| other.address() == address) {
                return Err(AddressError::Duplicate { address });
            }
        }
        let led_count = chips.count_leds();
        Ok(Self {
            bus,
            chips,
            led_count,
        })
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
    #[expect(clippy::indexing_slicing, reason = "the index is below `N`")]
    pub const fn consecutive(bus: B) -> Self {
        const {
            assert!(
                N <= M::ADDRESSES.highest_straps as usize + 1,
                "more chips than strap numbers"
            );
            let last = Address::<M>::strapped(N.saturating_sub(1) as u8);
            assert!(
                last.check(BusKind::of::<B::Protocol>()).is_ok(),
                "more chips than 3-wire has addresses"
            );
        }
        // Zeros first. A constant with every driver would take as much flash as the chain takes RAM,
        // and `[driver; N]` would be made in a second copy on the stack.
        let mut chain = Self {
            bus,
            chips: const {
                [const {
                    Driver {
                        bus: Detached,
                        chip: Chip::ZEROS,
                    }
                }; N]
            },
            led_count: <[Driver<M>; N]>::LED_COUNT,
        };
        // By index: a chain that was borrowed here would be copied once more on its way out.
        let mut straps = 0;
        while straps < N {
            chain.chips[straps].chip = Chip::new(Address::strapped(straps as u8));
            straps += 1;
        }
        chain
    }
}

impl<B, C: ChipList> Chain<B, C> {
    /// How many RGB LEDs the chain drives.
    pub const fn led_count(&self) -> usize {
        self.led_count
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

    /// Sets the duties of LED number `led`, counted from 0 over all the chips. An output that is
    /// full on or disabled stays so; [`set_led`](crate::Leds::set_led) ends that too.
    ///
    /// # Errors
    ///
    /// If the chain has no such LED.
    pub fn set_color(&mut self, led: usize, rgb: impl Into<[u8; 3]>) -> Result<(), RangeError> {
        let place = picture::find(&self.chips, led)?;
        picture::set_color(&mut self.chips, place, rgb.into());
        Ok(())
    }

    /// The red, green and blue duties that were set for LED number `led`, if there is one.
    pub fn color(&self, led: usize) -> Option<[u8; 3]> {
        picture::color(&self.chips, led)
    }

    /// Sets the LEDs in order, until they or the colours run out.
    pub fn set_colors(&mut self, colors: impl IntoIterator<Item = impl Into<[u8; 3]>>) {
        picture::set_colors(&mut self.chips, colors.into_iter().map(Into::into));
    }

    /// Says how the board wires the LEDs of every chip, for the colours that are set from now on.
    pub fn set_color_order(&mut self, order: ColorOrder) {
        for_each::<dyn Picture>(&mut self.chips, |chip, _| chip.set_color_order(order));
    }

    /// Sets every duty to zero and ends full-on everywhere. Other settings stay.
    pub fn all_off(&mut self) {
        picture::all_off(&mut self.chips);
    }

    /// Says that the chips may hold anything, so that the next flush sends every register.
    pub fn invalidate(&mut self) {
        for_each::<dyn Status>(&mut self.chips, |chip, _| chip.invalidate());
    }

    /// Says that the chips hold all that was set, so that the next flush sends only later changes.
    pub fn assume_flushed(&mut self) {
        for_each::<dyn Status>(&mut self.chips, |chip, _| chip.assume_flushed());
    }

    /// Whether every chip has been sent all that was set. After an error, each chip's own
    /// `is_flushed` tells which are behind.
    pub fn is_flushed(&self) -> bool {
        each::<dyn Status>(&self.chips).all(Status::is_flushed)
    }

    /// Gives back the bus and the chips, which keep their state.
    pub fn release(self) -> (B, C) {
        (self.bus, self.chips)
    }
}

impl<B: Bus, C> Chain<B, C> {
    /// The bus, for another driver's `flush_on`: an LV5230BG on the same I²C, say.
    pub const fn bus_mut(&mut self) -> &mut B {
        &mut self.bus
    }
}

// Last, because the reference lists methods as it meets them.
mod io;
