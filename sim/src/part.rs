//! A chip as it is fitted on the board.

use std::fmt;

use crate::reading::Readings;
use crate::{Layout, Model, Protocol, Reading};

/// The level on the OUTSCT pin, which makes outputs open drain instead of constant current.
///
/// | Chip | `Middle` | `High` |
/// |---|---|---|
/// | LV5235V | all | LED 6 |
/// | LV5237JA | LED 3 | all |
/// | LV5239TA, LV52511MN | LEDs 7 and 8 | all |
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Outsct {
    /// Grounded: every output is constant current.
    #[default]
    Low,
    /// At the pin's middle level, which an LV5235V also has with the pin open.
    Middle,
    /// At VREF, or SVCC on the LV5235V.
    High,
}

/// A chip and the facts of the board around it, for [`Wires::attach`](crate::Wires::attach).
///
/// ```
/// use lv52xx_sim::{Model, Outsct, Part};
///
/// let part = Part::new(Model::Lv52511mn, 3).resistor_ohms(18_000).outsct(Outsct::Middle);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Part {
    pub(crate) model: Model,
    pub(crate) straps: u8,
    pub(crate) ohms: [u32; 3],
    pub(crate) resistor_per_color: bool,
    pub(crate) outsct: Outsct,
    pub(crate) open_drain_ua: u32,
    pub(crate) output_mv: u32,
    pub(crate) layout: Layout,
    pub(crate) readings: Readings,
}

impl Part {
    /// A chip whose address pins are strapped to the number `straps`; see [`Model`].
    pub fn new(model: Model, straps: u8) -> Self {
        Self {
            model,
            straps,
            ohms: [model.nominal_ohms(); 3],
            resistor_per_color: false,
            outsct: Outsct::Low,
            open_drain_ua: 20_000,
            output_mv: 1_000,
            layout: Layout::PRESUMED,
            readings: Readings::default(),
        }
    }

    /// The resistor that sets the current. The default is the datasheet's: 22 kΩ on the LV5235V,
    /// 20 kΩ on the LV5237JA, 30 kΩ on the LV5239TA, and 27 kΩ on the other two.
    ///
    /// Current goes as 1/R, which is a guess for the first three. Fade and animation times stay
    /// nominal, although on some chips this resistor also moves the oscillator; see
    /// [`Reading::OscillatorRunsAtHalfSpeed`].
    pub fn resistor_ohms(mut self, ohms: u32) -> Self {
        self.ohms = [ohms; 3];
        self.resistor_per_color = false;
        self
    }

    /// LV52511MN only: a resistor each for red, green and blue. The chip then ignores its current
    /// registers and gives each colour its maximum.
    pub fn color_resistors_ohms(mut self, ohms: [u32; 3]) -> Self {
        self.ohms = ohms;
        self.resistor_per_color = true;
        self
    }

    /// RGB chips only: the level on OUTSCT. The default is low.
    pub fn outsct(mut self, level: Outsct) -> Self {
        self.outsct = level;
        self
    }

    /// The current that the board lets through an open-drain output. The default is 20 mA.
    pub fn open_drain_ua(mut self, microamps: u32) -> Self {
        self.open_drain_ua = microamps;
        self
    }

    /// The voltage across a constant-current output while it is on. The default is 1 V.
    pub fn output_mv(mut self, millivolts: u32) -> Self {
        self.output_mv = millivolts;
        self
    }

    /// LV5230BG only: where the dots are in frame memory. The default is [`Layout::PRESUMED`].
    pub fn layout(mut self, layout: Layout) -> Self {
        self.layout = layout;
        self
    }

    /// Has the chip follow another reading of its datasheet. Call it again to add more; [`Reading`]
    /// says which go together.
    ///
    /// ```
    /// use lv52xx_sim::{Model, Part, Reading};
    ///
    /// let part = Part::new(Model::Lv5235v, 0).reading(Reading::FadeTakes256Steps);
    /// ```
    pub fn reading(mut self, reading: Reading) -> Self {
        self.readings.insert(reading);
        self
    }

    /// I²C only: short for [`Reading::NoAutoIncrement`].
    pub fn without_auto_increment(self) -> Self {
        self.reading(Reading::NoAutoIncrement)
    }

    /// LV5230BG only: short for [`Reading::StartBitsClearThemselves`].
    pub fn self_clearing_go(self) -> Self {
        self.reading(Reading::StartBitsClearThemselves)
    }

    /// LV5230BG only: short for [`Reading::ZeroCountScrollsForever`].
    pub fn endless_scroll(self) -> Self {
        self.reading(Reading::ZeroCountScrollsForever)
    }

