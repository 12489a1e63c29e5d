//! I²C: one write for each burst, which the chip acknowledges.

mod absent_if;
mod outcome;
mod plain;

pub use absent_if::AbsentIf;
pub use plain::I2cBus;
