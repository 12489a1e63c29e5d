//! The steps of a program on one bus.

use fastrand::Rng;
use lv52xx::lv5235v::Channel;
use lv52xx::{AnyChip, Chain, Refresh};
use lv52xx_sim::{Fault, Line, Model, PinState};

use super::boards::Fitting;
use super::cores::{AnyBus, Core, List, reset_one};
use super::judge::{Judge, straps_of};
use super::layer::Layer;
use super::record::{Record, Trust};
use super::stage::{Stack, Stage};
use crate::common::search::{Program, hex};
use crate::rig::*;

fn new_driver(model: Model, straps: u8) -> AnyChip {
    match model {
        Model::Lv5235v => detached::<Lv5235>(straps).into(),
        Model::Lv5237ja => detached::<Lv5237>(straps).into(),
        Model::Lv5239ta => detached::<Lv5239>(straps).into(),
        _ => detached::<Lv52511>(straps).into(),
    }
}

pub struct OneBus<L> {
    judge: Judge,
    /// By strap number.
    models: &'static [Model],
    fittings: Vec<Fitting>,
    stack: Stack<L>,
    /// Other wrappers, which hold a stand-in while it is not their turn.
    idle: Stack<L>,
    refresh: Refresh,
    /// Most programs have none, since the rules say little of an output while it fades.
    has_fade_rates: bool,
    /// A wrapper works out every chip anew once it has lent out what it wraps. So that it also gets
    /// to skip chips, this is true for runs of steps that use only the outermost layer.
    stays_outside: bool,
}

impl<L: Core> OneBus<L> {
    pub fn start(models: &'static [Model], seed: u64) -> Box<dyn Program>
    where
        L: 'static,
    {
        let rng = &mut Rng::with_seed(seed);
        let mut fittings = vec![Fitting::any(rng); models.len()];
        if rng.bool() {
            fittings.fill_with(|| Fitting::any(rng));
        }
        let parts = (0..).zip(models).zip(&fittings);
        let parts = Vec::from_iter(parts.map(|((straps, &model), it)| it.part(model, straps)));
        let judge = Judge::new(L::Bus::PROTOCOL, &parts);
        let mut chips = new_drivers(models);
        // Few programs would get to fade mode by chance, and then change that output again.
        for chip in chips.iter_mut().filter(|_| seed % 2 == 1) {
            if let AnyChip::Lv5235v(chip) = chip {
                Channel::ALL
                    .into_iter()
                    .for_each(|it| chip.fade_in(it, 200));
            }
        }
        let leds = L::assemble(L::Bus::on(&judge.bench), chips);
        let scope = Vec::from_iter(0..models.len());
        let stages = [(); 2].map(|()| any_stage(&fittings, &scope, rng));
        Box::new(Self {
            stack: Stack::new(leds, stages[0], rng),
            idle: Stack::new(stand_in(models), stages[1], rng),
            refresh: any_refresh(rng),
            has_fade_rates: seed % 4 == 3,
            stays_outside: false,
            judge,
            models,
            fittings,
        })
    }

    fn scope(&self) -> Vec<usize> {
        straps_of(&self.stack.innermost().drivers())
    }

    /// Mostly the outermost, as the docs advise.
    fn any_layer<'a>(
        stack: &'a mut Stack<L>,
        stays_outside: bool,
        rng: &mut Rng,
    ) -> (&'a mut dyn Layer, Stage) {
        match rng.u8(..12) {
            _ if stays_outside => stack.outermost(),
            0 => (stack.innermost_mut(), Stage::default()),
            1 => stack.inner(),
            _ => stack.outermost(),
        }
    }

    fn set(&mut self, rng: &mut Rng) {
        match rng.u8(..16) {
            0..3 => Self::any_layer(&mut self.stack, self.stays_outside, rng)
                .0
                .set_any(rng),
            8 => self.stack.outermost().0.paint(rng.u8(..), rng),
            4..6 => self.stack.change_dimming(rng),
            6 => self.stack.change_budget(rng),
            _ if self.stays_outside => self.stack.outermost().0.set_any(rng),
            3 => self.stack.innermost_mut().set_own(rng),
            choice => {
                let mut drivers = self.stack.innermost_mut().drivers_mut();
                let any = rng.usize(..drivers.len());
                let chip = pick(rng, &[0, any, any]);
                match choice {
                    7 => drivers[chip].repaint(rng),
                    _ => drivers[chip].call_any_setter(rng),
                }
                if !self.has_fade_rates {
                    drivers[chip].end_fade_rates();
                }
            }
        }
    }

