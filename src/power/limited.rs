//! A limit on the supply current, around any [`Leds`].

use super::board::Board;
use super::boards::Boards;
use super::budget::Budget;
use super::estimate::total;
use super::ratings::Estimate;
use crate::bus::BlockingBus;
use crate::light::{Leds, Limit, Memory, Scale, Sealed};
use crate::rgb::Color;
use crate::rgb::engine::Staging;
use crate::{Dimmer, ErrorOf, Microamps};

/// A driver or a chain whose flushes keep the LED supply current within a budget.
///
/// A picture that would draw more is scaled as a whole, by just enough, so the brightness follows
/// the picture without jumps; with a [steady](Dimmer::set_steady) dimmer, in steps of up to 3 %.
/// Full-on outputs count, and are dimmed with the rest. What was set is not touched: getters return
/// it, and a picture that fits shows as it would without the limit.
///
/// By itself the limit lowers the duties and rounds them down. Far over the budget that loses the
/// weaker colours of a hue, and at last all light. Put a [`Dimmer`] inside it, and
/// it lowers the currents too. The dimmer's brightness applies first, so while
/// [`is_limiting`](Self::is_limiting) a lower one changes nothing: lower the budget as well.
///
/// ```
/// use lv52xx::power::{Board, Limited};
/// use lv52xx::{Chain, Leds, Microamps, Millivolts, Ohms, bus::TwoWireSpi, lv52511mn::Lv52511mn};
///
/// # fn run<S: embedded_hal::spi::SpiBus<Error: 'static>>(spi: S) -> Result<(), Box<dyn std::error::Error>> {
/// let mut chain = Chain::<_, [Lv52511mn; 56]>::consecutive(TwoWireSpi::new(spi));
/// chain.set_currents([Microamps(20_000); 3], Ohms(27_000))?;
/// let board = Board::new(Ohms(27_000), Millivolts(1000))?;
/// let mut wall = Limited::new(&mut chain, board, Microamps(4_000_000));
///
/// wall.fill([255, 255, 255]);
/// wall.flush()?;
/// assert!(wall.estimate().supply_current <= Microamps(4_000_000));
/// # Ok(()) }
/// ```
///
/// The budget is for the typical current, averaged over a PWM cycle. It does not limit heat, and is
/// no substitute for a fuse. Several buses can share a budget through a [`Supply`](super::Supply).
///
/// **An LV5235V's hardware fades can exceed the budget.** The limit counts an output in fade mode at
/// its duty. If you lower that duty, the other outputs get the difference at once, while the output
/// is still ramping down. So dim by [`fade_out`](crate::rgb::Driver::fade_out), which keeps the duty,
/// or wait for the ramp before you light others. The same happens where the limit itself lowers the
/// duty, unless it has a [steady](Dimmer::set_steady) dimmer. All of this assumes that a fade never
/// rises above its duty: see [our guesses](crate::manual::assumptions#lv5235v).
///
/// # During a flush, and after an error
///
/// The budget also holds during a flush, and after one that fails. Where a mix of the old picture
/// and the new could exceed it, a chip first gets only what darkens it, and the rest in a second
/// pass. It cannot hold back the stray bytes of a [dropped future](crate::bus#dropped-futures).
///
/// - A chip that may show anything is darkened first, but only if that could break the budget with
///   every output full on at the highest current. That concerns the first flush, and the one after
///   `invalidate`. To heal chips without a blink, use `refresh`.
/// - A chip whose write failed may still be bright, so the others brighten only as far as that
///   leaves room for.
/// - A chip that does not acknowledge its address counts as dark, and holds up no other. If your
///   HAL reports that as `Other`, say so with [`AbsentIf`](crate::bus::AbsentIf). **A chip that
///   keeps its power but stops answering stays lit, and is not counted.**
/// - After an error or a reset, a budget that you lower holds once a flush has succeeded. Until then
///   the earlier one does.
/// - After a failed flush, an LV5235V output can show that flush's picture for a moment, within the
///   budget, before it fades out.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Limited<L, P = Board> {
    pub(super) leds: L,
    pub(super) budget: Budget<P>,
    pub(super) memory: Memory,
    pub(super) account: Option<Account>,
}

/// What a supply's last pass has left on a bus.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Account {
    /// The most that the bus can be drawing, even if that pass failed. Without this figure, each chip
    /// whose write failed would count as fully lit, and one dead bus would keep the others dark.
    pub most_drawn: u64,
    /// The bus's count of dropped transfers. Stray bytes are not in `most_drawn`.
    pub interruptions: u16,
    /// A bus can fail before it takes its first burst, which leaves no chip unsent.
    pub staged_every_chip: bool,
}

impl<L: Leds, P: Boards> Limited<L, P> {
    /// Limits `leds` to `budget`. `boards` is one [`Board`], or [one for each chip](Boards). Lend a
    /// large chain as `&mut chain`, since moving one can hold it twice on the stack.
    ///
    /// A limit on LEDs that have one already is an error when the program is built.
    pub const fn new(leds: L, boards: P, budget: Microamps) -> Self {
        const {
            assert!(
                !L::__Limit::IS_SET,
                "these LEDs have a limit: use `set_budget`"
            )
        };
        Self {
            leds,
            budget: Budget {
                boards,
                current: budget,
            },
            memory: Memory::NONE,
            account: None,
        }
    }

