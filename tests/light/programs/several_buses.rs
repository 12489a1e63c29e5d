//! Programs on three buses of mixed chips under one `Supply`, judged by the sum of their currents.

use fastrand::Rng;
use lv52xx::lv52511mn::Lv52511mn;
use lv52xx::power::{AsyncBuses, BlockingBuses, Supply};
use lv52xx::{AnyChip, Chain, Microamps, Refresh, lv5235v};
use lv52xx_sim::{Change, Model, Protocol, Sim};

use super::boards::Fitting;
use super::cores::Core;
use super::fresh::{Fresh, show_afresh};
use super::layer::Layer;
use super::one_bus::new_drivers;
use super::record::{Record, Trust, light_of};
use super::stage::{Dimming, Limit, Stack, Stage, any_budget};
use crate::common::search::{Program, hex};
use crate::rig::*;

/// One bus, whatever its type.
trait Branch {
    fn layer(&mut self) -> (&mut dyn Layer, Stage);

    fn drivers(&self) -> Vec<&dyn AnyDriver>;

    fn set(&mut self, rng: &mut Rng);

    fn set_budget(&mut self, rng: &mut Rng);

    fn reboot(&mut self, bench: &Bench, rng: &mut Rng);
}

impl<L: Core> Branch for Stack<L> {
    fn layer(&mut self) -> (&mut dyn Layer, Stage) {
        self.outermost()
    }

    fn drivers(&self) -> Vec<&dyn AnyDriver> {
        self.innermost().drivers()
    }

    fn set(&mut self, rng: &mut Rng) {
        match rng.u8(..6) {
            0 => self.change_dimming(rng),
            1..5 => self.outermost().0.set_any(rng),
            _ => {
                let mut drivers = self.innermost_mut().drivers_mut();
                let chip = rng.usize(..drivers.len());
                drivers[chip].call_any_setter(rng);
                drivers[chip].end_fade_rates();
            }
        }
    }

    fn set_budget(&mut self, rng: &mut Rng) {
        self.change_budget(rng);
    }

    fn reboot(&mut self, bench: &Bench, rng: &mut Rng) {
        let chips = match rng.bool() {
            true => Vec::from_iter(self.drivers().iter().map(|driver| driver.rebuilt())),
            false => new_drivers(&Vec::from_iter(
                bench.chips.iter().map(|chip| chip.id().model),
            )),
        };
        *self = Self::limit_outside(L::assemble(L::Bus::on(bench), chips), self.outermost().1);
    }
}

/// What the judge knows of one bus.
struct Port {
    bench: Bench,
    records: Vec<Record>,
    /// The highest budget of the last flush that succeeded and those since.
    earlier_budget: u32,
}

type Branches = (
    Stack<Chain<I2c, ([Lv52511mn; 2], lv5235v::Lv5235v)>>,
    Stack<Chain<ThreeWireOnSpi, [AnyChip; 3]>>,
    Stack<Chain<TwoWireOnSpi, [Lv52511mn; 2]>>,
);

pub struct SeveralBuses {
    sim: Sim,
    ports: Vec<Port>,
    branches: Branches,
    supply: Supply,
    budget: u32,
    earlier_budget: u32,
}

const CHIPS: usize = 8;

fn branch<L: Core>(
    sim: &Sim,
    ports: &mut Vec<Port>,
    models: &[Model],
    dimming: Option<Dimming>,
    rng: &mut Rng,
) -> Stack<L> {
    let fittings = Vec::from_iter(models.iter().map(|_| Fitting::any(rng)));
    let parts = (0..).zip(models).zip(&fittings);
    let parts = Vec::from_iter(parts.map(|((straps, &model), it)| it.part(model, straps)));
    let bench = Bench::on(sim, L::Bus::PROTOCOL, parts.iter().copied());
    let mut leds = L::assemble(L::Bus::on(&bench), new_drivers(models));
    leds.drivers_mut()
        .into_iter()
        .for_each(AnyDriver::set_top_current);
    ports.push(Port {
        records: Record::of_each(&bench, &parts),
        bench,
        earlier_budget: 0,
    });
    let (boards, any) = (
        fittings.iter().map(|it| it.board(false)),
        any_budget(models.len(), rng),
    );
    let limit = Some(Limit {
        boards: Vec::from_iter(boards).leak(),
        budget: pick(rng, &[any, 10_000_000]),
    });
    Stack::limit_outside(leds, Stage { dimming, limit })
}

