//! Which channels a table's columns hold.

use super::Preamble;
use super::packed::{Packing, Radix};
use crate::error::{Result, fail};
use crate::input::LONGEST_HEADER;

/// WaveForms' raw data has channel n in bit n, and no device has more than these.
const WAVEFORMS: Packing = Packing {
    radix: Radix::Decimal,
    width: 32,
};

/// The titles of Vivado's own columns. The others are probes.
pub const SAMPLE_IN_BUFFER: &str = "Sample in Buffer";
pub const SAMPLE_IN_WINDOW: &str = "Sample in Window";

/// Where in a row a channel is.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub column: usize,
    /// How the column is packed, and the channel's bit.
    pub packed: Option<(Packing, u32)>,
}

#[derive(Debug, Default)]
pub struct Columns {
    pub names: Vec<String>,
    pub places: Vec<Place>,
}

pub fn titled(titles: &[String], title: &str) -> Option<usize> {
    titles.iter().position(|it| it.eq_ignore_ascii_case(title))
}

impl Columns {
    fn add(&mut self, name: String, column: usize, packed: Option<(Packing, u32)>) {
        self.names.push(name);
        self.places.push(Place { column, packed });
    }

    /// A logic analyser's table.
    pub fn of_analyser(
        titles: &[String],
        time_column: Option<usize>,
        preamble: &Preamble<'_>,
    ) -> Result<Self> {
        let columns = (0..titles.len()).filter(|&column| Some(column) != time_column);
        let (listed, count) = (&preamble.listed_names, columns.clone().count());
        if count < listed.len() && titled(titles, "logic").is_some() {
            fail!(
                "a comment names {} channels, but there are columns for {count}",
                listed.len()
            );
        }
        // One channel would be no bus, so a "Data" with no other beside it holds them all.
        let is_raw_data = count == 1 || preamble.is_raw_data;
        let (mut all, mut listed) = (Self::default(), listed.iter());
        for column in columns {
            let (title, listed) = (&titles[column], listed.next());
            let is_waveforms = is_raw_data && title.eq_ignore_ascii_case("data");
            let logic_1 = Packing::of_logic_1(title).map(|packing| ("Channel", packing));
            if let Some((stem, packing)) = logic_1.or(is_waveforms.then_some(("DIO", WAVEFORMS))) {
                for bit in 0..packing.width {
                    all.add(format!("{stem} {bit}"), column, Some((packing, bit)));
                }
                continue;
            }
            // By default sigrok calls every column "logic", and names them only in a comment.
            let name = match listed {
                _ if !title.eq_ignore_ascii_case("logic") => title.clone(),
                Some(name) => name.clone(),
                None => format!("logic {}", all.names.len()),
            };
            all.add(name, column, None);
        }
        Ok(all)
    }

    /// The probes of Vivado's ILA. A bus such as `gpio[3:0]` gives `gpio[0]` to `gpio[3]`.
    pub fn of_vivado(titles: &[String], radixes: &[String]) -> Result<Self> {
        let own = [SAMPLE_IN_BUFFER, SAMPLE_IN_WINDOW, "TRIGGER"].map(|it| titled(titles, it));
        let (mut all, mut name_bytes) = (Self::default(), 0);
        for (column, title) in titles.iter().enumerate() {
            let radix = match radixes.get(column) {
                Some(name) => Radix::named(name),
                None => Some(Radix::Unstated),
            };
            let Some(radix) = radix.filter(|_| !own.contains(&Some(column))) else {
                continue;
            };
            let Some((stem, left, right)) = split_range(title).filter(|it| it.1 != it.2) else {
                // A signed bit is 0 or -1.
                let packed = (radix == Radix::Decimal).then_some((Packing { radix, width: 1 }, 0));
                all.add(title.clone(), column, packed);
                continue;
            };
            let width = left.abs_diff(right) + 1;
            for bit in 0..width {
                let index = if left > right {
                    right + bit
                } else {
                    right - bit
                };
                let name = format!("{stem}[{index}]");
                name_bytes += name.len();
                if name_bytes > LONGEST_HEADER {
                    let limit = LONGEST_HEADER >> 20;
                    fail!(
                        "the names of the buses' bits are longer than {limit} MiB, which is the limit"
                    );
                }
                all.add(name, column, Some((Packing { radix, width }, bit)));
            }
        }
        Ok(all)
    }
}

/// `gpio[3:0]` gives `gpio`, 3 and 0.
fn split_range(title: &str) -> Option<(&str, u32, u32)> {
    let (stem, range) = title.strip_suffix(']')?.rsplit_once('[')?;
    let (left, right) = range.split_once(':')?;
    let index = |text: &str| text.parse::<u16>().ok().map(u32::from);
    Some((stem, index(left)?, index(right)?))
}