    fn flush(&mut self, rng: &mut Rng) {
        let (layer, stage) = Self::any_layer(&mut self.stack, self.stays_outside, rng);
        let begun = self.judge.begin_any(rng);
        let (said_flushed, outcome) = send(layer, begun.polls(), rng);
        let drivers = self.stack.innermost().drivers();
        self.judge
            .flush(begun, &drivers, stage, said_flushed, outcome);
    }

    fn flush_in_another_wrapper(&mut self, rng: &mut Rng) {
        let extra = any_stage(&self.fittings, &self.scope(), rng);
        let begun = self.judge.begin_any(rng);
        let ((said_flushed, outcome), stage) = self
            .stack
            .lend(extra, |layer| send(layer, begun.polls(), rng));
        let drivers = self.stack.innermost().drivers();
        self.judge
            .flush(begun, &drivers, stage, said_flushed, outcome);
    }

    fn refresh(&mut self, rng: &mut Rng) {
        let scope = self.scope();
        let (layer, _) = Self::any_layer(&mut self.stack, self.stays_outside, rng);
        let begun = self.judge.begin_any(rng);
        let outcome = layer.send_again(&mut self.refresh, begun.polls(), rng);
        self.judge.refresh(begun, &scope, outcome);
    }

    fn refresh_a_round(&mut self, rng: &mut Rng) {
        let scope = self.scope();
        let (layer, _) = self.stack.outermost();
        let mut refresh = Refresh::new(rng.u16(10..100) * scope.len() as u16).unwrap();
        for _ in 0..layer.calls_in_round(&refresh) {
            let begun = self.judge.begin(Attempt::good(rng.bool()));
            let outcome = layer.send_again(&mut refresh, begun.polls(), rng);
            self.judge.refresh(begun, &scope, outcome);
        }
        let records = &self.judge.records;
        if records.iter().all(|it| it.is_powered && it.is_settled) {
            let is_healed = records.iter().all(|it| it.trust == Trust::Known);
            assert!(is_healed, "a round of refreshes left out a register");
        }
    }

    /// Lends out the bus and the detached chips. The wrappers stay as they are meanwhile.
    fn with_parts(&mut self, work: impl FnOnce(&mut Self, &mut L::Bus, &mut Vec<AnyChip>)) {
        let leds = std::mem::replace(self.stack.innermost_mut(), stand_in(self.models));
        let (mut bus, mut chips) = leds.take_apart();
        work(self, &mut bus, &mut chips);
        *self.stack.innermost_mut() = L::assemble(bus, chips);
    }

    /// Sends to one detached driver, or to some of the chips as a chain in wrappers of its own.
    fn send_to_some(&mut self, bus: &mut L::Bus, chips: &mut [AnyChip], rng: &mut Rng) {
        let first = rng.usize(..chips.len());
        let last = pick(rng, &[first, chips.len() - 1]);
        let chips = &mut chips[first..=last];
        let scope = straps_of(&drivers_in(chips));
        let begun = self.judge.begin_any(rng);
        match (rng.u8(..6), chips) {
            (0..2, [chip]) => {
                let outcome = bus.flush_one(chip, begun.polls());
                self.judge
                    .flush(begun, &chip.drivers(), Stage::default(), None, outcome);
            }
            (2, [chip]) => {
                let outcome = bus.refresh_one(chip, &mut self.refresh, begun.polls());
                self.judge.refresh(begun, &scope, outcome);
            }
            (choice, chips) => {
                if let Some(outcome) = (choice > 3)
                    .then(|| bus.probe_each(chips, begun.polls(), rng))
                    .flatten()
                {
                    return self.judge.probe(begun, &scope, outcome);
                }
                let stage = any_stage(&self.fittings, &scope, rng);
                let mut chain = Chain::new(bus, &mut *chips).unwrap();
                let (said_flushed, outcome) = match (stage.dimming, stage.limit) {
                    (Some(dimming), None) => {
                        send(&mut dimming.around(&mut chain), begun.polls(), rng)
                    }
                    _ => send(
                        Stack::new(chain, stage, rng).outermost().0,
                        begun.polls(),
                        rng,
                    ),
                };
                self.judge
                    .flush(begun, &drivers_in(chips), stage, said_flushed, outcome);
            }
        }
    }

