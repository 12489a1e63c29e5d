//! Where the LV5230BG keeps its dots.

use std::collections::BTreeSet;

pub(crate) const COLUMNS: usize = 17;
pub(crate) const ROWS: usize = 7;
const FIRST_FREE_REGISTER: usize = 0x17;

/// Where the LV5230BG's dots are in its frame memory, a nibble each.
///
/// The pages of the datasheet that give the layout were not available, so it is a parameter.
/// **The simulator is no evidence for any layout:** it shows what a chip would do *if* it had the
/// one given. The 5×15 mode uses the top left corner.
///
/// ```
/// use lv52xx_sim::Layout;
///
/// // Columns of seven dots with no padding, so that a column may start in mid-byte.
/// let layout = Layout::PRESUMED.bases(0x40, 0x80).column_major(7).high_nibble_first();
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Layout {
    bases: [u8; 2],
    column_major: bool,
    stride: u8,
    high_nibble_first: bool,
    flag_in_bit_0: bool,
}

impl Layout {
    /// An unconfirmed guess: frames at 20h and 5Fh, rows 18 nibbles apart, the low nibble first,
    /// the palette level in bits 2–0 and the flash flag in bit 3.
    pub const PRESUMED: Self = Self {
        bases: [0x20, 0x5F],
        column_major: false,
        stride: 18,
        high_nibble_first: false,
        flag_in_bit_0: false,
    };

    /// The first register of each frame.
    pub const fn bases(mut self, frame_1: u8, frame_2: u8) -> Self {
        self.bases = [frame_1, frame_2];
        self
    }

    /// Rows follow each other, `stride` nibbles apart: 17 is packed, 18 is padded to bytes.
    pub const fn row_major(mut self, stride: u8) -> Self {
        self.column_major = false;
        self.stride = stride;
        self
    }

    /// Columns follow each other, `stride` nibbles apart: 7 is packed, 8 is padded to bytes.
    pub const fn column_major(mut self, stride: u8) -> Self {
        self.column_major = true;
        self.stride = stride;
        self
    }

    /// The first dot of each byte is in its high nibble.
    pub const fn high_nibble_first(mut self) -> Self {
        self.high_nibble_first = true;
        self
    }

    /// The flash flag is bit 0 of a nibble, and the level bits 3–1.
    pub const fn flag_in_bit_0(mut self) -> Self {
        self.flag_in_bit_0 = true;
        self
    }

    /// The number of lines, and of dots in each.
    fn lines(&self) -> (usize, usize) {
        if self.column_major {
            (COLUMNS, ROWS)
        } else {
            (ROWS, COLUMNS)
        }
    }

    fn nibble(&self, x: usize, y: usize) -> usize {
        let (line, dot) = if self.column_major { (x, y) } else { (y, x) };
        line * usize::from(self.stride) + dot
    }

    /// The registers that hold a frame's dots.
    fn registers(&self, frame: usize) -> BTreeSet<usize> {
        let dots = (0..COLUMNS).flat_map(|x| (0..ROWS).map(move |y| (x, y)));
        dots.map(|(x, y)| usize::from(self.bases[frame]) + self.nibble(x, y) / 2)
            .collect()
    }

    pub(crate) fn fits(&self) -> bool {
        let (one, two) = (self.registers(0), self.registers(1));
        let is_free = |register| (FIRST_FREE_REGISTER..256).contains(register);
        usize::from(self.stride) >= self.lines().1
            && one.is_disjoint(&two)
            && one.union(&two).all(is_free)
    }

    /// Whether a register is frame memory, padding included.
    pub(crate) fn holds(&self, register: u8) -> bool {
        let bytes = (self.lines().0 * usize::from(self.stride)).div_ceil(2);
        let offset = |&base| register.checked_sub(base).map(usize::from);
        self.bases.iter().filter_map(offset).any(|at| at < bytes)
    }

    /// A dot's palette level, if each takes three bits and not a nibble.
    pub(crate) fn three_bit_dot(&self, registers: &[u8], frame: usize, x: usize, y: usize) -> u8 {
        let first = 8 * usize::from(self.bases[frame]) + 3 * self.nibble(x, y);
        let bit = |at: usize| (registers[at / 8] >> (at % 8)) & 1;
        (0..3).map(|nth| bit(first + nth) << nth).sum()
    }

    /// A dot's palette level and flash flag.
    pub(crate) fn dot(&self, registers: &[u8], frame: usize, x: usize, y: usize) -> (u8, bool) {
        let index = self.nibble(x, y);
        let byte = registers[usize::from(self.bases[frame]) + index / 2];
        let high = (index % 2 == 1) != self.high_nibble_first;
        let nibble = if high { byte >> 4 } else { byte & 0x0F };
        if self.flag_in_bit_0 {
            (nibble >> 1, nibble & 1 != 0)
        } else {
            (nibble & 7, nibble & 8 != 0)
        }
    }
}
