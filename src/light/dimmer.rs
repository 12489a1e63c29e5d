//! Brightness, white balance and gamma, around any [`Leds`].

use super::dimming::Settings;
use super::gamma::Gamma;
use super::leds::{Leds, Sealed};
use super::limit::Limit;
use super::memory::Memory;
use super::scale::Scale;
use super::stage::Dimming;
use crate::ErrorOf;
use crate::bus::BlockingBus;
use crate::rgb::Color;
use crate::rgb::engine::Staging;

/// Brightness, white balance and gamma for a driver or a chain.
///
/// Dimming by duty alone leaves few levels, and shifts hues. So at each flush the dimmer gives each
/// colour of each chip the lowest current step that carries its brightest output, and puts the
/// rest into the duties. That suits LEDs that fade together, as in a lamp. For any others, and for
/// hardware fades, see [`set_steady`](Self::set_steady).
///
/// ```
/// use lv52xx::{Chain, Dimmer, Gamma, Leds, Microamps, Ohms};
/// use lv52xx::{bus::TwoWireSpi, lv52511mn::Lv52511mn};
///
/// # fn run<S: embedded_hal::spi::SpiBus<Error: 'static>>(spi: S) -> Result<(), Box<dyn std::error::Error>> {
/// let mut chain = Chain::<_, [Lv52511mn; 4]>::consecutive(TwoWireSpi::new(spi));
/// chain.set_currents([Microamps(20_000); 3], Ohms(27_000))?;
///
/// let mut wall = Dimmer::new(&mut chain);
/// wall.set_brightness(16);
/// wall.set_white_balance([255, 176, 240]);
/// wall.set_gamma(Gamma::CIE);
/// wall.fill([255, 96, 20]);
/// wall.flush()?;
/// # Ok(()) }
/// # let sim = lv52xx_sim::Sim::new();
/// # let wires = sim.wires(lv52xx_sim::Protocol::TwoWire);
/// # let chip = wires.attach(lv52xx_sim::Part::new(lv52xx_sim::Model::Lv52511mn, 0).resistor_ohms(27_000))?;
/// # run(wires.spi(5_000_000, lv52xx_sim::MODE_0))?;
/// # let light = |output: usize| chip.outputs()[output].average_ua.round();
/// # // 19,333 µA, times the value's light, the balance and the brightness.
/// # for (output, ideal) in [1208., 82., 10.].into_iter().enumerate() { assert!((light(output) - ideal).abs() <= 4.) }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// - **The current that you set is the ceiling.** A new driver has the lowest, which leaves the
///   dimmer no step to use.
/// - What was set is not touched, so getters return it. A flush skips the chips that no setter has
///   touched.
/// - If the board's current registers do nothing, say so with
///   [`set_duty_only`](Self::set_duty_only), or the light will be too bright.
/// - Unless the dimmer is steady, an LV5235V colour goes back to its ceiling while one of its outputs
///   is in fade mode. Few duties are then left: at brightness 16 a fade has only 16 levels and may
///   end early, and that colour's dim outputs change or go dark.
///
/// A [power limit](crate::power::Limited) around a dimmer, or inside one, limits the dimmed light
/// by the same means. Prefer it around: inside, its own `estimate` cannot see the dimmer.
///
/// # Resolution
///
/// Light comes in counts of one duty at the colour's present step, and less than half a count is
/// dark. A count at the lowest of 32 steps is 1/8,160 of the most light, which makes about 13 bits.
/// That holds only with the ceiling at the top step, and only while all outputs of that colour on
/// the chip are dim. Beside a bright one there are 8 bits, and [`Gamma::CIE`] is dark up to value 4.
/// The LV5239TA's steps span only 5 to 1, which makes about 10 bits.
///
/// When the step rises, so does the count: a dim output can then fall by up to one count, although
/// the brightness rose. An LED's colour also shifts a little with its current.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Dimmer<L> {
    leds: L,
    /// In 65,535ths.
    brightness: u16,
    white_balance: [u8; 3],
    settings: Settings,
    memory: Memory,
}

impl<L: Leds> Dimmer<L> {
    /// A dimmer that changes nothing yet. Lend it a large chain as `&mut chain`, since moving one
    /// can hold it twice on the stack.
    ///
    /// A dimmer on LEDs that have one already is an error when the program is built.
    pub const fn new(leds: L) -> Self {
        const { assert!(!L::__Dimming::IS_DIMMER, "these LEDs have a dimmer") };
        Self {
            leds,
            brightness: u16::MAX,
            white_balance: [u8::MAX; 3],
            settings: Settings::NEUTRAL,
            memory: Memory::NONE,
        }
    }

