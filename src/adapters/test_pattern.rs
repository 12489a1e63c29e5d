//! Pictures that show wiring mistakes.

use core::fmt::{self, Display, Formatter};

use crate::Leds;
use crate::rgb::Color;
use crate::rgb::engine::picture::{self, Picture};
use crate::rgb::engine::{ChipList, Sender};

/// A series of pictures for bringing up a board.
///
/// | Steps | What should light | If it does not |
/// |---|---|---|
/// | [`TestStep::Color`] | every LED in red, then green, then blue | set the colour order |
/// | [`TestStep::Chip`] | one chip's LEDs in white, for each chip | check that chip's straps: none lit is a wrong address, and two chips lit a shared one |
/// | [`TestStep::Output`] | one colour of one LED, for each output | that channel is dead or miswired |
///
/// Each step replaces the picture, and enables an LV5235V's outputs in PWM mode. Currents and
/// other settings stay as you set them.
///
/// ```
/// use lv52xx::lv5239ta::{Address, Lv5239ta};
/// use lv52xx::{TestPattern, bus::TwoWireSpi};
///
/// # fn run<S: embedded_hal::spi::SpiBus<Error: 'static>>(spi: S, mut delay: impl embedded_hal::delay::DelayNs) -> Result<(), Box<dyn std::error::Error>> {
/// let mut leds = Lv5239ta::new(TwoWireSpi::new(spi), Address::new(0)?);
/// let mut pattern = TestPattern::new(128);
/// while let Some(step) = pattern.advance(&mut leds) {
///     leds.flush()?;
///     println!("{step}");
///     delay.delay_ms(500);
/// }
/// leds.flush()?; // dark again
/// # Ok(()) }
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct TestPattern {
    duty: u8,
    shown: usize,
}

impl TestPattern {
    /// The pattern, with `duty` on each lit output.
    pub const fn new(duty: u8) -> Self {
        Self { duty, shown: 0 }
    }

    /// Sets the next picture, for you to flush, and says what it should look like. After the
    /// last, it turns everything off and returns `None`.
    pub fn advance(&mut self, leds: &mut impl Leds) -> Option<TestStep> {
        leds.fill([0; 3]);
        let step = self.draw(leds.__parts_mut().1)?;
        self.shown += 1;
        Some(step)
    }

    fn draw(&self, chips: &mut impl ChipList) -> Option<TestStep> {
        let only = |color| Color::ALL.map(|other| if other == color { self.duty } else { 0 });
        let Some(index) = self.shown.checked_sub(Color::ALL.len()) else {
            let color = *Color::ALL.get(self.shown)?;
            picture::set_colors(chips, core::iter::repeat(only(color)));
            return Some(TestStep::Color(color));
        };
        let Some(output) = index.checked_sub(chips.count_chips()) else {
            chips
                .view_mut::<dyn Picture>(index)?
                .duties_mut()
                .0
                .fill(self.duty);
            let address = chips.view::<dyn Sender>(index)?.address();
            return Some(TestStep::Chip { index, address });
        };
        let (led, color) = (output / 3, *Color::ALL.get(output % 3)?);
        picture::set_color(chips, picture::find(chips, led).ok()?, only(color));
        Some(TestStep::Output { led, color })
    }
}

/// What a step of a [`TestPattern`] should look like.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum TestStep {
    /// Every LED shows this colour of light.
    Color(Color),
    /// The LEDs of one chip are white, and all others dark.
    Chip {
        /// The chip's place in the chain, from 0.
        index: usize,
        /// Its 7-bit address.
        address: u8,
    },
    /// One LED shows one colour of light, and all others are dark.
    Output {
        /// The LED's place in the chain, from 0.
        led: usize,
        /// The colour.
        color: Color,
    },
}

impl Display for TestStep {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let name = |color| match color {
            Color::Red => "red",
            Color::Green => "green",
            Color::Blue => "blue",
        };
        match *self {
            Self::Color(color) => write!(f, "every LED is {}", name(color)),
            Self::Chip { index, address } => {
                write!(
                    f,
                    "only chip {index}, at address {address:#04x}, is lit, in white"
                )
            }
            Self::Output { led, color } => write!(f, "only LED {led} is lit, in {}", name(color)),
        }
    }
}
