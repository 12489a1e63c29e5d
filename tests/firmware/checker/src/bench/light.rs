//! The light that a wall of LV52511MN must give. It shares no code with the library.

use anyhow::{Result, ensure};
use lv52xx_sim::{Chip, Model, Output, Part, Protocol, Sim, Wires};

/// As many as one bus takes.
pub const CHIPS: u8 = 56;
pub const LEDS: usize = 8 * CHIPS as usize;
/// The highest current at 27 kΩ, from the datasheet.
const FULL_UA: f64 = 696e3 / 27.0;
const BRIGHTNESS: f64 = 192.0 / 255.0;

/// What stands between a program's colours and its chips. Each number is a budget in amps, for all
/// buses together.
#[derive(Clone, Copy)]
pub enum Stage {
    /// Nothing, or a limit that the picture fits.
    Plain,
    Limited(u8),
    /// A dimmer with CIE gamma and a brightness of 192, and a limit.
    Dimmed(u8),
    /// The same, with one current step for the whole wall.
    Steady(u8),
    /// The light of `Dimmed`, from a program that may exceed its budget until a frame has ended.
    DimmedByHand(u8),
}

/// Simulated chips on 2-wire buses, as one run of LEDs.
pub struct Wall {
    sim: Sim,
    pub buses: Vec<Wires>,
    chips: Vec<Chip>,
}

impl Wall {
    pub fn new(buses: usize, chips_a_bus: u8) -> Result<Self> {
        let sim = Sim::new();
        let buses: Vec<_> = (0..buses).map(|_| sim.wires(Protocol::TwoWire)).collect();
        let mut chips = Vec::new();
        for wires in &buses {
            for straps in 0..chips_a_bus {
                chips.push(wires.attach(Part::new(Model::Lv52511mn, straps))?);
            }
        }
        Ok(Self { sim, buses, chips })
    }

    /// Forgets what happened so far.
    pub fn begin_frame(&self) {
        self.sim.clear_logs();
    }

    /// How many chips have changed their light in this frame.
    pub fn changed_chips(&self) -> usize {
        let has_changed = |chip: &&Chip| !chip.history().is_empty();
        self.chips.iter().filter(has_changed).count()
    }

    /// Checks that the wall shows `levels`, and that it kept to its budget throughout this frame.
    pub fn check(&self, stage: Stage, levels: &[u8]) -> Result<()> {
        ensure!(self.sim.problems().is_empty(), "{:?}", self.sim.problems());
        let outputs: Vec<_> = self.chips.iter().flat_map(Chip::outputs).collect();
        let (amps, light): (_, fn(f64) -> f64) = match stage {
            Stage::Plain => return check_duties(&outputs, levels),
            Stage::Limited(amps) => (amps, |level| level),
            Stage::Dimmed(amps) | Stage::Steady(amps) | Stage::DimmedByHand(amps) => {
                (amps, |level| BRIGHTNESS * cie_luminance(level))
            }
        };
        let budget = 1e6 * f64::from(amps);
        let drawn = match stage {
            Stage::DimmedByHand(_) => self.supply_ua(),
            _ => self.peak_ua(),
        };
        // The library counts whole microamps.
        ensure!(drawn <= 1.001 * budget, "the wall draws {drawn:.0} µA");
        if let Stage::Steady(_) = stage {
            check_one_step(&outputs)?;
        }
        let demand = |&level: &u8| light(f64::from(level) / 255.0) * FULL_UA * 255.0 / 256.0;
        check_light(&outputs, &Vec::from_iter(levels.iter().map(demand)), budget)
    }

    fn supply_ua(&self) -> f64 {
        self.chips.iter().map(Chip::supply_current_ua).sum()
    }

