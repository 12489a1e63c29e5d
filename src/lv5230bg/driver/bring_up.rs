//! Finding a chip's frame layout by lighting one nibble at a time.

use core::fmt::{self, Display, Formatter};

use super::Lv5230bg;
#[cfg(feature = "async")]
use crate::bus::AsyncBus;
use crate::bus::{BlockingBus, Bus};
use crate::error::{Error, RangeError};
use crate::lv5230bg::engine::chip::Chip;
use crate::lv5230bg::engine::slots::PALETTE_START;
use crate::lv5230bg::engine::uncached::UncachedWrites;
use crate::lv5230bg::frame::Nibble;
use crate::lv5230bg::frame::layout::FIRST_FREE_ADDRESS;
use crate::lv5230bg::registers::{CONTROL, Control, Duty, FLASHING, Page, VIEW, View};

/// A walk through frame memory that shows which nibble lights which dot.
///
/// It writes **addresses that the datasheet text does not document**, which nothing else in this
/// crate does beyond the layout that it is given. Reset the chip before and after it. The manual
/// [leads from what you see](crate::manual::lv5230bg#finding-the-layout) to a `FrameLayout`.
///
/// ```
/// use lv52xx::lv5230bg::{BringUp, FrameLayout, Lv5230bg, Page};
///
/// # use lv52xx_sim::{Model, Part, Protocol, Sim};
/// # let sim = Sim::new();
/// # let wires = sim.wires(Protocol::I2c);
/// # let matrix = wires.attach(Part::new(Model::Lv5230bg, 0))?.matrix().unwrap();
/// # let i2c = wires.i2c(400_000);
/// # let mut display = Lv5230bg::new(lv52xx::bus::I2cBus::new(i2c), FrameLayout::PRESUMED);
/// # use embedded_hal::delay::DelayNs;
/// # let (mut delay, mut lit) = (sim.delay(), 0);
/// let mut walk = BringUp::new(Page::One);
/// while let Some(step) = display.bring_up(&mut walk)? {
///     println!("{step}"); // note which dot is lit
///     delay.delay_ms(500);
/// #   lit += matrix.levels().concat().iter().filter(|&&level| level != 0).count();
/// }
/// # assert_eq!(lit, 119);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct BringUp {
    page: Page,
    first: u8,
    last: u8,
    pattern: u8,
    steps_done: u16,
    /// The chip is set up, and only the last step's nibble is lit.
    prepared: bool,
}

/// The one nibble of frame memory that is lit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct BringUpStep {
    /// The byte's address.
    pub address: u8,
    /// Which half of it.
    pub nibble: Nibble,
}

impl Display for BringUpStep {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let half = match self.nibble {
            Nibble::Low => "low",
            Nibble::High => "high",
        };
        write!(f, "{:#04x}, {half} nibble", self.address)
    }
}

impl BringUp {
    /// Shows `page`, and sets all four bits of each nibble from 17h to FFh, the low one first.
    pub const fn new(page: Page) -> Self {
        Self {
            page,
            first: FIRST_FREE_ADDRESS,
            last: u8::MAX,
            pattern: 0b1111,
            steps_done: 0,
            prepared: false,
        }
    }

    /// Walks from the address `first` to `last`, and writes no frame memory outside them.
    ///
    /// # Errors
    ///
    /// If `first` is a control register or `last` is below it.
    pub const fn between(self, first: u8, last: u8) -> Result<Self, RangeError> {
        if first < FIRST_FREE_ADDRESS {
            Err(RangeError::new(
                "the first address",
                first as u32,
                FIRST_FREE_ADDRESS as u32,
                0xFF,
            ))
        } else if last < first {
            Err(RangeError::new(
                "the last address",
                last as u32,
                first as u32,
                0xFF,
            ))
        } else {
            Ok(Self {
                first,
                last,
                pattern: self.pattern,
                ..Self::new(self.page)
            })
        }
    }

    /// Sets only bit 0 of each nibble. That lights a dot under
    /// [`DotBits::LevelLow`](crate::lv5230bg::DotBits::LevelLow), and none under `LevelHigh`.
    #[must_use]
    pub const fn bit_0_only(self) -> Self {
        Self {
            pattern: 0b0001,
            ..self
        }
    }

    fn next_step(&self) -> Option<BringUpStep> {
        let address = u8::try_from(u16::from(self.first) + self.steps_done / 2).ok()?;
        let nibble = if self.steps_done % 2 == 0 {
            Nibble::Low
        } else {
            Nibble::High
        };
        (address <= self.last).then_some(BringUpStep { address, nibble })
    }

