//! One simulated chip with a driver, and the three ways to judge a scene.

use std::fmt::Debug;
use std::time::Duration;

use lv52xx::bus::{I2cBus, TwoWireSpi};
use lv52xx::lv5230bg::{FrameLayout, Lv5230bg};
use lv52xx::lv5235v::{self, FadeRate, Lv5235v};
use lv52xx_sim::{Chip, I2c, MODE_0, Matrix, Model, Part, Protocol, Reading, Sim, Spi, Wires};

/// The reading that a scene's chip has, if any. A scene is a function from this to what was seen.
pub type Case = Option<Reading>;

/// The scene gives `by_default` on the default chip, and something else under `reading`.
#[track_caller]
pub fn shows<T: PartialEq + Debug>(
    reading: Reading,
    scene: impl Fn(Case) -> T,
    by_default: T,
    under_reading: T,
) {
    assert_ne!(by_default, under_reading);
    assert_eq!(scene(None), by_default, "by default");
    assert_eq!(scene(Some(reading)), under_reading, "under {reading:?}");
}

/// The scene takes a way round that is meant for a chip with `reading`.
#[track_caller]
pub fn mended<T: PartialEq + Debug>(reading: Reading, scene: impl Fn(Case) -> T, wanted: T) {
    assert_eq!(scene(Some(reading)), wanted, "under {reading:?}");
}

/// The scene takes a way round that is right with `reading` and without.
#[track_caller]
pub fn avoided<T: PartialEq + Debug>(reading: Reading, scene: impl Fn(Case) -> T, wanted: T) {
    assert_eq!(scene(None), wanted, "by default");
    mended(reading, scene, wanted);
}

pub struct Bench {
    pub sim: Sim,
    pub wires: Wires,
    pub chip: Chip,
}

impl Bench {
    pub fn new(part: Part, protocol: Protocol, case: Case) -> Self {
        let sim = Sim::new();
        let wires = sim.wires(protocol);
        let part = case.into_iter().fold(part, Part::reading);
        let chip = wires.attach(part).unwrap();
        Self { sim, wires, chip }
    }

    pub fn on_i2c(model: Model, case: Case) -> Self {
        Self::new(Part::new(model, 0), Protocol::I2c, case)
    }

    pub fn i2c(&self) -> I2cBus<I2c> {
        I2cBus::new(self.wires.i2c(400_000))
    }

    pub fn two_wire(&self) -> TwoWireSpi<Spi> {
        TwoWireSpi::new(self.wires.spi(5_000_000, MODE_0))
    }

    pub fn wait_ms(&self, ms: u64) {
        self.sim.advance(Duration::from_millis(ms));
    }

    /// The duty that the first output shows.
    pub fn r1(&self) -> u16 {
        self.chip.duties()[0]
    }

    pub fn led_1(&self) -> [u16; 3] {
        self.chip.duties()[..3].try_into().unwrap()
    }

    pub fn draw_ma(&self) -> u32 {
        (self.chip.supply_current_ua() / 1000.0).round() as u32
    }

    /// Runs `action`, and lets every fade end. Returns the milliseconds from the end of `action` to
    /// the first output's last change, rounded up, and the duty that it ends at.
    pub fn ramp(&self, action: impl FnOnce()) -> (u64, u16) {
        self.sim.clear_logs();
        let start_ns = self.sim.now_ns();
        action();
        let sent_ns = self.sim.now_ns();
        self.wait_ms(3000);
        let changes = self.chip.history().into_iter().filter(|it| it.index == 0);
        let end_ns = changes.map(|it| it.time_ns).max().unwrap_or(start_ns);
        (
            end_ns.saturating_sub(sent_ns).div_ceil(1_000_000),
            self.r1(),
        )
    }

    /// Runs `action`, and lets every fade end. Returns the most that the first output and the whole
    /// chip drew meanwhile, in µA.
    pub fn peaks(&self, action: impl FnOnce()) -> (f64, f64) {
        self.sim.clear_logs();
        let mut draw = self.chip.supply_current_ua();
        let (mut first, mut whole) = (self.chip.outputs()[0].average_ua, draw);
        action();
        self.wait_ms(3000);
        for instant in self.chip.history().chunk_by(|a, b| a.time_ns == b.time_ns) {
            for change in instant {
                draw += change.to.average_ua - change.from.average_ua;
                if change.index == 0 {
                    first = first.max(change.to.average_ua);
                }
            }
            whole = whole.max(draw);
        }
        (first, whole)
    }

    /// Whether `action` makes the first output brighter for a moment than both before and after.
    pub fn glitches(&self, action: impl FnOnce()) -> bool {
        let light = || self.chip.outputs()[0].average_ua;
        let before = light();
        self.peaks(action).0 > before.max(light()) + 0.001
    }

    pub fn matrix(&self) -> Matrix {
        self.chip.matrix().unwrap()
    }

    /// The lit dots as (x, y), row by row.
    pub fn lit(&self) -> Vec<(usize, usize)> {
        let mut dots = Vec::new();
        for (y, row) in self.matrix().levels().into_iter().enumerate() {
            dots.extend((0..row.len()).filter(|&x| row[x] > 0).map(|x| (x, y)));
        }
        dots
    }
}

pub type Fader = Lv5235v<I2cBus<I2c>>;
pub type Display = Lv5230bg<I2cBus<I2c>>;

/// A dark LV5235V at its highest current, with both rates at 4 ms a step.
pub fn fader(case: Case) -> (Bench, Fader) {
    fader_from(Part::new(Model::Lv5235v, 0), case)
}

/// The same, from a part that has a reading already.
pub fn fader_from(part: Part, case: Case) -> (Bench, Fader) {
    let bench = Bench::new(part, Protocol::I2c, case);
    let mut leds = Lv5235v::new(bench.i2c(), lv5235v::Address::new(0).unwrap());
    for color in lv5235v::Color::ALL {
        leds.set_current_code(color, lv5235v::CurrentCode::MAX);
    }
    leds.set_fade_in_rate(FadeRate::Ms4);
    leds.set_fade_out_rate(FadeRate::Ms4);
    leds.flush().unwrap();
    (bench, leds)
}

/// An LV5230BG that has been sent nothing.
pub fn display(case: Case) -> (Bench, Display) {
    let bench = Bench::on_i2c(Model::Lv5230bg, case);
    let display = Lv5230bg::new(bench.i2c(), FrameLayout::PRESUMED);
    (bench, display)
}
