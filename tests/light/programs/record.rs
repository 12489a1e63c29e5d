//! What the judge knows of one chip, from the simulator and from the calls that it has seen.

use fastrand::Rng;
use lv52xx_sim::{Change, Chip, Frame, Model, Part, Protocol, Sim};

use super::stage::Stage;
use crate::common::search::hex;
use crate::meter::SLACK;
use crate::rig::Bench;

/// How much the docs promise about a chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trust {
    /// It holds only what its driver sent. Every promise holds.
    Known,
    /// It is dark, and its driver will send everything. The rule against glitches covers the next
    /// call, but not a chip that this leaves half restored.
    Reset,
    /// It may hold anything, and its driver will send everything. It can glitch.
    Unknown,
    /// It lost its registers unnoticed, so it shows too little until it is healed.
    Lost,
    /// `assume_flushed` was untrue, so nothing is promised until it is healed.
    Astray,
}

pub struct Record {
    pub chip: Chip,
    /// Shows what the last flush was to show.
    pub twin: Chip,
    pub trust: Trust,
    pub is_powered: bool,
    is_on_i2c: bool,
    /// Whether the last flush succeeded, so that a refresh sends what the twin shows.
    pub is_settled: bool,
    /// Whether the driver has yet to learn of a dropped future from the bus.
    pub owes_resend: bool,
    /// The most light that each output has in the last flush that succeeded, or in one since.
    pub brightest_staged: Vec<f64>,
    /// The fade settings of those flushes, and any that the chip has held since.
    staged_fades: Fades,
    /// A bit for each LV5235V output that is set full on, but is dimmed into PWM mode. Its forced-on
    /// bit does nothing there, so a flush leaves that bit as it is, and the twin's may differ.
    pub dimmed_full_on: u32,
    /// A bit for each output that a limit, in those flushes, took to be fading out from its duty.
    /// It does so whatever the rate.
    fading_out: u32,
    /// The registers that refreshes have yet to deliver to make the chip whole.
    to_refresh: u64,
}

pub fn light_of(chip: &Chip) -> Vec<f64> {
    Vec::from_iter(chip.outputs().iter().map(|output| output.average_ua))
}

#[derive(Clone, Copy, Default)]
pub struct Fades {
    /// A bit for each output in fade mode.
    outputs: u32,
    has_rate: bool,
}

/// A bit for each output of an LV5235V that has this code in its mode register.
fn outputs_in_mode(registers: &[u8], mode: u8) -> u32 {
    let has_mode = |&output: &usize| {
        let (led, color) = (output / 3, output % 3);
        registers[0x09 + 2 * color + led % 2] >> (2 * (led / 2)) & 3 == mode
    };
    (0..18).filter(has_mode).map(|output| 1 << output).sum()
}

fn disabled_outputs(registers: &[u8]) -> u32 {
    let is_disabled = |&output: &usize| {
        let (led, color) = (output / 3, output % 3);
        registers[0x05 + led / 2] >> (4 * (led % 2) + color) & 1 == 0
    };
    (0..18).filter(is_disabled).map(|output| 1 << output).sum()
}

impl Fades {
    fn of(chip: &Chip) -> Self {
        if chip.id().model != Model::Lv5235v {
            return Self::default();
        }
        Self {
            outputs: outputs_in_mode(&chip.registers(), 1),
            has_rate: chip.register(0x01) != 0,
        }
    }

    fn or(self, other: Self) -> Self {
        Self {
            outputs: self.outputs | other.outputs,
            has_rate: self.has_rate || other.has_rate,
        }
    }

    /// Whether the output may follow its registers at its own pace.
    pub fn may_lag(self, output: usize) -> bool {
        self.has_rate && self.outputs >> output & 1 != 0
    }
}

impl Record {
    pub fn of_each(bench: &Bench, parts: &[Part]) -> Vec<Self> {
        let twins = Sim::new();
        twins.set_logging(false);
        let twins = twins.wires(Protocol::ThreeWire);
        let chips = bench.chips.iter().zip(parts);
        Vec::from_iter(chips.map(|(chip, &part)| {
            Self::new(
                chip.clone(),
                twins.attach(part).unwrap(),
                bench.wires.protocol(),
            )
        }))
    }

    fn new(chip: Chip, twin: Chip, protocol: Protocol) -> Self {
        let mut record = Self {
            brightest_staged: light_of(&twin),
            chip,
            twin,
            trust: Trust::Reset,
            is_powered: true,
            is_on_i2c: protocol == Protocol::I2c,
            is_settled: false,
            owes_resend: false,
            staged_fades: Fades::default(),
            dimmed_full_on: 0,
            fading_out: 0,
            to_refresh: 0,
        };
        record.distrust(Trust::Reset);
        record
    }

    pub fn distrust(&mut self, trust: Trust) {
        self.trust = trust;
        self.to_refresh = (1 << self.register_count()) - 1;
    }

    fn register_count(&self) -> usize {
        match self.chip.id().model {
            Model::Lv5235v => 0x27,
            Model::Lv5237ja => 0x0D,
            _ => 0x1E,
        }
    }

    pub fn fades(&self) -> Fades {
        self.staged_fades.or(Fades::of(&self.chip))
    }

    /// Whether a flush that succeeds must leave the chip right.
    pub fn can_be_flushed(&self) -> bool {
        self.is_powered && !matches!(self.trust, Trust::Lost | Trust::Astray)
    }

    /// The rule against glitches leaves out hardware fades.
    fn may_glitch(&self, output: usize) -> bool {
        !matches!(self.trust, Trust::Known | Trust::Reset)
            || self.fades().may_lag(output)
            || self.fading_out >> output & 1 != 0
    }

    pub fn remember_fades(&mut self) {
        self.staged_fades = self.fades();
    }