    /// Plans the next step, after which the cache no longer knows what the chip holds.
    fn begin(&mut self, chip: &mut Chip, interruptions: u16) -> Writes {
        chip.note_interruptions(interruptions);
        let prepared = core::mem::take(&mut self.prepared) && chip.in_bring_up;
        chip.invalidate();
        let (first, length, values) = match self.next_step() {
            None => (self.last, 1, [0, 0]),
            Some(step) if step.nibble == Nibble::High => (step.address, 1, [self.pattern << 4, 0]),
            Some(step) if step.address == self.first => (step.address, 1, [self.pattern, 0]),
            Some(step) => (step.address - 1, 2, [0, self.pattern]),
        };
        Writes {
            prepared,
            wipe: (self.first, self.last),
            view: [View::new().with_page(self.page).bits()],
            first,
            length,
            values,
        }
    }

    fn advance(&mut self, chip: &mut Chip) -> Option<BringUpStep> {
        let step = self.next_step()?;
        (self.steps_done, self.prepared) = (self.steps_done + 1, true);
        chip.in_bring_up = true;
        Some(step)
    }
}

/// What one step sends.
struct Writes {
    prepared: bool,
    wipe: (u8, u8),
    view: [u8; 1],
    first: u8,
    length: usize,
    values: [u8; 2],
}

impl Writes {
    /// The set-up, and then the step. A chip in standby may ignore or lose its palette and dots, so
    /// it wakes first, and is blanked until it has them.
    fn runs(&self) -> [(u8, &[u8]); 7] {
        const RUNNING: u8 = Control::new()
            .with_running(true)
            .with_ring_tone_sync_off(true)
            .bits();
        const BLANKED: u8 = View::new().with_blanked(true).bits();
        const ZEROS: &[u8] = &[0; 256 - FIRST_FREE_ADDRESS as usize];
        const FULL: u8 = Duty::MAX.get();
        let (first, last) = self.wipe;
        let zeros = ZEROS.get(..=usize::from(last - first)).unwrap_or_default();
        let values = self.values.get(..self.length).unwrap_or_default();
        [
            (VIEW.address(), &[BLANKED]),
            (CONTROL.address(), &[RUNNING]),
            (first, zeros),
            (PALETTE_START, &[FULL; 7]),
            // Every animation and line switch off, and then the maximum duty.
            (FLASHING.address(), &[0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, FULL]),
            (VIEW.address(), &self.view),
            (self.first, values),
        ]
    }

    fn needed<'a>(&self, runs: &'a [(u8, &'a [u8]); 7]) -> &'a [(u8, &'a [u8])] {
        let [.., step] = runs;
        if self.prepared {
            core::slice::from_ref(step)
        } else {
            runs
        }
    }
}

/// # Finding the layout
impl<B: Bus> Lv5230bg<B> {
    /// Lights the next nibble of a [`BringUp`] and darkens the last. Returns `None` once all have
    /// had their turn, with none left lit.
    ///
    /// It sets the chip up by itself, at 7×17 with every level at full duty and nothing moving,
    /// and makes no use of the driver's layout. It [invalidates](Self::invalidate) the driver, so
    /// the next flush brings back what was set.
    ///
    /// # Errors
    ///
    /// If the bus fails. The next call tries the same nibble again.
    pub fn bring_up(&mut self, walk: &mut BringUp) -> Result<Option<BringUpStep>, Error<B::Error>>
    where
        B: BlockingBus,
    {
        let writes = walk.begin(&mut self.chip, self.bus.interruptions());
        let runs = writes.runs();
        self.bus
            .send(UncachedWrites::new(&mut self.chip, writes.needed(&runs)))?;
        Ok(walk.advance(&mut self.chip))
    }

    /// Like [`bring_up`](Self::bring_up). It can be [dropped](crate::bus#dropped-futures).
    ///
    /// # Errors
    ///
    /// If the bus fails. The next call tries the same nibble again.
    #[cfg(feature = "async")]
    pub async fn bring_up_async(
        &mut self,
        walk: &mut BringUp,
    ) -> Result<Option<BringUpStep>, Error<B::Error>>
    where
        B: AsyncBus,
    {
        let writes = walk.begin(&mut self.chip, self.bus.interruptions());
        let runs = writes.runs();
        self.bus
            .send_async(UncachedWrites::new(&mut self.chip, writes.needed(&runs)))
            .await?;
        Ok(walk.advance(&mut self.chip))
    }
}
