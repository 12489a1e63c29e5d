//! Which chips some frames would suit. The simulator knows their rules.

use std::collections::{BTreeMap, BTreeSet};

use lv52xx_sim::replay::{Event, Replay};
use lv52xx_sim::{Model, Part, ProblemKind, Protocol, Sim};

use super::Fault;
use super::excerpt::{self, Heard};
use crate::board::{self, Board, MODELS};
use crate::registers;

/// Bad values in fewer registers than this may be the firmware's own slips.
const FEWEST_BAD_VALUES: usize = 3;

/// The models that may be on a bus, each with its addresses.
pub struct Candidates(Vec<(Model, Vec<u8>)>);

impl Candidates {
    fn all(bus: Protocol) -> Self {
        let models = MODELS.map(|model| (model, board::addresses(model, bus)));
        Self(models.into_iter().filter(|it| !it.1.is_empty()).collect())
    }

    /// The named models, or all if none of those has the bus.
    pub fn new(board: &Board, bus: Protocol) -> Self {
        let mut all = Self::all(bus);
        if all.0.iter().any(|it| board.has_model(it.0)) {
            all.0.retain(|it| board.has_model(it.0));
        }
        all
    }

    pub fn at(&self, address: u8) -> impl Iterator<Item = Model> {
        let has_address = move |it: &&(Model, Vec<u8>)| it.1.contains(&address);
        self.0.iter().filter(has_address).map(|it| it.0)
    }

    /// Whether a frame is a write that one of them would take with no objection.
    pub fn suit(&self, frame: &[u8]) -> bool {
        let [address, write @ ..] = frame else {
            return false;
        };
        let takes = |model| {
            let minds_bit_0 = model == Model::Lv52511mn && address & 1 != 0;
            !minds_bit_0 && Trial::of(model, &[write]).is_clean()
        };
        write.len() >= 2 && self.at(address >> 1).any(takes)
    }
}

/// What one model makes of some writes, as sets of registers.
#[derive(Default)]
struct Trial {
    written: BTreeSet<u8>,
    undocumented: BTreeSet<u8>,
    bad_values: BTreeSet<u8>,
}

impl Trial {
    /// Each write is a register and its values.
    fn of(model: Model, writes: &[&[u8]]) -> Self {
        let mut trial = Self::default();
        // The rules are the same on every bus, and only the LV5230BG lacks 3-wire.
        let is_i2c = model == Model::Lv5230bg;
        let bus = if is_i2c {
            Protocol::I2c
        } else {
            Protocol::ThreeWire
        };
        let replay = Replay::new(&Sim::new(), bus);
        let Ok(chip) = replay.attach(Part::new(model, 0)) else {
            return trial;
        };
        let address = [chip.id().address << 1];
        let bits = |&byte: &u8| {
            let bits = (0..8).rev().map(move |nth| byte >> nth & 1 != 0);
            bits.chain(is_i2c.then_some(false))
        };
        let samples = writes.iter().flat_map(|&write| {
            let start = [
                [false, true, false],
                [true, true, false],
                [true, false, true],
            ];
            let bytes = excerpt::clocked(address.iter().chain(write).flat_map(bits), true);
            start.into_iter().chain(bytes).chain([[false, false, true]])
        });
        excerpt::play(replay, samples, |event| match event {
            Event::Byte { register, .. } => trial.written.extend(register),
            Event::Problem(problem) => trial.note(model, problem.kind),
            _ => {}
        });
        trial
    }

    fn note(&mut self, model: Model, kind: ProblemKind) {
        match kind {
            ProblemKind::UndocumentedWrite { register, .. }
                if !registers::is_beyond_matrix_datasheet(model, register) =>
            {
                self.undocumented.insert(register);
            }
            ProblemKind::ReservedBits { register, .. }
            | ProblemKind::ForbiddenCode { register, .. } => {
                self.bad_values.insert(register);
            }
            _ => {}
        }
    }

    fn is_clean(&self) -> bool {
        self.undocumented.is_empty() && self.bad_values.is_empty()
    }

    /// Whether the registers from 00h on were written as a driver's first flush does: all of them,
    /// or all but one.
    fn fills(&self, model: Model) -> bool {
        let map = (0..=u8::MAX).take_while(|&register| registers::name(model, register).is_some());
        map.filter(|register| !self.written.contains(register))
            .count()
            <= 1
    }
}

/// Finds an address whose writes break the named chip's rules, and keep to those of another.
pub fn other_chip(heard: &Heard, board: &Board, bus: Protocol) -> Option<Fault> {
    let mut writes: BTreeMap<u8, Vec<&[u8]>> = BTreeMap::new();
    for frame in heard.frames.iter().filter(|frame| !frame.is_refused) {
        match &frame.bytes[..] {
            [address, write @ ..] if address & 1 == 0 => {
                writes.entry(address >> 1).or_default().push(write);
            }
            _ => {}
        }
    }
    let (all, named) = (Candidates::all(bus), Candidates::new(board, bus));
    writes.into_iter().find_map(|(address, writes)| {
        // A few writes suit some chip by chance, so one side of the evidence must be strong.
        let (is_misfit, is_strong) = match board.model_at(address) {
            Some(model) => {
                let trial = Trial::of(model, &writes);
                let bad_values = trial.bad_values.len();
                let objections = bad_values + trial.undocumented.len();
                (objections >= 2, bad_values >= FEWEST_BAD_VALUES)
            }
            None => (
                bus != Protocol::I2c && named.at(address).count() == 0,
                false,
            ),
        };
        let suits = |&model: &Model| {
            let trial = Trial::of(model, &writes);
            trial.is_clean() && (is_strong || trial.fills(model))
        };
        let suited: Vec<_> = all
            .at(address)
            .filter(|_| is_misfit)
            .filter(suits)
            .collect();
        (!suited.is_empty()).then_some(Fault::OtherChip { address, suited })
    })
}
