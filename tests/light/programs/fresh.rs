//! What a flush is to show: the light that new drivers in new wrappers give with the same settings.

use std::collections::HashMap;
use std::convert::Infallible;

use embedded_hal::spi::{ErrorType, Operation, SpiDevice};
use lv52xx::bus::ThreeWireSpi;
use lv52xx::{AnyChip, Chain, Leds};
use lv52xx_sim::Chip;

use super::stage::Stage;
use crate::rig::AnyDriver;

/// Register files by address byte. This is many times quicker than simulated wires.
#[derive(Default)]
pub struct Registers(HashMap<u8, Vec<u8>>);

impl ErrorType for Registers {
    type Error = Infallible;
}

impl SpiDevice for Registers {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), Infallible> {
        let [Operation::Write([address, register, data @ ..])] = operations else {
            panic!("{operations:?} is not one frame");
        };
        let registers = self.0.entry(*address).or_insert_with(|| vec![0; 256]);
        registers[usize::from(*register)..][..data.len()].copy_from_slice(data);
        Ok(())
    }
}

/// New drivers with the settings of old ones.
pub struct Fresh {
    bus: ThreeWireSpi<Registers>,
    chips: Vec<AnyChip>,
}

impl Fresh {
    pub fn new(drivers: &[&dyn AnyDriver]) -> Self {
        Self {
            bus: ThreeWireSpi::new(Registers::default()),
            chips: Vec::from_iter(drivers.iter().map(|driver| driver.rebuilt())),
        }
    }

    pub fn chain(&mut self) -> Chain<&mut ThreeWireSpi<Registers>, &mut [AnyChip]> {
        Chain::new(&mut self.bus, &mut self.chips[..]).unwrap()
    }

    /// Puts what was flushed on the twins: simulated chips like the real ones, with no driver.
    pub fn show(self, twins: &[&Chip]) {
        let files = self.bus.release().0;
        for twin in twins {
            let registers = &files[&(twin.id().address << 1)];
            twin.preload(|register| registers[usize::from(register)]);
        }
    }
}

pub fn show_afresh(drivers: &[&dyn AnyDriver], stage: Stage, twins: &[&Chip]) {
    let mut fresh = Fresh::new(drivers);
    let mut chain = fresh.chain();
    match (stage.dimming, stage.limit) {
        (None, None) => Leds::flush(&mut chain),
        (Some(dimming), None) => dimming.around(chain).flush(),
        (None, Some(limit)) => limit.around(chain).flush(),
        (Some(dimming), Some(limit)) => limit.around(dimming.around(chain)).flush(),
    }
    .unwrap();
    fresh.show(twins);
    if stage.dimming.is_none() && stage.limit.is_none() {
        for (twin, driver) in twins.iter().zip(drivers) {
            assert!(twin.registers().starts_with(&driver.registers()));
        }
    }
}
