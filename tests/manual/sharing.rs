//! The programs of docs/sharing.md.

mod interrupt {
    use lv52xx::{bus::I2cBus, lv52511mn::Address};

    use crate::{Protocol, Sim, chips};
    program!(SHARING, "pages/interrupt.rs");

    #[test]
    fn the_main_loop_sends_the_colour_once() {
        let (wires, chips) = chips(&Sim::new(), Protocol::I2c, 1);
        let mut leds = Lv52511mn::new(I2cBus::new(wires.i2c(400_000)), Address::new_const::<0>());
        on_button_interrupt();
        update(&mut leds).unwrap();
        update(&mut leds).unwrap();
        assert_eq!(chips[0].duties()[..3], [0, 255, 0]);
        assert_eq!(wires.frames().len(), 1);
    }
}

mod follow_sensor {
    use lv52xx_sim::{Fault, Model, Part, PinState, Protocol, Sim};

    program!(SHARING, "pages/follow_sensor.rs");

    #[test]
    fn shows_the_reading_on_a_chip_whose_reset_is_pulled_down() {
        let sim = Sim::new();
        let wires = sim.wires(Protocol::I2c);
        let chip = wires.attach(Part::new(Model::Lv5235v, 0)).unwrap();
        let mut reset = chip.reset_pin(PinState::Low);
        wires.foreign_i2c(0x29, &[77]).unwrap();
        // One of two calls in a row reads the sensor, and that failure ends the loop.
        sim.fail_call(20, Fault::BEFORE);
        sim.fail_call(21, Fault::BEFORE);

        let i2c = RefCell::new(wires.i2c(400_000));
        follow_sensor(&i2c, &mut reset, &mut sim.delay()).unwrap();
        assert_eq!(chip.duties()[..3], [77, 0, 0]);
        assert_eq!(sim.problems(), []);
    }
}
