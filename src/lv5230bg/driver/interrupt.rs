//! Waiting on the INTO pin, which is assumed to be high while an interrupt is pending.
//!
//! These take no driver, so that one task can wait while another draws.

use core::fmt::{self, Debug, Display, Formatter};
use core::time::Duration;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::InputPin;

/// A tenth of the chip's shortest step.
const POLL_NS: u32 = 200_000;

/// Waits until the INTO pin says that a scroll or a fade has ended, looking every 200 µs.
///
/// Flush the start first, and [clear the interrupt](crate::lv5230bg::Lv5230bg::clear_interrupt)
/// afterwards. The pin does not tell the three interrupts apart, and stays high until each is
/// cleared or its animation is started again. A `timeout` of zero looks once.
///
/// ```
/// use core::time::Duration;
/// use lv52xx::lv5230bg::{Animation, Fade, FadeDirection, FadeRate, wait_for_interrupt};
///
/// # use lv52xx_sim::{Model, Part, Protocol, Sim};
/// # let sim = Sim::new();
/// # let wires = sim.wires(Protocol::I2c);
/// # let matrix = wires.attach(Part::new(Model::Lv5230bg, 0))?.matrix().unwrap();
/// # let i2c = wires.i2c(400_000);
/// # use lv52xx::lv5230bg::{Dot, FrameLayout, Lv5230bg};
/// # let mut display = Lv5230bg::new(lv52xx::bus::I2cBus::new(i2c), FrameLayout::PRESUMED);
/// # let (mut into, mut delay) = (matrix.interrupt_pin(), sim.delay());
/// # display.set_dot(0, 0, Dot::FULL);
/// display.start_fade(Fade::new(FadeDirection::Out, FadeRate::from_millis(8)?));
/// display.flush()?;
/// # assert_eq!(matrix.levels()[0][0], 7);
/// wait_for_interrupt(&mut into, &mut delay, Duration::from_secs(1))?;
/// # assert_eq!(matrix.levels()[0][0], 0);
/// display.clear_interrupt(Animation::Fade);
/// display.flush()?;
/// # assert!(!matrix.is_pending(lv52xx_sim::Animation::Fade));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the pin fails, or is still low once the delays add up to `timeout`.
#[doc(alias = "INTO")]
pub fn wait_for_interrupt<P: InputPin>(
    pin: &mut P,
    delay: &mut impl DelayNs,
    timeout: Duration,
) -> Result<(), WaitError<P::Error>> {
    let (mut seconds, mut nanos) = (timeout.as_secs(), timeout.subsec_nanos());
    while !pin.is_high().map_err(WaitError::Pin)? {
        if nanos == 0 {
            seconds = seconds.checked_sub(1).ok_or(WaitError::TimedOut)?;
            nanos = 1_000_000_000;
        }
        let pause = nanos.min(POLL_NS);
        delay.delay_ns(pause);
        nanos -= pause;
    }
    Ok(())
}

/// Like [`wait_for_interrupt`], with no polling. It is safe to drop, so race it against a timer
/// for a timeout.
///
/// # Errors
///
/// If the pin fails.
#[cfg(feature = "async")]
pub async fn wait_for_interrupt_async<P: embedded_hal_async::digital::Wait>(
    pin: &mut P,
) -> Result<(), WaitError<P::Error>> {
    pin.wait_for_high().await.map_err(WaitError::Pin)
}

/// A wait on the INTO pin failed. `E` is the HAL's own error.
///
/// `?` cannot convert this into an [`Error`](crate::Error), so return an enum of both.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum WaitError<E> {
    /// No interrupt came in time. Check that the start was flushed, that the chip is not in
    /// standby, and that the animation is one that ends.
    TimedOut,
    /// The pin failed.
    Pin(E),
}

impl<E: Debug> Display for WaitError<E> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::TimedOut => f.write_str(
                "INTO did not rise in time: check that an animation that ends was started and flushed",
            ),
            Self::Pin(cause) => write!(f, "INTO pin error: {cause:?}"),
        }
    }
}

impl<E: Debug> core::error::Error for WaitError<E> {}
