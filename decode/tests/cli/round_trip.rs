//! Random programs, from the driver through a capture to frames and light.

use embedded_hal_bus::spi::ExclusiveDevice;
use fastrand::Rng;
use lv52xx::bus::{I2cBus, Sden, ThreeWireGpio, ThreeWireSpi, TwoWireGpio, TwoWireSpi};
use lv52xx::{lv5230bg, lv5235v, lv5237ja, lv5239ta, lv52511mn};
use lv52xx_sim::PinState::Low;
use lv52xx_sim::{Chip, Line, MODE_0, MODE_3, Model, Part, Protocol, Sim, Style, Wires};

use crate::analyser::Capture;
use crate::rig::{bus_option, run};

const SEEDS: u64 = 8;

struct Trial {
    random: Rng,
    sim: Sim,
    wires: Wires,
    chip: Chip,
    straps: u8,
}

impl Trial {
    fn new(seed: u64, bus: Protocol, model: Model) -> Self {
        let mut random = Rng::with_seed(seed);
        let straps = match (model, bus) {
            (Model::Lv5230bg, _) => 0,
            (Model::Lv5237ja, Protocol::TwoWire) => random.u8(..81),
            _ => random.u8(..27),
        };
        let sim = Sim::new();
        let wires = sim.wires(bus);
        let chip = wires.attach(Part::new(model, straps)).unwrap();
        Self {
            random,
            sim,
            wires,
            chip,
            straps,
        }
    }

    fn pin(&self, line: Line) -> lv52xx_sim::Pin {
        self.wires.pin(line, Low)
    }

    fn spi(&self) -> lv52xx_sim::Spi {
        let mut random = self.random.clone();
        let mode = if random.bool() { MODE_0 } else { MODE_3 };
        self.wires
            .spi([5_000_000, 4_000_000, 1_300_000][random.usize(..3)], mode)
    }

    /// Legal traffic, at any rate that sees every pulse, has its frames and no problem.
    fn check(mut self, seed: u64) {
        assert_eq!(self.sim.problems(), []);
        let bus = self.wires.protocol();
        let rates_mhz = match bus {
            Protocol::I2c => [2, 3, 4, 6],
            _ => [12, 16, 24, 50],
        };
        let rate_hz = rates_mhz[self.random.usize(..4)] * 1_000_000;
        let capture = Capture::delayed(&self.wires, rate_hz, [self.random.u64(..500); 3]);
        let line = |frame: lv52xx_sim::Frame| {
            let bytes: Vec<_> = frame
                .bytes
                .iter()
                .map(|byte| format!("{byte:02x}"))
                .collect();
            bytes.join(" ") + "\n"
        };
        let frames: String = self.wires.frames().into_iter().map(line).collect();
        assert!(frames.len() > 20);
        let light = self.chip.draw(Style::Plain).replace('\n', " ");
        let arguments = format!("{} --chip {}", bus_option(bus), self.chip.id().model);
        let formats = capture.in_every_format();
        for (format, file) in &formats {
            let bare = run(file, &format!("{arguments} --frames"));
            let context = format!("seed {seed}, {format} at {rate_hz} Hz: {}", bare.message);
            assert_eq!(bare.out, frames, "{context}");
            assert_eq!(bare.code, Some(0), "{context}{}", run(file, &arguments).out);
        }
        let report = run(&formats[self.random.usize(..formats.len())].1, &arguments);
        report.assert_problems(&[]);
        report.assert_says(&[&light]);
        if self.chip.matrix().is_none() {
            report.assert_says(&[&format!("strap {} ", self.straps)]);
        }
    }
}

macro_rules! round_trip {
    ($name:ident, $module:ident, $chip:ident, $protocol:ident, $bus:expr) => {
        #[test]
        fn $name() {
            for seed in 0..SEEDS {
                let mut trial = Trial::new(seed, Protocol::$protocol, Model::$chip);
                let address = $module::Address::new(trial.straps).unwrap();
                let mut leds = $module::$chip::new($bus(&trial), address);
                for _ in 0..3 {
                    for led in $module::Led::ALL {
                        if trial.random.bool() {
                            // Runs of ones and zeros are what a 2-wire start could be mistaken in.
                            let mut duty =
                                || [0x00, 0xFF, trial.random.u8(..)][trial.random.usize(..3)];
                            leds.set_color(led, [duty(), duty(), duty()]);
                        }
                    }
                    leds.flush().unwrap();
                }
                trial.check(seed);
            }
        }
    };
}

round_trip!(on_i2c, lv5235v, Lv5235v, I2c, |it: &Trial| I2cBus::new(
    it.wires.i2c(400_000)
));
round_trip!(
    on_three_wire_spi,
    lv5239ta,
    Lv5239ta,
    ThreeWire,
    |it: &Trial| {
        let (spi, sden) = (it.spi(), Sden::new(it.pin(Line::Sden), it.sim.delay()));
        ThreeWireSpi::new(ExclusiveDevice::new(spi, sden, it.sim.delay()).unwrap())
    }
);
round_trip!(
    on_three_wire_pins,
    lv52511mn,
    Lv52511mn,
    ThreeWire,
    |it: &Trial| {
        let [sclk, sdata, sden] = [Line::Sclk, Line::Sdata, Line::Sden].map(|line| it.pin(line));
        ThreeWireGpio::new(sclk, sdata, sden, it.sim.delay())
    }
);
round_trip!(
    on_two_wire_spi,
    lv52511mn,
    Lv52511mn,
    TwoWire,
    |it: &Trial| TwoWireSpi::new(it.spi())
);
round_trip!(
    on_two_wire_pins,
    lv5237ja,
    Lv5237ja,
    TwoWire,
    |it: &Trial| { TwoWireGpio::new(it.pin(Line::Sclk), it.pin(Line::Sdata), it.sim.delay()) }
);

#[test]
fn of_the_dot_matrix() {
    for seed in 0..SEEDS / 2 {
        let mut trial = Trial::new(seed, Protocol::I2c, Model::Lv5230bg);
        let bus = I2cBus::new(trial.wires.i2c(400_000));
        let mut display = lv5230bg::Lv5230bg::new(bus, lv5230bg::FrameLayout::PRESUMED);
        for _ in 0..20 {
            let (x, y) = (trial.random.u8(..17), trial.random.u8(..7));
            display.set_dot(x.into(), y.into(), lv5230bg::Dot::FULL);
        }
        display.flush().unwrap();
        trial.check(seed);
    }
}
