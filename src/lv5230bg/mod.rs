//! LV5230BG: a 7×17 or 5×15 dot matrix with two pages, scrolling and fades, on I²C.
//!
//! ```
//! use lv52xx::bus::I2cBus;
//! use lv52xx::lv5230bg::{Direction, Dot, FrameLayout, Interval, Lv5230bg, Scroll};
//!
//! # use lv52xx_sim::{Model, Part, Protocol, Sim};
//! # let sim = Sim::new();
//! # let wires = sim.wires(Protocol::I2c);
//! # let chip = wires.attach(Part::new(Model::Lv5230bg, 0))?;
//! # let matrix = chip.matrix().unwrap();
//! # let i2c = wires.i2c(400_000);
//! # let mut reset_pin = chip.reset_pin(embedded_hal::digital::PinState::Low);
//! # let mut delay = sim.delay();
//! let mut display = Lv5230bg::new(I2cBus::new(i2c), FrameLayout::PRESUMED);
//! display.reset(&mut reset_pin, &mut delay)?; // until now, a pull-down holds RESET low
//! for i in 0..7 {
//!     display.set_dot(i, i, Dot::FULL);
//! }
//! display.start_scroll(Scroll::by(10, Direction::Right, Interval::from_millis(100)?))?;
//! display.flush()?;
//! # assert!((0..7).all(|i| matrix.levels()[i][i] == 7));
//! # sim.advance(std::time::Duration::from_secs(2));
//! # assert!((0..7).all(|i| matrix.levels()[i][i] == 0 && matrix.levels()[i][i + 10] == 7));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Lv5230bg`] lists all that the driver does. With the `graphics` feature it is an
//! embedded-graphics `DrawTarget`.
//!
//! [The manual](crate::manual::lv5230bg) covers drawing, animations and the frame layout. A full
//! matrix can overheat the chip: check with [`Lv5230bg::estimate`].

// Each folder imports only from those below it here.
//
// | Folder | Holds |
// |---|---|
// | `driver/` | what users call |
// | `engine/` | the copy of the chip, and the order of a flush |
// | `frame/` | dots, and where the chip keeps them |
// | `registers/` | the control registers, and the values of their fields |

mod driver;
mod engine;
mod frame;
mod model;
pub mod registers;

#[cfg(feature = "async")]
pub use driver::wait_for_interrupt_async;
pub use driver::{
    BringUp, BringUpStep, Canvas, Fade, Lv5230bg, PaletteFade, Scroll, WaitError,
    wait_for_interrupt,
};
pub use engine::Animation;
pub use frame::{Dot, DotBits, FrameLayout, LayoutError, Lines, Nibble};
pub use model::{ADDRESS, Model};
pub use registers::fields::{Direction, Duty, FadeDirection, FlashMode, MatrixSize, Page};
pub use registers::level::Level;
pub use registers::time::{FadeRate, Interval};
