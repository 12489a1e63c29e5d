//! The program of docs/transports.md.

use lv52xx::bus::TwoWireSpi;
use lv52xx::lv5239ta::{Address, Led, Lv5239ta};
use lv52xx_sim::{MODE_0, Model, Part, Protocol, Sim, Spi};

program!(TRANSPORTS, "pages/usart.rs");

/// The simulator's SPI sends bit 7 first, so a reversed byte leaves it as it would leave a USART.
impl Usart for Spi {
    fn send(&mut self, byte: u8) {
        self.write(&[byte.reverse_bits()]).unwrap();
    }

    fn wait_until_idle(&mut self) {
        self.flush().unwrap();
    }
}

#[test]
fn a_usart_lights_a_chip_on_2_wire() {
    let sim = Sim::new();
    let wires = sim.wires(Protocol::TwoWire);
    let chip = wires.attach(Part::new(Model::Lv5239ta, 0)).unwrap();

    let usart = UsartSpi(wires.spi(1_000_000, MODE_0));
    let mut leds = Lv5239ta::new(TwoWireSpi::new(usart), Address::new_const::<0>());
    leds.set_color(Led::L1, [255, 96, 0]);
    leds.flush().unwrap();

    assert_eq!(chip.duties()[..3], [255, 96, 0]);
    assert_eq!(sim.problems(), []);
}
