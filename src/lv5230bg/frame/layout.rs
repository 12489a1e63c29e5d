//! Where the chip keeps its dots, as data.

use core::fmt::{self, Display, Formatter};

use crate::lv5230bg::registers::{MatrixSize, Page};

/// The first address after the control registers.
pub(crate) const FIRST_FREE_ADDRESS: u8 = 0x17;

/// Where each dot is in frame memory, at one nibble a dot.
///
/// A frame is a sequence of *lines*, which are its rows from the top or its columns from the
/// left. The 5×15 matrix is taken to be the top left corner of the 7×17 one.
///
/// There is no default. Fill this in from a full datasheet or from what
/// [`BringUp`](crate::lv5230bg::BringUp) shows, or try [`PRESUMED`](Self::PRESUMED).
///
/// ```
/// use lv52xx::lv5230bg::{DotBits, FrameLayout, Lines, Nibble};
///
/// // Four bytes a column, with the frames at 20h and 70h.
/// const LAYOUT: FrameLayout = match FrameLayout::new([0x20, 0x70], Lines::Columns, 8) {
///     Ok(layout) => layout.with_first_nibble(Nibble::High).with_dot_bits(DotBits::LevelHigh),
///     Err(_) => panic!("the frames overlap"), // at compile time
/// };
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct FrameLayout {
    bases: [u8; 2],
    lines: Lines,
    stride: u8,
    first_nibble: Nibble,
    dot_bits: DotBits,
}

/// What a run of consecutive nibbles is on the display.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Lines {
    /// A row of 17 dots, from the left.
    Rows,
    /// A column of 7 dots, from the top.
    Columns,
}

impl Lines {
    /// The number of dots in each.
    pub(crate) const fn length(self) -> u8 {
        match self {
            Self::Rows => MatrixSize::Dots7x17.width(),
            Self::Columns => MatrixSize::Dots7x17.height(),
        }
    }

    /// The number of them in a frame.
    pub(crate) const fn count(self) -> u8 {
        match self {
            Self::Rows => Self::Columns.length(),
            Self::Columns => Self::Rows.length(),
        }
    }
}

/// One half of a byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Nibble {
    /// Bits 3–0.
    Low,
    /// Bits 7–4.
    High,
}

/// How a nibble holds a dot's level, where 0 is off, and its flash flag.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum DotBits {
    /// The level in bits 2–0 and the flag in bit 3.
    LevelLow,
    /// The level in bits 3–1 and the flag in bit 0.
    LevelHigh,
}

impl FrameLayout {
    /// **An unconfirmed guess.** The manual says
    /// [why, and how to find the real layout](crate::manual::lv5230bg#frame-layout).
    ///
    /// Frame 1 is at 20h and frame 2 at 5Fh. Each has seven rows of nine bytes, with the even
    /// column in the low nibble, the level in bits 2–0 and the flash flag in bit 3.
    pub const PRESUMED: Self = Self::unchecked([0x20, 0x5F], Lines::Rows, 18);

    /// Frames 1 and 2 at the addresses `bases`, with each line starting `stride` nibbles after
    /// the last. The low nibble comes first and the bits are [`DotBits::LevelLow`], until changed.
    ///
    /// A stride of 17 for rows, or 7 for columns, packs them tightly; 18 or 8 starts each on a new
    /// byte. The driver never writes a byte that holds no dot, and one frame may lie in the gaps
    /// of the other.
    ///
    /// # Errors
    ///
    /// If two dots would share a nibble or the two frames a byte, or a dot would lie below 17h or
    /// beyond FFh.
    pub const fn new(bases: [u8; 2], lines: Lines, stride: u8) -> Result<Self, LayoutError> {
        let layout = Self::unchecked(bases, lines, stride);
        let (lower, upper) = (layout.lower_page(), layout.lower_page().other());
        let length = lines.length();
        if stride < length {
            return Err(LayoutError::LinesOverlap { stride, length });
        }
        if layout.base(lower) < FIRST_FREE_ADDRESS {
            return Err(LayoutError::OverlapsControlRegisters { page: lower });
        }
        if layout.line_start(upper, lines.count() - 1) + length as u16 > 2 * 256 {
            return Err(LayoutError::PastLastAddress { page: upper });
        }
        if layout.frames_share_a_byte() {
            return Err(LayoutError::FramesOverlap);
        }
        Ok(layout)
    }