impl SeveralBuses {
    pub fn start(seed: u64) -> Box<dyn Program> {
        use Model::{Lv5235v, Lv5237ja, Lv5239ta, Lv52511mn};

        let (rng, sim, mut ports) = (&mut Rng::with_seed(seed), Sim::new(), Vec::new());
        let [first, last] = [(); 2].map(|()| Some(Dimming::any(rng)));
        let branches = (
            branch(
                &sim,
                &mut ports,
                &[Lv52511mn, Lv52511mn, Lv5235v],
                first,
                rng,
            ),
            branch(&sim, &mut ports, &[Lv5235v, Lv5237ja, Lv5239ta], None, rng),
            branch(&sim, &mut ports, &[Lv52511mn; 2], last, rng),
        );
        let budget = any_budget(CHIPS, rng);
        Box::new(Self {
            supply: Supply::new(Microamps(budget)),
            earlier_budget: 0,
            sim,
            ports,
            branches,
            budget,
        })
    }

    fn each(branches: &mut Branches) -> [&mut dyn Branch; 3] {
        [&mut branches.0, &mut branches.1, &mut branches.2]
    }

    fn buses((first, second, third): &mut Branches) -> impl BlockingBuses + AsyncBuses {
        (
            first.limited_dimmer(),
            second.limited(),
            third.limited_dimmer(),
        )
    }

    fn records(&mut self) -> impl Iterator<Item = &mut Record> {
        self.ports.iter_mut().flat_map(|port| &mut port.records)
    }

    /// Also returns the bus that an error names.
    fn send(&mut self, polls: Option<usize>) -> (Outcome, Option<usize>) {
        let (supply, buses) = (&mut self.supply, Self::buses(&mut self.branches));
        let result = match polls {
            None => Some(call!(supply.flush(buses))),
            Some(polls) => poll_then_drop(call!(supply.flush_async(buses)), polls),
        };
        let failed_bus = result.as_ref().and_then(|it| Some(it.as_ref().err()?.bus));
        (result.map_or(Outcome::Dropped, Outcome::of), failed_bus)
    }

    /// After one error, every other bus has at least finished darkening.
    fn require_others_darkened(&self, failed_bus: usize) {
        let others = self
            .ports
            .iter()
            .enumerate()
            .filter(|it| it.0 != failed_bus);
        for (bus, port) in others {
            for record in port.records.iter().filter(|it| it.can_be_flushed()) {
                assert!(
                    record.has_darkened(),
                    "bus {failed_bus} kept bus {bus} from darkening"
                );
            }
        }
    }

    /// Gives the twins the light of new drivers under a new supply.
    fn show_afresh(&mut self) -> [Stage; 3] {
        let stages = Self::each(&mut self.branches).map(|branch| branch.layer().1);
        let [mut first, mut second, mut third] =
            Self::each(&mut self.branches).map(|it| Fresh::new(&it.drivers()));
        let limits = stages.map(|stage| stage.limit.unwrap());
        let buses = (
            &mut limits[0].around(stages[0].dimming.unwrap().around(first.chain())),
            &mut limits[1].around(second.chain()),
            &mut limits[2].around(stages[2].dimming.unwrap().around(third.chain())),
        );
        Supply::new(Microamps(self.budget)).flush(buses).unwrap();
        let branches = Self::each(&mut self.branches)
            .into_iter()
            .zip([first, second, third]);
        for ((port, stage), (branch, fresh)) in self.ports.iter_mut().zip(stages).zip(branches) {
            fresh.show(&Vec::from_iter(
                port.records.iter().map(|record| &record.twin),
            ));
            for (record, driver) in port.records.iter_mut().zip(branch.drivers()) {
                record.note_staged(&driver.registers(), stage);
            }
        }
        stages
    }