    /// The most that all buses drew together at any moment of this frame.
    fn peak_ua(&self) -> f64 {
        let mut changes: Vec<_> = self.chips.iter().flat_map(Chip::history).collect();
        changes.sort_by_key(|change| change.time_ns);
        let mut drawn = self.supply_ua();
        let mut peak = drawn;
        // Backwards from now, as the history does not say where it began.
        for moment in changes.chunk_by(|a, b| a.time_ns == b.time_ns).rev() {
            let rises = moment
                .iter()
                .map(|it| it.to.average_ua - it.from.average_ua);
            drawn -= rises.sum::<f64>();
            peak = peak.max(drawn);
        }
        peak
    }
}

/// Stripes that have moved by `shift` LEDs, as the levels of the outputs of `leds`.
pub fn stripes(shift: usize, leds: usize) -> Vec<u8> {
    let reds = shift..shift + leds;
    reds.flat_map(|red| [0, 85, 170].map(|offset| (red + offset) as u8))
        .collect()
}

/// How far the stripes of the benchmarks have moved in a frame.
pub fn shift(frame: usize) -> usize {
    101 * frame % 256
}

/// The light of a level that stands for CIE 1976 lightness, both from 0 to 1.
fn cie_luminance(level: f64) -> f64 {
    match 100.0 * level {
        lightness @ ..=8.0 => lightness / 903.3,
        lightness => ((lightness + 16.0) / 116.0).powi(3),
    }
}

fn check_duties(outputs: &[Output], levels: &[u8]) -> Result<()> {
    for (index, (output, &level)) in outputs.iter().zip(levels).enumerate() {
        let duty = output.duty();
        ensure!(
            duty == u16::from(level),
            "output {index} has duty {duty}, not {level}"
        );
    }
    Ok(())
}

fn check_one_step(outputs: &[Output]) -> Result<()> {
    let lit = outputs.iter().filter(|output| output.duty() > 0);
    let mut steps: Vec<_> = lit.map(|output| output.current_ua).collect();
    steps.dedup();
    ensure!(steps.len() == 1, "the current steps follow the picture");
    Ok(())
}

/// Dimmed light is judged by its mean current, as it may be made of any current step and duty. One
/// scale must bring all `demands` within the budget.
fn check_light(outputs: &[Output], demands: &[f64], budget: f64) -> Result<()> {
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

#[cfg(test)]
mod tests {
    use super::*;

    /// 36 chips in white draw 22.2 A, so a budget of 22 A dims them to this duty.
    const DUTY: u8 = 252;
    const STAGE: Stage = Stage::Limited(22);

    /// Sets the highest current and one duty on all chips of a bus.
    fn light(wall: &Wall, bus: usize, duty: u8) {
        for chip in &wall.chips[36 * bus..][..36] {
            chip.preload(|register| match register {
                0x00..=0x02 => 31,
                0x06..=0x1D => duty,
                _ => 0,
            });
        }
        wall.sim.advance(std::time::Duration::from_micros(1));
    }

    /// Moves white from the first bus to the second, by these steps.
    fn verdict(steps: &[(usize, u8)]) -> Result<(), String> {
        let wall = Wall::new(2, 36).unwrap();
        light(&wall, 0, DUTY);
        wall.begin_frame();
        for &(bus, duty) in steps {
            light(&wall, bus, duty);
        }
        let levels = [[0; 36 * 24], [255; 36 * 24]].concat();
        wall.check(STAGE, &levels).map_err(|it| it.to_string())
    }

    #[test]
    fn the_buses_share_the_budget_in_the_middle_of_a_frame_too() {
        assert_eq!(verdict(&[(0, 0), (1, DUTY)]), Ok(()));
        let too_early = verdict(&[(1, DUTY), (0, 0)]);
        assert!(too_early.unwrap_err().contains("the wall draws 43"));
    }

    #[test]
    fn light_that_is_too_dim_fails() {
        let too_dim = verdict(&[(0, 0), (1, DUTY - 10)]);
        assert!(too_dim.unwrap_err().contains("output 864 carries"));
    }
}