    /// Shows `brightness` 255ths of the light, from the next flush on. It applies after the gamma.
    pub const fn set_brightness(&mut self, brightness: u8) {
        self.set_fine_brightness(257 * brightness as u16);
    }

    /// The brightness that was set, to the nearest 255th, or 255.
    pub const fn brightness(&self) -> u8 {
        ((self.brightness as u32 + 128) / 257) as u8
    }

    /// Shows `brightness` 65,535ths of the light: `set_brightness(n)` is the same as 257 n.
    ///
    /// Brightness is linear, and the eye is not. A fade looks even if it follows a cube:
    ///
    /// ```
    /// use lv52xx::{Dimmer, ErrorOf, Leds, bus::BlockingBus};
    ///
    /// fn fade_to_dark<L: Leds<Bus: BlockingBus>>(lamp: &mut Dimmer<L>) -> Result<(), ErrorOf<L>> {
    ///     for step in (0..=255_u32).rev() {
    ///         lamp.set_fine_brightness((step.pow(3) / 254) as u16);
    ///         lamp.flush()?; // and wait for the next frame
    ///     }
    ///     Ok(())
    /// }
    /// ```
    pub const fn set_fine_brightness(&mut self, brightness: u16) {
        self.set_gains(brightness, self.white_balance);
    }

    /// The brightness that was set, in 65,535ths.
    pub const fn fine_brightness(&self) -> u16 {
        self.brightness
    }

    /// Shows so many 255ths of red, green and blue light, whatever the colour order.
    ///
    /// The balance acts on a pin's bank, not on its LED. So white LEDs, or the white of RGBW ones,
    /// would differ with the pins that they are on: by 31 % at `[255, 176, 240]`. On such a board
    /// leave the balance at 255, and scale the colours before you set them:
    ///
    /// ```
    /// use lv52xx::{Leds, RangeError};
    ///
    /// /// RGBW LED number `led`, on four outputs in a row.
    /// fn set_rgbw(leds: &mut impl Leds, led: usize, rgbw: [u8; 4]) -> Result<(), RangeError> {
    ///     // These apply before the gamma. With `Gamma::CIE` full white is about `[255, 176, 240]`.
    ///     const BALANCE: [u16; 4] = [255, 220, 249, 255];
    ///     for (pin, (value, share)) in rgbw.into_iter().zip(BALANCE).enumerate() {
    ///         leds.set_output(4 * led + pin, (u16::from(value) * share / 255) as u8)?;
    ///     }
    ///     Ok(())
    /// }
    /// ```
    pub const fn set_white_balance(&mut self, rgb: [u8; 3]) {
        self.set_gains(self.brightness, rgb);
    }

    const fn set_gains(&mut self, brightness: u16, rgb @ [red, green, blue]: [u8; 3]) {
        let [old_red, old_green, old_blue] = self.white_balance;
        if brightness != self.brightness || red != old_red || green != old_green || blue != old_blue
        {
            self.memory.forget();
        }
        (self.brightness, self.white_balance) = (brightness, rgb);
        self.settings.gains = [
            Scale::of_fractions(self.brightness, red),
            Scale::of_fractions(self.brightness, green),
            Scale::of_fractions(self.brightness, blue),
        ];
    }

    /// The white balance that was set, or 255 for each colour.
    pub const fn white_balance(&self) -> [u8; 3] {
        self.white_balance
    }

    /// Sets the curve from values to light.
    pub const fn set_gamma(&mut self, gamma: Gamma) {
        self.memory.forget();
        self.settings.gamma = gamma;
    }

    /// The curve that was set, or [`Gamma::LINEAR`].
    pub const fn gamma(&self) -> Gamma {
        self.settings.gamma
    }

