//! Sending state again, a little at a time.

use crate::RangeError;
use crate::cache::Position;

/// A chip's address and a register's.
pub(crate) const HEADER_BYTES: u16 = 2;

/// The budget and the progress of a round of `refresh` calls.
///
/// 3-wire and 2-wire have no acknowledge, so a chip can lose its registers to a brown-out or a
/// glitch unnoticed, and a flush would not mend that, as it sends changes. Calling `refresh` now
/// and then goes round all the registers, writing what was last flushed. A healthy chip is assumed
/// to show nothing of it, and one that lost its state is right again within `refresh_calls` calls.
/// What was set but not yet flushed stays unsent.
///
/// Keep one of these for each driver or chain.
///
/// ```
/// use lv52xx::{Chain, Refresh, bus::TwoWireSpi, lv52511mn::Lv52511mn};
///
/// # fn run<S: embedded_hal::spi::SpiBus<Error: 'static>>(spi: S) -> Result<(), Box<dyn std::error::Error>> {
/// let mut wall = Chain::<_, [Lv52511mn; 56]>::consecutive(TwoWireSpi::new(spi));
/// let mut refresh = Refresh::new(64)?; // two chips a call
/// assert_eq!(wall.refresh_calls(&refresh), 28);
///
/// // Once a frame:
/// wall.flush()?;
/// wall.refresh(&mut refresh)?;
/// # Ok(()) }
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Refresh {
    pub(crate) budget: u16,
    pub(crate) at: Position,
}

impl Refresh {
    /// At most `budget` bytes a call, counting each frame's two address bytes and its data.
    ///
    /// # Errors
    ///
    /// If `budget` is less than the three bytes of the shortest frame.
    pub const fn new(budget: u16) -> Result<Self, RangeError> {
        if budget <= HEADER_BYTES {
            return Err(RangeError::new(
                "the refresh budget in bytes",
                budget as u32,
                3,
                u32::MAX,
            ));
        }
        Ok(Self {
            budget,
            at: Position::START,
        })
    }

    /// Like [`new`](Self::new), but checked when the program is built.
    pub const fn new_const<const BUDGET: u16>() -> Self {
        const { assert!(BUDGET > HEADER_BYTES, "the shortest frame is three bytes") };
        Self {
            budget: BUDGET,
            at: Position::START,
        }
    }
}