    fn invalidate(&mut self, rng: &mut Rng) {
        Self::any_layer(&mut self.stack, self.stays_outside, rng)
            .0
            .forget(rng);
        self.judge
            .records
            .iter_mut()
            .for_each(|record| record.note_invalidate());
    }

    fn assume_flushed(&mut self, rng: &mut Rng) {
        let (layer, stage) = Self::any_layer(&mut self.stack, self.stays_outside, rng);
        layer.assume(rng);
        assert!(
            layer.says_flushed(rng),
            "not flushed after `assume_flushed`"
        );
        let drivers = self.stack.innermost().drivers();
        self.judge.assume_flushed(&drivers, stage, rng.u8(..4) != 0);
    }

    /// The pin may fail, and the call is then made again, as its docs say.
    fn reset(&mut self, rng: &mut Rng) {
        let bench = &self.judge.bench;
        let (sim, mut pin, mut delay) =
            (bench.sim.clone(), bench.pin(Line::Reset), bench.sim.delay());
        sim.fail_call(rng.u64(..6), pick(rng, &[Fault::BEFORE, Fault::AFTER]));
        let mut reset = Vec::new();
        let leds = self.stack.innermost_mut();
        if rng.bool() && until_done(|| leds.reset_all(&mut pin, &mut delay)) {
            reset = self.scope();
        } else {
            self.with_parts(|this, _, chips| {
                let chip = rng.usize(..chips.len());
                let chip = &mut chips[chip];
                let straps = straps_of(&chip.drivers())[0];
                let mut pin = this.judge.bench.chips[straps].reset_pin(PinState::High);
                if until_done(|| reset_one(chip, &mut pin, &mut delay)) {
                    reset.push(straps);
                }
            });
        }
        sim.cancel_faults();
        for chip in reset {
            let record = &mut self.judge.records[chip];
            if self.models[chip] != Model::Lv5237ja {
                record.trust = Trust::Lost;
            }
            // Only `invalidate` takes back an untrue `assume_flushed` on a chip with no reset pin.
            if record.trust != Trust::Astray {
                record.note_invalidate();
            }
        }
    }

    /// Other code writes to a chip, and says so.
    fn meddle(&mut self, rng: &mut Rng) {
        let chip = rng.usize(..self.models.len());
        let mut other = new_driver(self.models[chip], 0);
        let other = other.drivers_mut().remove(0);
        other.repaint(rng);
        (0..12).for_each(|_| other.call_any_setter(rng));
        other.end_fade_rates();
        let (registers, record) = (other.registers(), &mut self.judge.records[chip]);
        record
            .chip
            .preload(|register| registers.get(usize::from(register)).copied().unwrap_or(0));
        record.trust = Trust::Unknown;
        self.judge.note_foreign_picture();
        self.invalidate(rng);
    }

    /// The microcontroller restarts, and the chips go on showing what they did.
    fn reboot(&mut self, rng: &mut Rng) {
        let keeps_settings = rng.bool();
        log_note("reboot");
        self.with_parts(|this, bus, chips| {
            *bus = L::Bus::on(&this.judge.bench);
            for chip in chips {
                let straps = chip.drivers()[0].straps();
                *chip = match keeps_settings {
                    true => chip.drivers()[0].rebuilt(),
                    false => new_driver(this.models[usize::from(straps)], straps),
                };
            }
        });
        self.judge.bus_has_had_a_drop = false;
        self.judge.note_foreign_picture();
        self.judge
            .records
            .iter_mut()
            .for_each(|record| record.note_new_driver(false));
    }

    /// Through `chips_mut`, swaps two chips that are alike, or gives one a new driver.
    fn replace_chips(&mut self, rng: &mut Rng) {
        let Self {
            judge,
            models,
            fittings,
            ..
        } = self;
        self.stack.innermost_mut().replace_chips(|chips| {
            let scope = straps_of(&drivers_in(chips));
            let [a, b] = [(); 2].map(|()| rng.usize(..chips.len()));
            let (first, second) = (scope[a], scope[b]);
            if a != b && (models[first], fittings[first]) == (models[second], fittings[second]) {
                log_note(format!("swap {a} and {b}"));
                chips.swap(a, b);
            } else if rng.bool() {
                log_note(format!("a new driver for chip {first}"));
                chips[a] = new_driver(models[first], first as u8);
                judge.records[first].note_new_driver(judge.bus_has_had_a_drop);
                judge.note_foreign_picture();
            }
        });
    }