    /// LV5230BG only: short for [`Reading::PaletteFadeInWaitsDark`].
    pub fn dark_before_palette_fade_in(self) -> Self {
        self.reading(Reading::PaletteFadeInWaitsDark)
    }

    pub(crate) fn address(&self) -> u8 {
        if self.readings.has(Reading::AddressesCountUp) {
            self.straps
        } else if self.readings.has(Reading::AddressIgnoresA5) {
            self.model.address(self.straps % 32)
        } else {
            self.model.address(self.straps)
        }
    }

    pub(crate) fn check(&self, protocol: Protocol) -> Result<(), AttachError> {
        let model = self.model;
        let count = model
            .strap_count(protocol)
            .ok_or(AttachError::NoSuchBus { model, protocol })?;
        if self.straps >= count {
            let (straps, highest) = (self.straps, count - 1);
            return Err(AttachError::NoSuchStraps { straps, highest });
        }
        if self.ohms.contains(&0) {
            return Err(AttachError::ZeroResistor);
        }
        if let Some(option) = self.misplaced_option(protocol) {
            return Err(AttachError::NoSuchOption { option });
        }
        if let Some((first, second)) = self.readings.contradiction() {
            return Err(AttachError::Contradiction { first, second });
        }
        if model == Model::Lv5230bg && !self.layout.fits() {
            return Err(AttachError::BadLayout);
        }
        Ok(())
    }

    fn misplaced_option(&self, protocol: Protocol) -> Option<&'static str> {
        let matrix = self.model == Model::Lv5230bg;
        let three_resistors = self.resistor_per_color && self.model != Model::Lv52511mn;
        let is_misplaced = |reading: &Reading| !reading.concerns(self.model, protocol);
        let reading = self.readings.iter().find(is_misplaced);
        let fixed_register = reading == Some(Reading::NoAutoIncrement);
        [
            ("color_resistors_ohms", three_resistors),
            ("without_auto_increment", fixed_register),
            ("outsct", matrix && self.outsct != Outsct::Low),
            ("layout", !matrix && self.layout != Layout::PRESUMED),
        ]
        .into_iter()
        .find_map(|(option, misplaced)| misplaced.then_some(option))
        .or(reading.map(option_name))
    }
}

fn option_name(reading: Reading) -> &'static str {
    match reading {
        Reading::StartBitsClearThemselves => "self_clearing_go",
        Reading::ZeroCountScrollsForever => "endless_scroll",
        Reading::PaletteFadeInWaitsDark => "dark_before_palette_fade_in",
        _ => reading.name(),
    }
}

/// Why a chip or a foreign device cannot go on a set of wires.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AttachError {
    /// The chip lacks this bus.
    NoSuchBus {
        /// The chip.
        model: Model,
        /// The bus that it lacks.
        protocol: Protocol,
    },
    /// The address pins cannot be strapped so on this bus.
    NoSuchStraps {
        /// The number that was given.
        straps: u8,
        /// The highest that is possible.
        highest: u8,
    },
    /// An option does not apply to this chip or bus.
    NoSuchOption {
        /// The name of the method that sets it, or of a [`Reading`] that has no method of its own.
        option: &'static str,
    },
    /// A resistor is 0 Ω.
    ZeroResistor,
    /// The lines or frames of a [`Layout`] overlap, or lie outside registers 17h–FFh.
    BadLayout,
    /// A foreign device's I²C address has more than seven bits.
    BadAddress,
    /// A part has two readings that cannot both be true.
    Contradiction {
        /// One of them.
        first: Reading,
        /// The other.
        second: Reading,
    },
}

impl fmt::Display for AttachError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoSuchBus { model, protocol } => write!(f, "the {model} has no {protocol} bus"),
            Self::NoSuchStraps { straps, highest } => write!(
                f,
                "straps go from 0 to {highest} for this chip and bus, not to {straps}"
            ),
            Self::NoSuchOption { option } => {
                write!(f, "`{option}` does not apply to this chip or bus")
            }
            Self::ZeroResistor => f.write_str("a resistor is 0 Ω"),
            Self::BadLayout => f.write_str("the layout overlaps itself or leaves 17h–FFh"),
            Self::BadAddress => f.write_str("an I²C address goes from 00h to 7Fh"),
            Self::Contradiction { first, second } => {
                write!(
                    f,
                    "the readings `{first:?}` and `{second:?}` contradict each other"
                )
            }
        }
    }
}

impl core::error::Error for AttachError {}
