//! Plays random updates on simulated chips, and times each flush against the optimum.

use anyhow::{Result, ensure};
use fastrand::Rng;
use lv52xx::Chain;
use lv52xx::bus::{BlockingBus, I2cBus};
use lv52xx::lv5230bg::{FrameLayout, Lv5230bg};
use lv52xx_sim::{self as sim, Chip, Part, Protocol, Sim, Wires};

use super::optimum::{Clock, I2C_HZ, Prices};

const UPDATES: usize = 100;
pub const CAPS: [u8; 6] = [1, 2, 3, 5, 8, 13];

#[derive(Clone, Copy, PartialEq)]
pub enum Updates {
    /// One to eight channels of each chip.
    Sparse,
    /// Every channel.
    Full,
    /// From one channel to all, under each of `CAPS`.
    Capped,
}

/// Nanoseconds taken, and the least possible.
pub type Times = [u64; 2];

pub struct Rig {
    pub sim: Sim,
    pub wires: Wires,
    chips: Vec<Chip>,
    prices: Prices,
}

impl Rig {
    pub fn new(protocol: Protocol, clock: Clock, model: sim::Model, count: usize) -> Result<Self> {
        let sim = Sim::new();
        let wires = sim.wires(protocol);
        let chips = (0..count as u8).map(|straps| wires.attach(Part::new(model, straps)));
        Ok(Self {
            chips: chips.collect::<Result<_, _>>()?,
            prices: Prices::new(protocol, clock),
            sim,
            wires,
        })
    }

    pub fn play<B: BlockingBus<Error: Send + Sync + 'static>>(
        &self,
        mut chain: Chain<B, impl lv52xx::Chips>,
        updates: Updates,
        cap: u8,
    ) -> Result<Times> {
        let mut rng = Rng::with_seed(cap.into());
        let mut duties = vec![0_u8; 3 * chain.led_count()];
        let channels = duties.len() / self.chips.len();
        let rounds = if updates == Updates::Capped {
            UPDATES / CAPS.len()
        } else {
            UPDATES
        };
        chain.flush()?;

        let mut sum = [0, 0];
        for _ in 0..rounds {
            for chip in duties.chunks_mut(channels) {
                let count = match updates {
                    Updates::Sparse => rng.usize(1..=8),
                    Updates::Full => channels,
                    Updates::Capped => rng.usize(1..=channels),
                };
                for channel in rng.choose_multiple(0..channels, count) {
                    chip[channel] ^= rng.u8(1..);
                }
            }
            chain.set_colors(duties.chunks(3).map(|rgb| [rgb[0], rgb[1], rgb[2]]));
            let [taken, least] = self.time(cap, || Ok(chain.flush()?))?;
            sum = [sum[0] + taken, sum[1] + least];

            let shown = self.chips.iter().flat_map(Chip::duties);
            ensure!(
                shown.eq(duties.iter().copied().map(u16::from)),
                "a flush lost a duty"
            );
        }
        Ok(sum)
    }

    /// An LV5230BG, with anything from one dot to the whole page redrawn.
    pub fn play_dots() -> Result<Times> {
        let rig = Self::new(Protocol::I2c, Clock::Peripheral, sim::Model::Lv5230bg, 1)?;
        let mut display = Lv5230bg::new(I2cBus::new(rig.wires.i2c(I2C_HZ)), FrameLayout::PRESUMED);
        let mut rng = Rng::with_seed(0);
        display.flush()?;

        let mut sum = [0, 0];
        let mut lit = [false; 7 * 17];
        for count in 1..=lit.len() {
            for dot in rng.choose_multiple(0..lit.len(), count) {
                lit[dot] ^= true;
                display.set_dot(dot as i32 % 17, dot as i32 / 17, lit[dot]);
            }
            let [taken, least] = rig.time(u8::MAX, || Ok(display.flush()?))?;
            sum = [sum[0] + taken, sum[1] + least];

            let shown = rig.chips[0].duties().into_iter().map(|duty| duty > 0);
            ensure!(shown.take(lit.len()).eq(lit), "a flush lost a dot");
        }
        Ok(sum)
    }

    fn time(&self, cap: u8, flush: impl FnOnce() -> Result<()>) -> Result<Times> {
        let before: Vec<_> = self.chips.iter().map(Chip::registers).collect();
        self.sim.clear_logs();
        let began = self.sim.now_ns();
        flush()?;
        let taken = self.sim.now_ns() - began;
        ensure!(self.sim.problems().is_empty(), "{:?}", self.sim.problems());

        let mut least = 0;
        for (chip, before) in self.chips.iter().zip(before) {
            let after = chip.registers();
            let changed: Vec<_> = (0..after.len())
                .filter(|&at| after[at] != before[at])
                .collect();
            least += self.prices.optimum(&changed, cap.into());
        }

        // A mean could hide a rare bad plan, so each flush must choose frames as good as the best.
        let lengths: Vec<_> = self
            .wires
            .frames()
            .iter()
            .map(|frame| frame.bytes.len() - 2)
            .collect();
        let planned: u64 = lengths
            .iter()
            .map(|&length| self.prices.frame(length))
            .sum();
        ensure!(
            planned == least,
            "frames of {lengths:?} take {planned} ns, and the best {least}"
        );
        ensure!(
            lengths.iter().all(|&length| length <= cap.into()),
            "{lengths:?} exceed {cap}"
        );
        Ok([taken, least])
    }
}
