//! Simulated wires, and the chips on them.

use lv52xx_sim::{Change, Chip, Line, Part, Pin, Protocol, Sim, Wires};

/// For rounding in the simulator's floating point, in µA.
pub const SLACK: f64 = 0.001;

/// One bus and its chips. When it is dropped, it checks that no datasheet was breached.
pub struct Bench {
    pub sim: Sim,
    pub wires: Wires,
    pub chips: Vec<Chip>,
    allows_breaches: bool,
}

impl Bench {
    pub fn new(protocol: Protocol, parts: impl IntoIterator<Item = Part>) -> Self {
        Self::on(&Sim::new(), protocol, parts)
    }

    /// One of several buses that share a clock.
    pub fn on(sim: &Sim, protocol: Protocol, parts: impl IntoIterator<Item = Part>) -> Self {
        let wires = sim.wires(protocol);
        Self {
            chips: Vec::from_iter(parts.into_iter().map(|part| wires.attach(part).unwrap())),
            sim: sim.clone(),
            wires,
            allows_breaches: false,
        }
    }

    /// For a HAL that is meant to misbehave.
    pub fn allowing_breaches(mut self) -> Self {
        self.allows_breaches = true;
        self
    }

    /// A pin at the level that its line has now.
    pub fn pin(&self, line: Line) -> Pin {
        self.wires.pin(line, self.wires.level(line))
    }

    /// The bytes of each frame since the logs were cleared, which this does again.
    pub fn take_frames(&self) -> Vec<Vec<u8>> {
        let frames = self.wires.frames();
        self.sim.clear_logs();
        Vec::from_iter(frames.into_iter().map(|frame| frame.bytes))
    }

    /// What every output of every chip shows, in 256ths.
    pub fn levels(&self) -> Vec<u16> {
        self.chips.iter().flat_map(Chip::duties).collect()
    }

    /// Each level that an output of the first chip has gone to since the logs were cleared.
    pub fn steps(&self, output: usize) -> Vec<u16> {
        let changes = self.chips[0].history().into_iter();
        let own = changes.filter(|it| it.index == output && it.from.duty() != it.to.duty());
        own.map(|change| change.to.duty()).collect()
    }

    pub fn supply_current_ua(&self) -> f64 {
        self.chips.iter().map(Chip::supply_current_ua).sum()
    }

    /// What the outputs of all chips have done since the logs were cleared.
    pub fn changes(&self) -> Vec<Change> {
        self.chips.iter().flat_map(Chip::history).collect()
    }

    /// Checks the supply current after each latch since the logs were cleared.
    #[track_caller]
    pub fn assert_never_over(&self, budget: u32) {
        let changes = self.changes();
        for draw in draws(self.supply_current_ua() - rise(&changes), changes) {
            assert!(draw <= f64::from(budget) + SLACK, "{draw} µA on {budget}");
        }
    }
}

impl Drop for Bench {
    fn drop(&mut self) {
        if !self.allows_breaches && !std::thread::panicking() {
            assert_eq!(self.sim.problems(), []);
        }
    }
}

/// What `changes` add to the supply current.
pub fn rise(changes: &[Change]) -> f64 {
    let rises = changes
        .iter()
        .map(|it| it.to.average_ua - it.from.average_ua);
    rises.sum()
}

/// The supply current after each latch among `changes`, which begin at `draw`.
fn draws(mut draw: f64, mut changes: Vec<Change>) -> Vec<f64> {
    changes.sort_by_key(|change| change.time_ns);
    let latches = changes.chunk_by(|a, b| a.time_ns == b.time_ns);
    Vec::from_iter(latches.map(|latch| {
        draw += rise(latch);
        draw
    }))
}

/// The highest supply current before or after any latch among `changes`, which begin at `draw`.
pub fn peak_draw(draw: f64, changes: Vec<Change>) -> f64 {
    draws(draw, changes).into_iter().fold(draw, f64::max)
}