    /// The twin has just been given the picture of a driver that was set to `registers`.
    pub fn note_staged(&mut self, registers: &[u8], stage: Stage) {
        self.staged_fades = self.staged_fades.or(Fades::of(&self.twin));
        if self.chip.id().model == Model::Lv5235v {
            if stage.limit.is_some() {
                self.fading_out |= outputs_in_mode(registers, 1) & disabled_outputs(registers);
            }
            self.dimmed_full_on =
                outputs_in_mode(registers, 2) & !outputs_in_mode(&self.twin.registers(), 2);
        }
    }

    /// What each output is to show after the last flush.
    pub fn ceilings(&self) -> Vec<f64> {
        light_of(&self.twin)
    }

    pub fn require_no_glitch(&self, changes: &[Change], was: &[f64], ceilings: &[f64]) {
        for change in changes {
            let (output, peak) = (change.index, change.to.average_ua);
            let (was, will_be) = (was[output], ceilings[output]);
            assert!(
                peak <= was.max(will_be) + SLACK || self.may_glitch(output),
                "glitch: output {output} of the {} went {was} → {peak} → {will_be} µA",
                self.chip.id()
            );
        }
    }

    /// Whether no output shows more than the last flush was to leave it with.
    pub fn has_darkened(&self) -> bool {
        let mut outputs = light_of(&self.chip)
            .into_iter()
            .zip(self.ceilings())
            .enumerate();
        outputs.all(|(output, (shown, most))| shown <= most || self.fading_out >> output & 1 != 0)
    }

    /// What is rendered depends only on what was set: the chip has a new driver's registers.
    pub fn require_picture(&self) {
        let [held, fresh] = [&self.chip, &self.twin].map(|chip| {
            let mut registers = chip.registers()[..self.register_count()].to_vec();
            for output in (0..18).filter(|output| self.dimmed_full_on >> output & 1 != 0) {
                registers[0x12 + output % 3] &= !(1 << (output / 3));
            }
            hex(&registers)
        });
        let id = self.chip.id();
        assert!(held == fresh, "the {id} holds\n{held}, and not\n{fresh}");
        assert_eq!(light_of(&self.chip), light_of(&self.twin), "on the {id}");
    }

    pub fn note_flush(&mut self, is_delivered: bool) {
        self.is_settled = is_delivered;
        if is_delivered {
            self.brightest_staged.fill(0.0);
            self.fading_out = 0;
            self.staged_fades = Fades::of(&self.twin);
        }
        let ceilings = self.ceilings();
        for (brightest, light) in self.brightest_staged.iter_mut().zip(ceilings) {
            *brightest = brightest.max(light);
        }
        if !is_delivered {
            self.note_failure();
        } else if self.can_be_flushed() {
            self.trust = Trust::Known;
        }
    }

    pub fn note_assumed(&mut self, is_true: bool) {
        if is_true && self.is_powered && self.dimmed_full_on == 0 {
            self.make_assumption_true();
        } else {
            self.note_flush(true);
            self.distrust(Trust::Astray);
        }
    }

    pub fn make_assumption_true(&mut self) {
        self.note_flush(true);
        self.chip.preload(|register| self.twin.register(register));
        self.distrust(Trust::Known);
    }

    pub fn note_refresh(&mut self, succeeded: bool) {
        if !succeeded {
            return self.note_failure();
        }
        for write in self.chip.writes() {
            self.to_refresh &= !(1 << write.register);
        }
        if self.to_refresh == 0 {
            self.trust = Trust::Known;
        } else {
            self.note_partial_restore();
        }
    }

    pub fn note_failure(&mut self) {
        self.note_partial_restore();
        self.distrust(self.trust);
    }

    fn note_partial_restore(&mut self) {
        if self.trust == Trust::Reset && !self.chip.writes().is_empty() {
            self.trust = Trust::Unknown;
        }
    }

    /// The driver was told to send everything again.
    pub fn note_invalidate(&mut self) {
        let is_dark = self.chip.registers().iter().all(|&value| value == 0);
        self.distrust(match self.trust {
            // On 3-wire and 2-wire, a flush to a chip with no power succeeds.
            _ if !self.is_powered => Trust::Lost,
            Trust::Known => Trust::Known,
            _ if is_dark => Trust::Reset,
            _ => Trust::Unknown,
        });
    }

    /// On I²C, a driver whose chip refused its address sends it everything when it returns.
    pub fn note_if_refused(&mut self, frames: &[Frame]) {
        let is_refusal = |frame: &Frame| frame.bytes == [self.chip.id().address << 1];
        if self.is_on_i2c && !self.is_powered && frames.iter().any(is_refusal) {
            self.distrust(Trust::Reset);
        }
    }

    /// Restores the supply of the chip that has none, or else cuts one for a moment or for longer.
    pub fn switch_any_power(records: &mut [Self], rng: &mut Rng) {
        let unpowered = records.iter().position(|it| !it.is_powered);
        let record = &mut records[unpowered.unwrap_or(rng.usize(..records.len()))];
        if record.is_powered {
            record.distrust(Trust::Lost);
        }
        record.is_powered = !record.is_powered || rng.bool();
        match record.is_powered {
            true => record.chip.power_cycle(),
            false => record.chip.power_off(),
        }
    }

    pub fn describe(&self, name: &str) -> [String; 2] {
        [
            format!(
                "{name} is {:?}, and has power: {}",
                self.trust, self.is_powered
            ),
            format!("{name} holds     {}", hex(&self.chip.registers())),
        ]
    }

    pub fn note_new_driver(&mut self, bus_has_had_a_drop: bool) {
        self.trust = Trust::Unknown;
        self.note_invalidate();
        (self.is_settled, self.owes_resend) = (false, bus_has_had_a_drop);
    }
}
