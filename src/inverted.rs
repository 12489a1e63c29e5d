//! A pin with its levels swapped.

use embedded_hal::digital::{ErrorType, InputPin, OutputPin};

/// Swaps a pin's levels, for a RESET line that resets while it is high, or an INTO line that is
/// low while an interrupt is pending.
///
/// The LV52511MN's datasheet calls RESET active high but ties it high to run, so the drivers
/// take low as reset. Wrap the pin in this if your chip, or an inverting level shifter, differs.
/// It is not for SDEN, whose timing needs [`Sden`](crate::bus::Sden).
///
/// ```
/// use embedded_hal::{delay::DelayNs, digital::OutputPin};
/// use lv52xx::Inverted;
/// use lv52xx::lv52511mn::{Address, Lv52511mn};
///
/// # fn run(pin: impl OutputPin<Error: 'static>, mut delay: impl DelayNs) -> Result<(), Box<dyn std::error::Error>> {
/// # let mut leds = Lv52511mn::detached(Address::new(0)?);
/// let mut reset = Inverted(pin);
/// leds.reset(&mut reset, &mut delay)?; // the pin goes high, then rests low
/// # Ok(()) }
/// ```
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Inverted<P>(pub P);

impl<P: ErrorType> ErrorType for Inverted<P> {
    type Error = P::Error;
}

impl<P: OutputPin> OutputPin for Inverted<P> {
    fn set_low(&mut self) -> Result<(), P::Error> {
        self.0.set_high()
    }

    fn set_high(&mut self) -> Result<(), P::Error> {
        self.0.set_low()
    }
}

impl<P: InputPin> InputPin for Inverted<P> {
    fn is_high(&mut self) -> Result<bool, P::Error> {
        self.0.is_low()
    }

    fn is_low(&mut self) -> Result<bool, P::Error> {
        self.0.is_high()
    }
}

#[cfg(feature = "async")]
impl<P: embedded_hal_async::digital::Wait> embedded_hal_async::digital::Wait for Inverted<P> {
    async fn wait_for_high(&mut self) -> Result<(), P::Error> {
        self.0.wait_for_low().await
    }

    async fn wait_for_low(&mut self) -> Result<(), P::Error> {
        self.0.wait_for_high().await
    }

    async fn wait_for_rising_edge(&mut self) -> Result<(), P::Error> {
        self.0.wait_for_falling_edge().await
    }

    async fn wait_for_falling_edge(&mut self) -> Result<(), P::Error> {
        self.0.wait_for_rising_edge().await
    }

    async fn wait_for_any_edge(&mut self) -> Result<(), P::Error> {
        self.0.wait_for_any_edge().await
    }
}