    fn flush(&mut self, rng: &mut Rng) {
        self.records().for_each(Record::remember_fades);
        let was = Vec::from_iter(self.records().map(|record| light_of(&record.chip)));
        let draws = Vec::from_iter(self.ports.iter().map(|port| port.bench.supply_current_ua()));
        let mut attempt = Attempt::any(rng, &[4, 16, 64]);
        if let (&[(first, _)], true) = (&attempt.faults[..], rng.bool()) {
            attempt
                .faults
                .push((first + rng.u64(1..16), any_fault(rng)));
        }
        attempt.begin(&self.sim);
        let (outcome, failed_bus) = self.send(attempt.polls);
        let stages = self.show_afresh();
        log_note(format!("under {} µA: {stages:?}", self.budget));
        let all_answer = self.records().all(|record| record.is_powered);
        let strikes = attempt.end(&self.sim, outcome, all_answer);
        if let (Some(bus), 1, true) = (failed_bus, strikes, all_answer) {
            self.require_others_darkened(bus);
        }

        let budgets = stages.map(|stage| stage.limit.unwrap().budget);
        self.require_budgets(&draws, budgets, outcome == Outcome::Succeeded);
        let was_disturbed = strikes > 0 || outcome == Outcome::Dropped;
        let frames = self.ports[0].bench.wires.frames();
        for (record, was) in self.records().zip(was) {
            record.require_no_glitch(&record.chip.history(), &was, &record.ceilings());
            // A chip that is missing from I²C holds up no other, on any bus.
            let is_delivered = outcome == Outcome::Succeeded || !was_disturbed && record.is_powered;
            if is_delivered && record.can_be_flushed() {
                record.require_picture();
            }
            record.note_flush(is_delivered);
            if !was_disturbed {
                record.note_if_refused(&frames);
            }
        }
        if outcome == Outcome::Succeeded {
            let calls = self.sim.hal_calls();
            assert!(
                self.send(attempt.polls).0 == outcome && self.sim.hal_calls() == calls,
                "a second flush sent more"
            );
        }
    }

    /// Neither the sum nor any bus may rise above its budget, though it may start there.
    fn require_budgets(&mut self, draws: &[f64], budgets: [u32; 3], succeeded: bool) {
        let in_doubt = self
            .records()
            .any(|it| !it.is_settled || it.trust != Trust::Known);
        let judge =
            |name: &str, before: f64, changes: Vec<Change>, budget: u32, earlier: &mut u32| {
                let after = before + rise(&changes);
                // After an error or a reset, an earlier and higher budget holds until a flush succeeds.
                let ceiling = if in_doubt {
                    budget.max(*earlier)
                } else {
                    budget
                };
                let peak = peak_draw(before, changes);
                assert!(
                    peak <= before.max(ceiling.into()) + SLACK
                        && (!succeeded || after <= f64::from(budget) + SLACK),
                    "{name} went {before} → {peak} → {after} µA under a budget of {budget}"
                );
                *earlier = if succeeded {
                    budget
                } else {
                    budget.max(*earlier)
                };
            };
        let mut all = Vec::new();
        for (bus, port) in self.ports.iter_mut().enumerate() {
            let changes = port.bench.changes();
            all.extend(&changes);
            judge(
                &format!("bus {bus}"),
                draws[bus],
                changes,
                budgets[bus],
                &mut port.earlier_budget,
            );
        }
        judge(
            "the sum",
            draws.iter().sum(),
            all,
            self.budget,
            &mut self.earlier_budget,
        );
    }

    /// A `Limited`'s own flush knows nothing of the supply, and must leave nothing stale for it.
    fn flush_alone(&mut self, bus: usize, rng: &mut Rng) {
        let (branch, port) = (
            &mut Self::each(&mut self.branches)[bus],
            &mut self.ports[bus],
        );
        let (layer, stage) = branch.layer();
        port.records.iter_mut().for_each(Record::remember_fades);
        layer.send(None, rng);
        let (drivers, frames) = (branch.drivers(), port.bench.wires.frames());
        show_afresh(
            &drivers,
            stage,
            &Vec::from_iter(port.records.iter().map(|it| &it.twin)),
        );
        let is_i2c = port.bench.wires.protocol() == Protocol::I2c;
        for (record, driver) in port.records.iter_mut().zip(drivers) {
            record.note_staged(&driver.registers(), stage);
            if record.can_be_flushed() {
                record.require_picture();
            }
            record.note_flush(record.is_powered || !is_i2c);
            record.note_if_refused(&frames);
        }
        port.earlier_budget = port.earlier_budget.max(stage.limit.unwrap().budget);
        self.earlier_budget = u32::MAX;
    }

