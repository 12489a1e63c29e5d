//! A user's first program. `.ci/package` builds it outside the checkout.

use lv52xx::bus::TwoWireSpi;
use lv52xx::lv5239ta::{Address, Led, Lv5239ta};
use lv52xx_sim::{MODE_0, Model, Part, Protocol, Sim};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let sim = Sim::new();
    let wires = sim.wires(Protocol::TwoWire);
    let chip = wires.attach(Part::new(Model::Lv5239ta, 3))?;

    let bus = TwoWireSpi::new(wires.spi(5_000_000, MODE_0));
    let mut leds = Lv5239ta::new(bus, Address::new(3)?);
    leds.set_color(Led::L2, [255, 96, 0]);
    leds.flush()?;

    assert_eq!(chip.duties()[..6], [0, 0, 0, 255, 96, 0]);
    assert_eq!(sim.problems(), []);
    println!("The simulated chip lit up.");
    Ok(())
}
