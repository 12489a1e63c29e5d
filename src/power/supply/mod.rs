//! Several buses under one budget.
//!
//! | File | Holds |
//! |---|---|
//! | `round` | the share of the picture, and the headroom that each bus gets |
//! | `port` | one bus's side: its report, and its pass |
//! | `buses`, `side_by_side` | tuples, arrays and slices of buses, and running them at once |
//! | `error` | which bus failed, and why |

mod buses;
mod error;
mod port;
mod round;
#[cfg(feature = "async")]
mod side_by_side;

#[cfg(feature = "async")]
pub use buses::AsyncBuses;
pub use buses::{BlockingBuses, Buses};
pub use error::{OneOf, SupplyError};
use round::Round;

use crate::Microamps;
use crate::light::Scale;

/// One budget for several [`Limited`](super::Limited)s, which may be on buses and chips of any types.
///
/// A picture that would draw more is scaled as a whole, so equal colours match across the buses.
/// Each `Limited` keeps its own budget too, as for the fuse of its port. If one of those binds, all
/// buses are scaled by it. The scale moves in a [steady](crate::Dimmer::set_steady) dimmer's steps
/// if any bus has one.
///
/// ```
/// use lv52xx::power::{Board, Limited, Supply};
/// use lv52xx::{Chain, Leds, Microamps, Millivolts, Ohms, lv5239ta::Lv5239ta, lv52511mn::Lv52511mn};
/// use lv52xx::bus::{I2cBus, TwoWireSpi};
///
/// # fn run(spi: impl embedded_hal::spi::SpiBus<Error: 'static>, i2c: impl embedded_hal::i2c::I2c<Error: 'static>) -> Result<(), Box<dyn std::error::Error>> {
/// let (board, fuse) = (Board::new(Ohms(39_000), Millivolts(1000))?, Microamps(3_000_000));
/// let mut face = Chain::<_, [Lv5239ta; 32]>::consecutive(TwoWireSpi::new(spi));
/// let mut rim = Chain::<_, [Lv52511mn; 8]>::consecutive(I2cBus::new(i2c));
/// let mut face = Limited::new(&mut face, board, fuse);
/// let mut rim = Limited::new(&mut rim, board, fuse);
/// face.set_currents([Microamps(15_000); 3], Ohms(39_000))?;
/// rim.set_currents([Microamps(15_000); 3], Ohms(39_000))?;
///
/// let mut supply = Supply::new(Microamps(4_000_000));
/// face.fill([255, 255, 255]);
/// rim.fill([255, 96, 0]);
/// supply.flush((&mut face, &mut rim))?;
/// # Ok(()) }
/// ```
///
/// **Pass every bus to every flush.** One that is left out is not counted.
///
/// # Calls that go round the supply
///
/// A single bus knows only its own budget. So these calls on it can exceed the supply's:
///
/// | On one bus | Use instead |
/// |---|---|
/// | `flush` and `flush_async`, also a `Panel`'s | the supply's |
/// | any flush through `unlimited_mut`, which ignores the bus's own budget too | the supply's |
/// | smart-leds' `write`, blocking or async, which flushes | `set_colors`, then the supply's `flush` |
/// | a `PwmPin`, which flushes at each new duty | `set_output`, then the supply's `flush` |
/// | `assume_flushed`, after which a refresh sends too bright a picture | [`Supply::assume_flushed`] |
///
/// A bus's `is_flushed`, `is_limiting` and `estimate` also answer as if there were no supply.
/// `refresh` is safe, as it repeats what the supply flushed.
///
/// # During a flush, and after an error
///
/// The sum stays within the budget as [one bus does](super::Limited), with the same exception for an
/// LV5235V output that ramps down to a lower duty. Light that moves between buses goes out on the
/// old one before it comes on at the new, and LEDs that stay as they are do not dip.
///
/// If a bus fails, the others darken, and brighten as far as there is room beside the most that it
/// may still be drawing. That is the picture that it had, or the one that failed.
///
/// - A bus whose chips do not acknowledge counts as dark, and holds up no other.
/// - **A bus that is stuck before its first flush counts with every output full on,** as its chips
///   may show anything. So the others can stay dark: to run without that bus, leave it out. The same
///   goes for a stuck bus after `invalidate`, and for its unsent chips after `unlimited_mut` or a
///   dropped future.
///
/// In both cases the budget holds only if those chips really are dark: unpowered, or held in reset.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Supply {
    budget: Microamps,
    is_limiting: bool,
}