    /// The microcontroller restarts, and the chips go on showing what they did.
    fn reboot(&mut self, rng: &mut Rng) {
        log_note("reboot");
        for (branch, port) in Self::each(&mut self.branches)
            .into_iter()
            .zip(&mut self.ports)
        {
            branch.reboot(&port.bench, rng);
        }
        self.records()
            .for_each(|record| record.note_new_driver(false));
        self.supply = Supply::new(Microamps(self.budget));
    }

    /// Gives the chips what new drivers would have sent, and says so: mostly after a restart.
    fn assume_flushed(&mut self, rng: &mut Rng) {
        if !self.records().all(|record| record.is_powered) {
            return;
        }
        self.show_afresh();
        // Only new drivers are sure to have the twins' forced-on bits.
        if rng.u8(..4) != 0 || self.records().any(|it| it.dimmed_full_on != 0) {
            self.reboot(rng);
        }
        let stages = self.show_afresh();
        for (port, stage) in self.ports.iter_mut().zip(stages) {
            port.earlier_budget = stage.limit.unwrap().budget;
            port.records
                .iter_mut()
                .for_each(Record::make_assumption_true);
        }
        self.earlier_budget = self.budget;
        let (supply, buses) = (&mut self.supply, Self::buses(&mut self.branches));
        call!(supply.assume_flushed(buses)).unwrap();
        if rng.bool() {
            self.send(None);
        }
        assert!(self.sim.writes().is_empty(), "what was assumed was sent");
    }

    /// Heals one bus. That must not take the sum past what the flushes were allowed.
    fn refresh(&mut self, bus: usize, rng: &mut Rng) {
        let before: f64 = self
            .ports
            .iter()
            .map(|port| port.bench.supply_current_ua())
            .sum();
        let is_foreign = self.records().any(|record| record.trust == Trust::Unknown);
        let (layer, _) = Self::each(&mut self.branches)[bus].layer();
        let mut refresh = Refresh::new(pick(rng, &[20, 999])).unwrap();
        let outcome = layer.send_again(&mut refresh, None, rng);
        let port = &mut self.ports[bus];
        let peak = peak_draw(before, port.bench.changes());
        assert!(
            is_foreign || peak <= before.max(self.earlier_budget.into()) + SLACK,
            "a refresh took the sum from {before} to {peak} µA"
        );
        for record in &mut port.records {
            record.note_refresh(outcome == Outcome::Succeeded);
            record.note_if_refused(&port.bench.wires.frames());
        }
    }
}

impl Program for SeveralBuses {
    fn step(&mut self, rng: &mut Rng) {
        let bus = rng.usize(..3);
        let mut branches = Self::each(&mut self.branches);
        match rng.u8(..100) {
            0..15 => (0..rng.u8(1..8)).for_each(|_| branches[rng.usize(..3)].set(rng)),
            // The light moves between the buses, and along them.
            15..35 => {
                for branch in branches {
                    let most = pick(rng, &[0, 30, 90, 255]);
                    branch.layer().0.paint(most, rng);
                }
            }
            35..76 => self.flush(rng),
            76..78 => self.flush_alone(bus, rng),
            78..81 => branches[bus].set_budget(rng),
            81..84 => {
                self.budget = any_budget(CHIPS, rng);
                let supply = &mut self.supply;
                call!(supply.set_budget(Microamps(self.budget)));
                assert_eq!(supply.budget(), Microamps(self.budget));
            }
            84..88 => self.refresh(bus, rng),
            88..90 => {
                branches[bus].layer().0.forget(rng);
                self.ports[bus]
                    .records
                    .iter_mut()
                    .for_each(Record::note_invalidate);
            }
            90..93 => self.reboot(rng),
            93..96 => self.assume_flushed(rng),
            _ => Record::switch_any_power(&mut self.ports[bus].records, rng),
        }
    }

    fn benches(&self) -> Vec<&Bench> {
        Vec::from_iter(self.ports.iter().map(|port| &port.bench))
    }

    fn describe(&self) -> Vec<String> {
        let mut lines = Vec::new();
        let branches: [&dyn Branch; 3] = [&self.branches.0, &self.branches.1, &self.branches.2];
        for (bus, (port, branch)) in self.ports.iter().zip(branches).enumerate() {
            for (record, driver) in port.records.iter().zip(branch.drivers()) {
                let name = format!("bus {bus}, chip {}", driver.straps());
                lines.extend(record.describe(&name));
                lines.push(format!("{name} is set to {}", hex(&driver.registers())));
            }
        }
        lines
    }
}