    /// Sends what was set, dimmed if need be.
    ///
    /// # Errors
    ///
    /// If the bus fails; the next flush sends what is missing.
    /// [`Error::Range`](crate::Error::Range) if a chain from a list has more chips than there are
    /// boards; nothing is then sent.
    pub fn flush(&mut self) -> Result<(), ErrorOf<L>>
    where
        L::Bus: BlockingBus,
    {
        Leds::flush(self)
    }

    /// Like [`flush`](Self::flush). It can be [dropped](crate::bus#dropped-futures).
    ///
    /// # Errors
    ///
    /// If the bus fails, or there are too few boards.
    #[cfg(feature = "async")]
    pub async fn flush_async(&mut self) -> Result<(), ErrorOf<L>>
    where
        L::Bus: crate::bus::AsyncBus,
    {
        Leds::flush_async(self).await
    }

    /// Whether the chips have been sent all that was set, dimmed if need be, so that a flush would
    /// send nothing.
    pub fn is_flushed(&self) -> bool {
        Leds::is_flushed(self)
    }

    /// The most that the LEDs may draw.
    pub const fn budget(&self) -> Microamps {
        self.budget.current
    }

    /// Changes the budget, from the next flush on.
    pub const fn set_budget(&mut self, budget: Microamps) {
        self.budget.current = budget;
    }

    /// Whether what was set has to be dimmed to fit the budget.
    pub fn is_limiting(&self) -> bool {
        let (chips, dimming, budget) = self.__parts();
        budget.share(chips, dimming).scale() != Scale::ONE
    }

    /// The current and the heat of what was set, after any dimming.
    pub fn estimate(&self) -> Estimate {
        total(self.__parts(), &self.budget.boards)
    }

    /// The driver, chain or dimmer, which holds what was set.
    pub const fn unlimited(&self) -> &L {
        &self.leds
    }

    /// The driver, chain or dimmer, for the calls that [`Leds`] lacks. **Its own `flush` ignores
    /// the limit**: use this type's, which then works out every chip anew.
    pub const fn unlimited_mut(&mut self) -> &mut L {
        self.memory.forget();
        self.account = None;
        &mut self.leds
    }

    /// Gives back the driver, chain or dimmer. Its next flush is not limited.
    pub fn release(self) -> L {
        self.leds
    }
}

/// # Around a dimmer
///
/// These are the [`Dimmer`]'s own calls. Unlike through `unlimited_mut`, setting the same brightness
/// again costs the next flush nothing.
impl<L: Leds, P> Limited<Dimmer<L>, P> {
    /// See [`Dimmer::set_brightness`].
    pub const fn set_brightness(&mut self, brightness: u8) {
        self.set_fine_brightness(257 * brightness as u16);
    }

    /// See [`Dimmer::brightness`].
    pub const fn brightness(&self) -> u8 {
        self.leds.brightness()
    }

    /// See [`Dimmer::set_fine_brightness`].
    pub const fn set_fine_brightness(&mut self, brightness: u16) {
        if brightness != self.leds.fine_brightness() {
            self.memory.forget();
            self.leds.set_fine_brightness(brightness);
        }
    }

    /// See [`Dimmer::fine_brightness`].
    pub const fn fine_brightness(&self) -> u16 {
        self.leds.fine_brightness()
    }
}

impl<L, P> Sealed for Limited<L, P> {}

impl<L: Leds, P: Boards> Leds for Limited<L, P> {
    type Bus = L::Bus;
    type Output = L::Output;
    type Chips = L::Chips;
    type __Dimming = L::__Dimming;
    type __Limit = Budget<P>;

    fn __bus(&self) -> &L::Bus {
        self.leds.__bus()
    }

    fn __parts(&self) -> (&L::Chips, &L::__Dimming, &Budget<P>) {
        let (chips, dimming, _) = self.leds.__parts();
        (chips, dimming, &self.budget)
    }

    fn __parts_mut(&mut self) -> (&mut L::Bus, &mut L::Chips, &L::__Dimming, &Budget<P>) {
        let (bus, chips, dimming, _) = self.leds.__parts_mut();
        (bus, chips, dimming, &self.budget)
    }

    fn __staging(&mut self) -> (&mut L::Bus, &mut L::Chips, impl Staging<L::Chips>) {
        self.leds.__forget();
        self.account = None;
        let (bus, chips, dimming, _) = self.leds.__parts_mut();
        (bus, chips, self.budget.staging(dimming, &mut self.memory))
    }

    fn __forget(&mut self) {
        self.memory.forget();
        self.account = None;
        self.leds.__forget();
    }

    fn __place(output: L::Output) -> (usize, Color) {
        L::__place(output)
    }
}
