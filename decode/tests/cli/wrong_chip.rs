//! One chip's driver, judged as another chip's.

use embedded_hal_bus::spi::ExclusiveDevice;
use lv52xx::bus::{I2cBus, Sden, ThreeWireSpi, TwoWireSpi};
use lv52xx::{Leds, lv5230bg, lv5235v, lv5237ja, lv5239ta, lv52511mn};
use lv52xx_sim::PinState::Low;
use lv52xx_sim::Protocol::{I2c as I2C, ThreeWire, TwoWire};
use lv52xx_sim::{Line, MODE_0, Model, Part, Sim, Wires};

use crate::rig::{decode, i2c};

/// A driver's first flush of orange.
macro_rules! first_flush {
    ($module:ident, $chip:ident, $protocol:expr, $bus:expr) => {{
        let sim = Sim::new();
        let wires = sim.wires($protocol);
        wires.attach(Part::new(Model::$chip, 1)).unwrap();
        let mut leds = $module::$chip::new($bus(&sim, &wires), $module::Address::new(1).unwrap());
        for color in $module::Color::ALL {
            leds.set_current_code(color, $module::CurrentCode::MAX);
        }
        leds.fill([255, 96, 16]);
        leds.flush().unwrap();
        wires
    }};
}

#[test]
fn the_chip_that_the_writes_suit_is_named() {
    let on_i2c = |_: &Sim, wires: &Wires| I2cBus::new(wires.i2c(400_000));
    let on_two = |_: &Sim, wires: &Wires| TwoWireSpi::new(wires.spi(1_000_000, MODE_0));
    let on_three = |sim: &Sim, wires: &Wires| {
        let sden = Sden::new(wires.pin(Line::Sden, Low), sim.delay());
        ThreeWireSpi::new(
            ExclusiveDevice::new(wires.spi(1_000_000, MODE_0), sden, sim.delay()).unwrap(),
        )
    };
    let matrix = i2c(400_000, &[(Model::Lv5230bg, 0)], &[]);
    let bus = I2cBus::new(matrix.i2c(400_000));
    let mut display = lv5230bg::Lv5230bg::new(bus, lv5230bg::FrameLayout::PRESUMED);
    display.set_dot(1, 1, lv5230bg::Dot::FULL);
    display.flush().unwrap();
    let missed = "No named chip took a write, but 77h answered";
    decode(&matrix, "--chip lv5235v").assert_problems(&[missed]);

    for (wires, right, wrong) in [
        (matrix, "LV5230BG", &["lv52511mn"][..]),
        (
            first_flush!(lv5235v, Lv5235v, I2C, on_i2c),
            "LV5235V",
            &["lv52511mn"],
        ),
        (
            first_flush!(lv52511mn, Lv52511mn, I2C, on_i2c),
            "LV52511MN",
            &["lv5235v"],
        ),
        (
            first_flush!(lv5235v, Lv5235v, ThreeWire, on_three),
            "LV5235V",
            &["lv5237ja", "lv5239ta", "lv52511mn"],
        ),
        (
            first_flush!(lv52511mn, Lv52511mn, ThreeWire, on_three),
            "LV52511MN",
            &["lv5235v", "lv5237ja", "lv5239ta"],
        ),
        (
            first_flush!(lv5237ja, Lv5237ja, TwoWire, on_two),
            "LV5237JA",
            &["lv5239ta", "lv52511mn"],
        ),
        (
            first_flush!(lv5239ta, Lv5239ta, TwoWire, on_two),
            "LV5239TA",
            &["lv5237ja"],
        ),
        (
            first_flush!(lv52511mn, Lv52511mn, TwoWire, on_two),
            "LV52511MN",
            &["lv5239ta"],
        ),
    ] {
        decode(&wires, &format!("--chip {right}")).assert_problems(&[]);
        for wrong in wrong {
            let run = decode(&wires, &format!("--chip {wrong}"));
            run.assert_problems(&["The writes to"]);
            let (_, problem) = run.out.split_once("look meant for another chip").unwrap();
            assert!(problem.contains(right), "{}", run.out);
        }
    }
}
