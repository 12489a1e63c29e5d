use super::estimate::total;
use super::load::{Load, Scale, in_256ths, loads};
use super::{Board, Boards, Estimate};
use crate::bus::protocol::Facts;
use crate::bus::{BlockingBus, Bus, Outbox};
use crate::leds::{Sealed, own_flushes};
use crate::rgb::Color;
use crate::rgb::engine::Indexed;
use crate::rgb::engine::flush::flush_with;
use crate::{AddressError, Chips, Error, Leds, Microamps};

/// A driver or a chain whose flushes keep the LED supply current within a budget.
///
/// A picture that would draw more is scaled as a whole, by just enough. So hues are kept, and the
/// brightness follows the picture without jumps. Full-on outputs count, and are dimmed with the
/// rest. What was set is not touched: getters return it, and it shows in full once it fits.
///
/// The budget holds during a flush too. Where a mix of the old picture and the new could exceed
/// it, the outputs that get darker are sent first, which can take up to twice the wire time. So
/// they are when the old picture is not known: on the first flush, and after a reset or an error.
///
/// A chip that does not acknowledge is taken to be dark, so that it does not hold up the others.
/// An LV5235V output in fade mode counts at its duty even while it is disabled, as it may still be
/// fading out; and since it follows a lower duty at its own pace, it can lag behind the limit.
///
/// Import [`Leds`] for `set_colors`, `all_off`, `invalidate` and `refresh`.
///
/// ```
/// use lv52xx::power::{Board, Limited};
/// use lv52xx::{Chain, Leds, Microamps, Millivolts, Ohms, bus::TwoWireSpi, lv52511mn::Lv52511mn};
///
/// # fn run<S: embedded_hal::spi::SpiBus<Error: 'static>>(spi: S) -> Result<(), Box<dyn std::error::Error>> {
/// let wall = Chain::<_, [Lv52511mn; 56]>::consecutive(TwoWireSpi::new(spi));
/// let board = Board::new(Ohms(27_000), Millivolts(1000))?;
/// let mut wall = Limited::new(wall, board, Microamps(500_000));
///
/// wall.set_colors(core::iter::repeat([255, 255, 255]));
/// wall.flush()?;
/// assert!(wall.estimate().supply_current <= Microamps(500_000));
/// # Ok(()) }
/// ```
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Limited<L, P = Board> {
    leds: L,
    boards: P,
    budget: Microamps,
}

impl<L: Leds, P: Boards> Limited<L, P> {
    /// Limits `leds` to `budget`. `boards` is one [`Board`], or an array with one for each chip.
    ///
    /// A limit on LEDs that have one already is an error when the program is built.
    pub const fn new(leds: L, boards: P, budget: Microamps) -> Self {
        const { assert!(!L::__LIMITED, "these LEDs have a limit: use `set_budget`") };
        Self {
            leds,
            boards,
            budget,
        }
    }

    /// The driver or chain, which holds what was set.
    pub const fn unlimited(&self) -> &L {
        &self.leds
    }

    /// The driver or chain, for the setters that [`Leds`] lacks, and for `reset` and `probe`.
    /// **Its own `flush` knows no limit**: use this type's.
    pub const fn unlimited_mut(&mut self) -> &mut L {
        &mut self.leds
    }

    /// The most that the LEDs may draw.
    pub const fn budget(&self) -> Microamps {
        self.budget
    }

    /// Changes the budget, from the next flush on.
    pub const fn set_budget(&mut self, budget: Microamps) {
        self.budget = budget;
    }

    /// Whether what was set has to be dimmed.
    pub fn is_limiting(&self) -> bool {
        self.scale() != Scale::ONE
    }

    /// The current and the heat of what was set, after any dimming.
    pub fn estimate(&self) -> Estimate {
        total(self.leds.__chips(), &self.boards, self.scale())
    }

    /// Whether the chips have been sent all that was set, dimmed if need be, so that a flush would
    /// send nothing.
    pub fn is_flushed(&self) -> bool {
        let scale = self.scale();
        loads(self.leds.__chips(), &self.boards).all(|(chip, _)| chip.is_flushed(scale))
    }

