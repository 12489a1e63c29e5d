/// One of a chip's three banks of pins, which share a current setting.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Color {
    /// The LEDR pins.
    Red,
    /// The LEDG pins.
    Green,
    /// The LEDB pins.
    Blue,
}

impl Color {
    /// All three, in register order.
    pub const ALL: [Self; 3] = [Self::Red, Self::Green, Self::Blue];

    pub(crate) const fn pick<T: Copy>(self, [red, green, blue]: [T; 3]) -> T {
        match self {
            Self::Red => red,
            Self::Green => green,
            Self::Blue => blue,
        }
    }
}

/// The colours that a board has on each LED's R, G and B pins, in that order.
///
/// It applies wherever a whole colour is set or read. A `Channel` or a [`Color`] always names
/// the chip's own pins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum ColorOrder {
    /// Wired as the pins are named.
    #[default]
    Rgb,
    /// Green and blue are swapped.
    Rbg,
    /// Red and green are swapped.
    Grb,
    /// Green on R, blue on G and red on B.
    Gbr,
    /// Blue on R, red on G and green on B.
    Brg,
    /// Red and blue are swapped.
    Bgr,
}

impl ColorOrder {
    /// The pins that carry red, green and blue light.
    pub(crate) const fn pins(self) -> [Color; 3] {
        use Color::{Blue as B, Green as G, Red as R};
        match self {
            Self::Rgb => [R, G, B],
            Self::Rbg => [R, B, G],
            Self::Grb => [G, R, B],
            Self::Gbr => [B, R, G],
            Self::Brg => [G, B, R],
            Self::Bgr => [B, G, R],
        }
    }
}
