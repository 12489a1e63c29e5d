//! The light that a wall of LV52511MN must give. It shares no code with the library.

use anyhow::{Result, ensure};
use lv52xx_sim::{Chip, Model, Part, Wires};

pub const CHIPS: u8 = 56;
pub const LEDS: usize = 8 * CHIPS as usize;
/// The highest current at 27 kΩ, from the datasheet.
const FULL_UA: f64 = 696e3 / 27.0;
const BRIGHTNESS: f64 = 192.0 / 255.0;

/// What stands between a program's colours and its chips.
#[derive(Clone, Copy)]
pub enum Stage {
    /// Nothing, or a limit that the picture fits.
    Plain,
    /// A limit of so many amps.
    Limited(u8),
    /// A dimmer with CIE gamma and a brightness of 192, and a limit of so many amps.
    Dimmed(u8),
}

pub fn attach_wall(wires: &Wires, chips: u8) -> Result<Vec<Chip>> {
    let attach = |straps| Ok(wires.attach(Part::new(Model::Lv52511mn, straps))?);
    (0..chips).map(attach).collect()
}

/// Stripes that have moved by `shift` LEDs, as the levels of all outputs.
pub fn stripes(shift: usize) -> Vec<u8> {
    let reds = shift..shift + LEDS;
    reds.flat_map(|red| [0, 85, 170].map(|offset| (red + offset) as u8))
        .collect()
}

/// How far the stripes of the benchmarks have moved in a frame.
pub fn shift(frame: usize) -> usize {
    101 * frame % 256
}

/// The light, from 0 to 1, of a level that stands for CIE 1976 lightness.
fn cie_luminance(level: f64) -> f64 {
    match 100.0 * level / 255.0 {
        lightness @ ..=8.0 => lightness / 903.3,
        lightness => ((lightness + 16.0) / 116.0).powi(3),
    }
}

impl Stage {
    /// Checks that `chips` show `levels`. Dimmed light is judged by its mean current, as it may be
    /// made of any current step and duty.
    pub fn check(self, chips: &[Chip], levels: &[u8]) -> Result<()> {
        let outputs: Vec<_> = chips.iter().flat_map(Chip::outputs).collect();
        let levels_as = |light: fn(f64) -> f64| {
            let demand = |&level: &u8| light(level.into()) * FULL_UA * 255.0 / 256.0;
            levels.iter().map(demand).collect()
        };
        let (amps, demands): (_, Vec<_>) = match self {
            Self::Plain => {
                let shown = outputs.iter().map(|output| output.duty());
                let wrong = shown
                    .zip(levels)
                    .position(|(duty, &it)| duty != u16::from(it));
                ensure!(wrong.is_none(), "output {wrong:?} has the wrong duty");
                return Ok(());
            }
            Self::Limited(amps) => (amps, levels_as(|level| level / 255.0)),
            Self::Dimmed(amps) => (amps, levels_as(|level| BRIGHTNESS * cie_luminance(level))),
        };

        let budget = 1e6 * f64::from(amps);
        let total: f64 = outputs.iter().map(|output| output.average_ua).sum();
        // The library counts whole microamps.
        ensure!(total <= 1.001 * budget, "the wall draws {total:.0} µA");
        let scale = (budget / demands.iter().sum::<f64>()).min(1.0);
        for (index, (output, demand)) in outputs.iter().zip(demands).enumerate() {
            let (shown, ideal) = (output.average_ua, demand * scale);
            let one_duty_step = FULL_UA / 256.0;
            ensure!(
                (shown - ideal).abs() <= one_duty_step + 0.03 * ideal,
                "output {index} carries {shown:.0} µA, not {ideal:.0}"
            );
        }
        Ok(())
    }
}
