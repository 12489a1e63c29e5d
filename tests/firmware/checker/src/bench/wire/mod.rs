//! The time that flushes take on the simulator, over the least that is possible.
//!
//! A chain of eight chips gets about 100 seeded random updates, once for each type of RGB chip that
//! has the bus. Each flush must choose frames as good as the optimum's, so what is left above 1.000
//! is the time that the bus adds. The updates turn no switch, which may take an extra frame.

mod optimum;
mod rig;

use std::num::NonZeroU8;

use anyhow::Result;
use embedded_hal_bus::spi::ExclusiveDevice;
use lv52xx::Chain;
use lv52xx::bus::protocol::Speaks;
use lv52xx::bus::{
    BlockingBus, Capped, I2cBus, Sden, ThreeWireGpio, ThreeWireSpi, TwoWireGpio, TwoWireSpi,
};
use lv52xx::rgb::{Driver, Model};
use lv52xx::{lv5235v, lv5237ja, lv5239ta, lv52511mn};
use lv52xx_sim::{self as sim, Line, MODE_0, PinState, Protocol, Sim, Wires};

use self::optimum::{Clock, I2C_HZ, SERIAL_HZ};
use self::rig::{CAPS, Rig, Times, Updates};
use super::table::{Figure, Row, Table};

/// One form of bus.
struct Run<B> {
    protocol: Protocol,
    clock: Clock,
    connect: fn(&Sim, &Wires) -> B,
}

pub fn table() -> Result<Table> {
    let i2c = Run {
        protocol: Protocol::I2c,
        clock: Clock::Peripheral,
        connect: |_, wires| I2cBus::new(wires.i2c(I2C_HZ)),
    };
    let three_wire_spi = Run {
        protocol: Protocol::ThreeWire,
        clock: Clock::Peripheral,
        connect: |sim, wires| {
            let sden = Sden::new(pin(wires, Line::Sden), sim.delay());
            let device = ExclusiveDevice::new(wires.spi(SERIAL_HZ, MODE_0), sden, sim.delay());
            ThreeWireSpi::new(device.expect("no fault was planned"))
        },
    };
    let three_wire_gpio = Run {
        protocol: Protocol::ThreeWire,
        clock: Clock::BitBanged,
        connect: |sim, wires| {
            let [sclk, sdata, sden] =
                [Line::Sclk, Line::Sdata, Line::Sden].map(|line| pin(wires, line));
            ThreeWireGpio::new(sclk, sdata, sden, sim.delay())
        },
    };
    let two_wire_spi = Run {
        protocol: Protocol::TwoWire,
        clock: Clock::Peripheral,
        connect: |_, wires| TwoWireSpi::new(wires.spi(SERIAL_HZ, MODE_0)),
    };
    let two_wire_gpio = Run {
        protocol: Protocol::TwoWire,
        clock: Clock::BitBanged,
        connect: |sim, wires| {
            TwoWireGpio::new(pin(wires, Line::Sclk), pin(wires, Line::Sdata), sim.delay())
        },
    };

    macro_rules! bus {
        ($name:literal, $run:ident; $($module:ident $model:ident),+) => {{
            let mut cells = Vec::new();
            for updates in [Updates::Sparse, Updates::Full, Updates::Capped] {
                cells.push(ratio(&[$($run.times::<$module::Model, 8>(sim::Model::$model, updates)?),+]));
            }
            Row::new($name, cells)
        }};
    }
    let sparse_only = |name, times| Row::new(name, [Some(ratio(&[times])), None, None]);
    let lone = two_wire_spi.times::<lv52511mn::Model, 1>(sim::Model::Lv52511mn, Updates::Sparse)?;
    let rows = vec![
        bus!("I²C", i2c; lv5235v Lv5235v, lv52511mn Lv52511mn),
        sparse_only("I²C, LV5230BG dots", Rig::play_dots()?),
        bus!("3-wire SPI", three_wire_spi;
            lv5235v Lv5235v, lv5237ja Lv5237ja, lv5239ta Lv5239ta, lv52511mn Lv52511mn),
        bus!("3-wire GPIO", three_wire_gpio;
            lv5235v Lv5235v, lv5237ja Lv5237ja, lv5239ta Lv5239ta, lv52511mn Lv52511mn),
        bus!("2-wire GPIO", two_wire_gpio;
            lv5237ja Lv5237ja, lv5239ta Lv5239ta, lv52511mn Lv52511mn),
        bus!("2-wire SPI", two_wire_spi;
            lv5237ja Lv5237ja, lv5239ta Lv5239ta, lv52511mn Lv52511mn),
        sparse_only("2-wire SPI, a lone LV52511MN", lone),
    ];
    let headings = vec![
        "Wire time over the least possible",
        "Sparse",
        "Full",
        "Capped",
    ];
    Ok(Table { headings, rows })
}

fn pin(wires: &Wires, line: Line) -> sim::Pin {
    wires.pin(line, PinState::Low)
}

fn ratio(times: &[Times]) -> Figure {
    let [taken, least] = [0, 1].map(|which| times.iter().map(|pair| pair[which]).sum::<u64>());
    Figure::wire_ratio(taken as f64 / least as f64)
}

impl<B: BlockingBus<Error: Send + Sync + 'static>> Run<B> {
    fn times<M: Model + Speaks<B::Protocol>, const N: usize>(
        &self,
        model: sim::Model,
        updates: Updates,
    ) -> Result<Times> {
        let rig = Rig::new(self.protocol, self.clock, model, N)?;
        let bus = || (self.connect)(&rig.sim, &rig.wires);
        if updates != Updates::Capped {
            return rig.play(
                Chain::<_, [Driver<M>; N]>::consecutive(bus()),
                updates,
                u8::MAX,
            );
        }
        CAPS.into_iter()
            .filter_map(NonZeroU8::new)
            .try_fold([0, 0], |sum, cap| {
                let chain = Chain::<_, [Driver<M>; N]>::consecutive(Capped::new(bus(), cap));
                let [taken, least] = rig.play(chain, updates, cap.get())?;
                Ok([sum[0] + taken, sum[1] + least])
            })
    }
}
