//! Tests a piece of firmware, a level gauge, against a simulated chip.
//!
//! ```sh
//! cargo run --example test_firmware
//! ```
//!
//! In your own project, `main` would be a `#[test]` and `lv52xx-sim` a dev-dependency.

use embedded_hal::i2c::I2c;
use lv52xx::bus::I2cBus;
use lv52xx::lv52511mn::{Address, Led, Lv52511mn};
use lv52xx_sim::{Model, Part, Protocol, Sim, Style};

/// The firmware. It is generic over the HAL, so the same code runs on a board and in a test.
struct Gauge<I2C> {
    leds: Lv52511mn<I2cBus<I2C>>,
}

impl<I2C: I2c> Gauge<I2C> {
    fn new(i2c: I2C) -> Self {
        Self {
            leds: Lv52511mn::new(I2cBus::new(i2c), Address::new_const::<2>()),
        }
    }

    fn show(&mut self, percent: usize) -> Result<(), lv52xx::Error<I2C::Error>> {
        let color = if percent < 25 {
            [255, 0, 0]
        } else {
            [0, 255, 0]
        };
        let lit = (percent * Led::ALL.len()).div_ceil(100);
        self.leds.all_off();
        self.leds.set_colors(std::iter::repeat_n(color, lit));
        self.leds.flush()
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let sim = Sim::new();
    let wires = sim.wires(Protocol::I2c);
    let chip = wires.attach(Part::new(Model::Lv52511mn, 2))?;
    let mut gauge = Gauge::new(wires.i2c(400_000));

    // Assert on the light, not on the bytes.
    gauge.show(50)?;
    assert_eq!(
        chip.draw(Style::Plain),
        "00ff00 00ff00 00ff00 00ff00 000000 000000 000000 000000"
    );

    // The same reading again must leave the bus to others.
    sim.clear_logs();
    gauge.show(50)?;
    assert!(wires.frames().is_empty());

    // A loose connector gives an error, and the gauge is right again once it is back.
    chip.power_off();
    assert!(gauge.show(10).is_err());
    chip.power_cycle();
    gauge.show(10)?;
    assert_eq!(chip.duties()[..6], [255, 0, 0, 0, 0, 0]);

    assert_eq!(sim.problems(), []);
    println!("The gauge passed on the simulator.");
    Ok(())
}
