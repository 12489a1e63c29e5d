//! One output as an embedded-hal PWM pin.

use core::cell::RefCell;
use core::fmt::{self, Debug, Display, Formatter};

use embedded_hal::pwm::{self, ErrorKind, ErrorType, SetDutyCycle};

use crate::bus::{BlockingBus, Bus};
use crate::rgb::Model;
use crate::rgb::engine::{Chip, FULL_ON, Indexed, chip_view, picture};
use crate::{Error, Leds, RangeError};

/// One output of a driver or a chain, for code that wants a [`SetDutyCycle`].
///
/// Duty cycles run from 0 to 256, which is a true 100 % through the chip's full-on mode. Each call
/// flushes, and so also sends whatever else was set. Any number of pins can share the `RefCell`,
/// which can hold a `&mut` of a driver that lives elsewhere, such as in a locked `static`.
///
/// On the LV5235V, setting a pin also enables its output and takes it out of fade mode.
///
/// ```
/// use core::cell::RefCell;
/// use embedded_hal::pwm::SetDutyCycle;
/// use lv52xx::lv52511mn::{Address, Led, Lv52511mn};
/// use lv52xx::{PwmPin, bus::I2cBus};
///
/// # fn run<I: embedded_hal::i2c::I2c<Error: 'static>>(i2c: I) -> Result<(), Box<dyn std::error::Error>> {
/// let leds = RefCell::new(Lv52511mn::new(I2cBus::new(i2c), Address::new(0)?));
/// let [mut red, mut green, mut blue] = Led::L1.channels().map(|pin| PwmPin::new(&leds, pin));
/// red.set_duty_cycle_fully_on()?;
/// green.set_duty_cycle_percent(40)?;
/// blue.set_duty_cycle_fully_off()?;
/// # Ok(()) }
/// # use lv52xx_sim as sim;
/// # let wires = sim::Sim::new().wires(sim::Protocol::I2c);
/// # let chip = wires.attach(sim::Part::new(sim::Model::Lv52511mn, 0).resistor_ohms(29_000))?;
/// # run(wires.i2c(400_000))?;
/// # let light = |output: usize| chip.outputs()[output].average_ua.round();
/// # assert_eq!([0, 1, 2].map(light), [750., 299., 0.]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct PwmPin<'a, L: Leds> {
    leds: &'a RefCell<L>,
    output: L::Output,
}

impl<'a, L: Leds> PwmPin<'a, L> {
    /// The pin for `output`: a driver's `Channel`, or a chain's `(led, Color)`.
    pub const fn new(leds: &'a RefCell<L>, output: L::Output) -> Self {
        Self { leds, output }
    }
}

#[cfg(feature = "defmt")]
impl<L: Leds<Output: defmt::Format>> defmt::Format for PwmPin<'_, L> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "PwmPin {{ output: {} }}", self.output);
    }
}

impl<L: Leds> ErrorType for PwmPin<'_, L> {
    type Error = PwmError<<L::Bus as Bus>::Error>;
}

impl<L: Leds<Bus: BlockingBus>> SetDutyCycle for PwmPin<'_, L> {
    fn max_duty_cycle(&self) -> u16 {
        FULL_ON
    }

    fn set_duty_cycle(&mut self, duty: u16) -> Result<(), Self::Error> {
        if duty > FULL_ON {
            let error = RangeError::new("the duty cycle", duty.into(), 0, FULL_ON.into());
            return Err(PwmError::OutOfRange(error));
        }
        let mut leds = self.leds.try_borrow_mut().map_err(|_| PwmError::Borrowed)?;
        let (led, pin) = L::__place(self.output);
        let chips = leds.__parts_mut().1;
        let (chip, led) = picture::find(chips, led).map_err(PwmError::OutOfRange)?;
        if let Some(chip) = chips.view_mut::<dyn Level>(chip) {
            chip.show_level(3 * led + pin as usize, duty);
        }
        leds.flush().map_err(PwmError::Flush)
    }
}

trait Level {
    /// Sets a duty or full-on, and ends whatever else overrides the output.
    fn show_level(&mut self, output: usize, level: u16);
}

chip_view!(Level);

impl<M: Model> Level for Chip<M> {
    fn show_level(&mut self, output: usize, level: u16) {
        let Some(&channel) = M::CHANNELS.get(output) else {
            return;
        };
        match u8::try_from(level) {
            Ok(duty) => {
                self.end_full_on(channel);
                self.set_duty(channel, duty);
            }
            Err(_) => self.start_full_on(channel),
        }
        M::force_visible(self.wanted_mut(), channel);
    }
}

/// Why a [`PwmPin`] could not be set. `E` is the HAL's own error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum PwmError<E> {
    /// The duty cycle is above 256, or the chain has no such LED. Nothing was changed.
    OutOfRange(RangeError),
    /// Other code holds a borrow of the `RefCell`: end it first. Nothing was changed.
    Borrowed,
    /// The duty cycle was set, but the flush failed. The next one sends it.
    Flush(Error<E>),
}

impl<E: Debug> Display for PwmError<E> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::OutOfRange(error) => Display::fmt(error, f),
            Self::Borrowed => f.write_str("the driver's RefCell is borrowed elsewhere"),
            Self::Flush(error) => Display::fmt(error, f),
        }
    }
}

impl<E: Debug> core::error::Error for PwmError<E> {}

impl<E: Debug> pwm::Error for PwmError<E> {
    fn kind(&self) -> ErrorKind {
        ErrorKind::Other
    }
}