    const fn frames_share_a_byte(&self) -> bool {
        let (count, last) = (self.lines.count() as u16, self.lines.length() as u16 - 1);
        let mut pair = 0;
        while pair < count * count {
            let one = self.line_start(Page::One, (pair / count) as u8);
            let two = self.line_start(Page::Two, (pair % count) as u8);
            if one / 2 <= (two + last) / 2 && two / 2 <= (one + last) / 2 {
                return true;
            }
            pair += 1;
        }
        false
    }

    const fn unchecked(bases: [u8; 2], lines: Lines, stride: u8) -> Self {
        Self {
            bases,
            lines,
            stride,
            first_nibble: Nibble::Low,
            dot_bits: DotBits::LevelLow,
        }
    }

    /// Says which half of each byte holds the earlier dot.
    #[must_use]
    pub const fn with_first_nibble(self, first_nibble: Nibble) -> Self {
        Self {
            first_nibble,
            ..self
        }
    }

    /// Says how a nibble holds a dot.
    #[must_use]
    pub const fn with_dot_bits(self, dot_bits: DotBits) -> Self {
        Self { dot_bits, ..self }
    }

    /// The address of `page`'s top left dot.
    pub const fn base(&self, page: Page) -> u8 {
        match page {
            Page::One => self.bases[0],
            Page::Two => self.bases[1],
        }
    }

    /// Whether frames are stored by row or by column.
    pub const fn lines(&self) -> Lines {
        self.lines
    }

    /// The nibbles from the start of one line to the start of the next.
    pub const fn stride(&self) -> u8 {
        self.stride
    }

    /// The half of each byte that holds the earlier dot.
    pub const fn first_nibble(&self) -> Nibble {
        self.first_nibble
    }

    /// How a nibble holds a dot.
    pub const fn dot_bits(&self) -> DotBits {
        self.dot_bits
    }

    pub(crate) const fn lower_page(&self) -> Page {
        if self.bases[0] <= self.bases[1] {
            Page::One
        } else {
            Page::Two
        }
    }

    /// In nibbles from address 0.
    pub(crate) const fn line_start(&self, page: Page, line: u8) -> u16 {
        2 * self.base(page) as u16 + line as u16 * self.stride as u16
    }
}

/// A [`FrameLayout`] that no chip can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum LayoutError {
    /// The stride is shorter than a line. It is counted in nibbles, not bytes.
    LinesOverlap {
        /// The stride that was passed.
        stride: u8,
        /// The nibbles in a line.
        length: u8,
    },
    /// The two frames share a byte.
    FramesOverlap,
    /// A frame starts below 17h.
    OverlapsControlRegisters {
        /// That frame.
        page: Page,
    },
    /// A frame runs past FFh.
    PastLastAddress {
        /// That frame.
        page: Page,
    },
}

impl Display for LayoutError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let number = |page| page as u8 + 1;
        match *self {
            Self::LinesOverlap { stride, length } => write!(
                f,
                "a stride of {stride} makes lines overlap: it must be at least {length} nibbles"
            ),
            Self::FramesOverlap => f.write_str("frames 1 and 2 overlap"),
            Self::OverlapsControlRegisters { page } => write!(
                f,
                "frame {} overlaps the control registers: its base must be at least 0x17",
                number(page)
            ),
            Self::PastLastAddress { page } => {
                write!(f, "frame {} runs past address 0xff", number(page))
            }
        }
    }
}

impl core::error::Error for LayoutError {}