    /// Moves the LEDs into the other wrappers, which are new half of the time.
    fn take_turns(&mut self, rng: &mut Rng) {
        log_note("other wrappers");
        if rng.bool() {
            let stage = any_stage(&self.fittings, &self.scope(), rng);
            self.idle = Stack::new(stand_in(self.models), stage, rng);
        }
        std::mem::swap(self.stack.innermost_mut(), self.idle.innermost_mut());
        std::mem::swap(&mut self.stack, &mut self.idle);
    }
}

impl<L: Core> Program for OneBus<L> {
    fn step(&mut self, rng: &mut Rng) {
        self.stays_outside ^= rng.u8(..12) == 0;
        match rng.u8(..if self.stays_outside { 84 } else { 100 }) {
            0..34 => {
                let calls = self.judge.bench.sim.hal_calls();
                (0..rng.u8(1..6)).for_each(|_| self.set(rng));
                assert!(
                    self.judge.bench.sim.hal_calls() == calls,
                    "a setter did I/O"
                );
            }
            34..64 => self.flush(rng),
            64..67 => self.flush_in_another_wrapper(rng),
            67..73 => self.refresh(rng),
            73..76 => self.refresh_a_round(rng),
            76..78 => self.invalidate(rng),
            78..80 => self.assume_flushed(rng),
            80..83 => Record::switch_any_power(&mut self.judge.records, rng),
            83 => self.meddle(rng),
            84..91 => self.with_parts(|this, bus, chips| this.send_to_some(bus, chips, rng)),
            91..93 => self.reset(rng),
            93 => self.reboot(rng),
            94..97 => self.replace_chips(rng),
            _ => self.take_turns(rng),
        }
    }

    fn benches(&self) -> Vec<&Bench> {
        vec![&self.judge.bench]
    }

    fn describe(&self) -> Vec<String> {
        let drivers = self.stack.innermost().drivers().into_iter();
        let set =
            drivers.map(|it| format!("chip {} is set to {}", it.straps(), hex(&it.registers())));
        Vec::from_iter(self.judge.describe().into_iter().chain(set))
    }
}

/// Flushes in any way, and also returns what `is_flushed` said before, where that has a meaning.
fn send(layer: &mut dyn Layer, polls: Option<usize>, rng: &mut Rng) -> (Option<bool>, Outcome) {
    let (said_flushed, outcome) = match rng.u8(..6) {
        0 => (None, layer.set_and_send(polls, rng)),
        _ => (Some(layer.says_flushed(rng)), layer.send(polls, rng)),
    };
    assert!(
        outcome != Outcome::Succeeded || layer.says_flushed(rng),
        "not flushed after a flush"
    );
    (said_flushed, outcome)
}

/// Repeats a call until it succeeds, and says whether there is such a call.
fn until_done(mut call: impl FnMut() -> Option<Outcome>) -> bool {
    std::iter::from_fn(&mut call)
        .take(2)
        .any(|outcome| outcome == Outcome::Succeeded)
}

fn any_refresh(rng: &mut Rng) -> Refresh {
    Refresh::new(rng.u16(3..100)).unwrap()
}

fn any_stage(fittings: &[Fitting], scope: &[usize], rng: &mut Rng) -> Stage {
    let is_cautious = rng.u8(..4) == 0;
    let boards = Vec::from_iter(scope.iter().map(|&chip| fittings[chip].board(is_cautious)));
    Stage::any(boards.leak(), rng)
}

fn drivers_in(chips: &[AnyChip]) -> Vec<&dyn AnyDriver> {
    chips.iter().flat_map(List::drivers).collect()
}

pub fn new_drivers(models: &[Model]) -> Vec<AnyChip> {
    Vec::from_iter(
        (0..)
            .zip(models)
            .map(|(straps, &model)| new_driver(model, straps)),
    )
}

/// LEDs on wires of their own, to fill a wrapper whose real ones are elsewhere.
fn stand_in<L: Core>(models: &[Model]) -> L {
    L::assemble(
        L::Bus::on(&Bench::new(L::Bus::PROTOCOL, [])),
        new_drivers(models),
    )
}