impl Supply {
    /// A supply that may deliver `budget` to the LEDs of all its buses together.
    pub const fn new(budget: Microamps) -> Self {
        Self {
            budget,
            is_limiting: false,
        }
    }

    /// The most that the LEDs may draw.
    pub const fn budget(&self) -> Microamps {
        self.budget
    }

    /// Changes the budget, from the next flush on.
    pub const fn set_budget(&mut self, budget: Microamps) {
        self.budget = budget;
    }

    /// Whether the last flush had to scale the picture, for this budget or for that of a bus. Light
    /// that is held back beside a failing bus does not count.
    pub const fn is_limiting(&self) -> bool {
        self.is_limiting
    }

    /// Sends what was set on each of the [`Buses`], dimmed if need be.
    ///
    /// # Errors
    ///
    /// The first failure, with its bus; later ones are not reported. The other buses are flushed
    /// all the same, and the next flush sends what is missing. If a bus has too few boards, or a
    /// chip with an address that it cannot have, nothing is sent on any.
    pub fn flush<B: BlockingBuses>(&mut self, mut buses: B) -> Result<(), SupplyError<B::Cause>> {
        let mut round = self.first_round(&mut buses)?;
        let first = buses.send(&mut round);
        if !round.begin_second(&mut buses) {
            return first;
        }
        let second = buses.send(&mut round);
        first.and(second)
    }

    /// Like [`flush`](Self::flush), with up to six buses running side by side. They wait for each
    /// other only where one needs the current that another gives up. It can be
    /// [dropped](crate::bus#dropped-futures).
    ///
    /// The future of an array or a slice has room for six buses, and that of a tuple only for its own.
    ///
    /// # Errors
    ///
    /// As for `flush`.
    #[cfg(feature = "async")]
    pub async fn flush_async<B: AsyncBuses>(
        &mut self,
        mut buses: B,
    ) -> Result<(), SupplyError<B::Cause>> {
        let mut round = self.first_round(&mut buses)?;
        let first = buses.send_async(&mut round).await;
        if !round.begin_second(&mut buses) {
            return first;
        }
        let second = buses.send_async(&mut round).await;
        first.and(second)
    }

    /// Says that the chips hold what [`flush`](Self::flush) would leave, so that the next flush sends
    /// only later changes. It does no I/O.
    ///
    /// Firmware that wakes or restarts while the chips keep their power sets the same picture and
    /// budgets as before, and calls this. If a chip holds something else, that stays, uncounted,
    /// until a refresh or `invalidate`.
    ///
    /// # Errors
    ///
    /// If a bus has too few boards, or a chip with an address that it cannot have. Nothing is then
    /// assumed of any bus.
    pub fn assume_flushed<B: Buses>(&mut self, mut buses: B) -> Result<(), SupplyError<B::Cause>> {
        let share = self.first_round(&mut buses)?.share;
        buses.for_each(&mut |port| port.assume_flushed_at(share));
        Ok(())
    }

    fn first_round<B: Buses>(&mut self, buses: &mut B) -> Result<Round, SupplyError<B::Cause>> {
        let round = Round::first(buses, self.budget).map_err(|(bus, refusal)| SupplyError {
            bus,
            error: refusal.map(|never| match never {}),
        })?;
        self.is_limiting = round.share.scale() != Scale::ONE;
        Ok(round)
    }
}