    /// Has the current steps follow only the brightness, the white balance and a power limit, and
    /// not the picture. Each LED then has 8 bits below the brightness, whatever its neighbours show.
    /// It is also the faster way.
    ///
    /// - Unless a limit is dimming, an LED that nobody touched keeps exactly its light, and a new
    ///   picture writes no current register.
    /// - A limit dims in steps, so that most small changes leave the other LEDs alone. That can leave
    ///   3 % of its budget unused.
    /// - An LV5235V's fades work at any brightness, and move no other output. At least half of the
    ///   duties are in use, until the brightness needs less than half of the lowest current step.
    ///   Allow each fade its full 256 steps. This and the next section rest on
    ///   [our guesses](crate::manual::assumptions#lv5235v) of how the chip fades.
    ///
    /// # Changing the brightness during a fade
    ///
    /// A change of the brightness, the balance or the limit's share shows no glitch on an output in
    /// fade mode, and keeps the budget. That has a price:
    ///
    /// - It can end all fade-outs of that chip at once, which takes a few more frames on the wire.
    /// - A fade-in goes on, unless you have lowered that output's duty in fade mode before. The driver
    ///   cannot tell whether that ramp is over, so when the current step next rises, the output goes
    ///   straight to its new light. It may also do so after a flush that failed to enable it.
    /// - When the current step falls, an output in fade mode dips, and ramps up to its new light.
    /// - An output that enters fade mode in the same flush starts its fade from the new brightness.
    pub const fn set_steady(&mut self, steady: bool) {
        self.memory.forget();
        self.settings.steady = steady;
    }

    /// Whether the current steps ignore the picture.
    pub const fn is_steady(&self) -> bool {
        self.settings.steady
    }

    /// Leaves the currents as they were set, and dims by duty alone.
    ///
    /// A board with open-drain outputs needs this, and so does an LV52511MN with a resistor for
    /// each colour. Under a power limit, each chip's `Board` says it for you.
    pub const fn set_duty_only(&mut self, duty_only: bool) {
        self.memory.forget();
        self.settings.duty_only = duty_only;
    }

    /// Whether the dimmer was told to leave the currents alone.
    pub const fn is_duty_only(&self) -> bool {
        self.settings.duty_only
    }

    /// Sends what was set, dimmed.
    ///
    /// # Errors
    ///
    /// If the bus fails. The next flush sends what is missing.
    pub fn flush(&mut self) -> Result<(), ErrorOf<L>>
    where
        L::Bus: BlockingBus,
    {
        Leds::flush(self)
    }

    /// Like [`flush`](Self::flush). It can be [dropped](crate::bus#dropped-futures).
    ///
    /// # Errors
    ///
    /// If the bus fails. The next flush sends what is missing.
    #[cfg(feature = "async")]
    pub async fn flush_async(&mut self) -> Result<(), ErrorOf<L>>
    where
        L::Bus: crate::bus::AsyncBus,
    {
        Leds::flush_async(self).await
    }

    /// The driver or chain, which holds what was set.
    pub const fn undimmed(&self) -> &L {
        &self.leds
    }

    /// The driver or chain, for the calls that [`Leds`] lacks. **Its own `flush` does not dim**:
    /// use this type's, which then works out every chip anew.
    pub const fn undimmed_mut(&mut self) -> &mut L {
        self.memory.forget();
        &mut self.leds
    }

    /// Gives back the driver or chain. Its next flush shows what was set in full.
    pub fn release(self) -> L {
        self.leds
    }
}

impl<L> Sealed for Dimmer<L> {}

impl<L: Leds> Leds for Dimmer<L> {
    type Bus = L::Bus;
    type Output = L::Output;
    type Chips = L::Chips;
    type __Dimming = Settings;
    type __Limit = L::__Limit;

    fn __bus(&self) -> &L::Bus {
        self.leds.__bus()
    }

    fn __parts(&self) -> (&L::Chips, &Settings, &L::__Limit) {
        let (chips, _, limit) = self.leds.__parts();
        (chips, &self.settings, limit)
    }

    fn __parts_mut(&mut self) -> (&mut L::Bus, &mut L::Chips, &Settings, &L::__Limit) {
        let (bus, chips, _, limit) = self.leds.__parts_mut();
        (bus, chips, &self.settings, limit)
    }

    fn __staging(&mut self) -> (&mut L::Bus, &mut L::Chips, impl Staging<L::Chips>) {
        self.leds.__forget();
        let (bus, chips, _, limit) = self.leds.__parts_mut();
        (bus, chips, limit.staging(&self.settings, &mut self.memory))
    }

    fn __forget(&mut self) {
        self.memory.forget();
        self.leds.__forget();
    }

    fn __place(output: L::Output) -> (usize, Color) {
        L::__place(output)
    }
}