    /// Sends what was set, dimmed if need be.
    ///
    /// # Errors
    ///
    /// As for the driver's or the chain's own flush.
    pub fn flush(&mut self) -> Result<(), Error<<L::Bus as Bus>::Error>>
    where
        L::Bus: BlockingBus,
    {
        let (bus, chips) = self.leds.__parts();
        crate::rgb::engine::pass::note_interruptions(chips, bus.interruptions());
        let (scale, passes) = self.plan()?;
        let (bus, chips) = self.leds.__parts();
        let mut outcome = Ok(());
        for &pass in passes {
            if outcome.is_ok() || Self::goes_on_after_error(chips) {
                outcome = outcome.and(bus.send(outbox(chips, pass, scale)));
            }
        }
        outcome
    }

    /// Like [`flush`](Self::flush), and safe to drop at any point.
    ///
    /// # Errors
    ///
    /// As for `flush`.
    #[cfg(feature = "async")]
    pub async fn flush_async(&mut self) -> Result<(), Error<<L::Bus as Bus>::Error>>
    where
        L::Bus: crate::bus::AsyncBus,
    {
        use crate::bus::AsyncBus;

        let (bus, chips) = self.leds.__parts();
        crate::rgb::engine::pass::note_interruptions(chips, bus.interruptions());
        let (scale, passes) = self.plan()?;
        let (bus, chips) = self.leds.__parts();
        let mut outcome = Ok(());
        for &pass in passes {
            if outcome.is_ok() || Self::goes_on_after_error(chips) {
                let sent = bus.send_async(outbox(chips, pass, scale)).await;
                outcome = outcome.and(sent);
            }
        }
        outcome
    }

    /// Gives back the driver or chain. Its next flush shows what was set in full.
    pub fn release(self) -> L {
        self.leds
    }

    /// A chip that is missing must not freeze the others. One that is there has to get darker first.
    fn goes_on_after_error(chips: &L::Chips) -> bool {
        <L::Bus as Bus>::Protocol::ACKNOWLEDGED
            && (0..L::Chips::CHIP_COUNT)
                .filter_map(|index| chips.get::<dyn Load>(index))
                .all(|chip| !chip.is_behind() || chip.may_be_absent())
    }

    fn scale(&self) -> Scale {
        let each = loads(self.leds.__chips(), &self.boards);
        Scale::to_fit(
            each.map(|(chip, board)| chip.demand(board)).sum(),
            self.budget,
        )
    }

    fn plan(&self) -> Result<(Scale, &'static [Pass]), AddressError> {
        self.leds.__check_address()?;
        let scale = self.scale();
        let each = || loads(self.leds.__chips(), &self.boards);
        let peak: u64 = each().map(|(chip, board)| chip.peak(board, scale)).sum();
        let fits = peak <= in_256ths(self.budget) && !each().any(|(chip, _)| chip.is_behind());
        Ok((
            scale,
            if fits {
                &[Pass::All]
            } else {
                &[Pass::Falls, Pass::All]
            },
        ))
    }
}

#[derive(Clone, Copy)]
enum Pass {
    Falls,
    All,
}

fn outbox<C: Chips>(chips: &mut C, pass: Pass, scale: Scale) -> impl Outbox {
    flush_with(chips, move |chips, index| {
        match (chips.get_mut::<dyn Load>(index), pass) {
            (Some(chip), Pass::Falls) => chip.stage_falls(scale),
            (Some(chip), Pass::All) => chip.stage_scaled(scale),
            (None, _) => {}
        }
    })
}

impl<L, P> Sealed for Limited<L, P> {}

impl<L: Leds, P: Boards> Leds for Limited<L, P> {
    type Bus = L::Bus;
    type Output = L::Output;
    type Chips = L::Chips;

    const __LIMITED: bool = true;

    fn __chips(&self) -> &L::Chips {
        self.leds.__chips()
    }

    fn __parts(&mut self) -> (&mut L::Bus, &mut L::Chips) {
        self.leds.__parts()
    }

    fn __check_address(&self) -> Result<(), AddressError> {
        self.leds.__check_address()
    }

    fn __place(output: L::Output) -> (usize, Color) {
        L::__place(output)
    }

    own_flushes!();
}
