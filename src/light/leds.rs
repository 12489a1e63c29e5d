//! What a single RGB driver, a chain and their wrappers have in common.

use core::fmt::Debug;

use super::limit::{Limit, NoLimit};
use super::render::Rendered;
use super::stage::{Dimming, NoDimmer, Share};
#[cfg(feature = "async")]
use crate::bus::AsyncBus;
use crate::bus::{BlockingBus, Bus};
use crate::rgb::chain::Chain;
use crate::rgb::channel::AnyChannel;
use crate::rgb::engine::{
    self, AsWanted, Chip, ChipList, Indexed, Sender, Staging, each, for_each, picture,
};
use crate::rgb::{Color, Driver, Model};
use crate::{Error, Microamps, Ohms, RangeError, Refresh};

/// RGB LEDs with a bus: a driver or a [`Chain`], either in a [`Dimmer`](crate::Dimmer) or under a
/// [power limit](crate::power::Limited), or a `&mut` of these.
///
/// The private trait `Sealed` only keeps other crates from implementing this.
///
/// LEDs are counted from 0 over all the chips. So are outputs, in register order: output 0 is the
/// first chip's R1, and output 3 its R2. Setters do no I/O.
///
/// ```
/// use lv52xx::{Leds, RangeError};
///
/// fn draw(leds: &mut impl Leds) -> Result<(), RangeError> {
///     leds.fill([0, 0, 32]);
///     leds.set_led(5, [255, 96, 0])?;
///     leds.set_output(17, 200)
/// }
/// ```
pub trait Leds: Sealed {
    /// The bus that they are on.
    type Bus: Bus;
    /// What names one output to a [`PwmPin`](crate::PwmPin): a driver's `Channel`, or in a chain an
    /// LED's index and the [`Color`] of one of its pins.
    type Output: Copy + Debug;

    #[doc(hidden)]
    type Chips: ChipList;
    #[doc(hidden)]
    type __Dimming: Dimming;
    #[doc(hidden)]
    type __Limit: Limit;

    /// How many RGB LEDs there are. There are three times as many outputs.
    fn led_count(&self) -> usize {
        self.__parts().0.count_leds()
    }

    /// Sets LED number `led` from red, green and blue: an array, a tuple or an `RGB8`.
    ///
    /// The colour shows at once, even if an output was full on or disabled. An LV5235V output leaves
    /// fade mode; [`set_colors`](Self::set_colors) keeps that.
    ///
    /// # Errors
    ///
    /// If there is no such LED.
    fn set_led(&mut self, led: usize, rgb: impl Into<[u8; 3]>) -> Result<(), RangeError> {
        let chips = self.__parts_mut().1;
        picture::show_color(chips, picture::find(chips, led)?, rgb.into());
        Ok(())
    }

    /// The red, green and blue that were set for LED number `led`, if there is one.
    fn led(&self, led: usize) -> Option<[u8; 3]> {
        picture::color(self.__parts().0, led)
    }

    /// Sets output number `output` to `duty`, whatever the colour order.
    ///
    /// The duty shows at once, even if the output was full on or disabled. It leaves fade mode.
    ///
    /// # Errors
    ///
    /// If there is no such output.
    fn set_output(&mut self, output: usize, duty: u8) -> Result<(), RangeError> {
        let chips = self.__parts_mut().1;
        picture::show_duty(chips, picture::find_output(chips, output)?, duty);
        Ok(())
    }

    /// The duty that was set for output number `output`, if there is one.
    fn output(&self, output: usize) -> Option<u8> {
        picture::duty(self.__parts().0, output)
    }

    /// Sets every LED to one colour, as [`set_led`](Self::set_led) would.
    fn fill(&mut self, rgb: impl Into<[u8; 3]>) {
        picture::fill(self.__parts_mut().1, rgb.into());
    }

    /// Sets the duties of the LEDs in order, until they or the colours run out. An output that is
    /// full on or disabled stays so.
    fn set_colors(&mut self, colors: impl IntoIterator<Item = impl Into<[u8; 3]>>) {
        picture::set_colors(self.__parts_mut().1, colors.into_iter().map(Into::into));
    }

    /// Sets every duty to zero and ends full-on everywhere. Other settings stay, so an LV5235V
    /// output in fade mode fades out.
    fn all_off(&mut self) {
        picture::all_off(self.__parts_mut().1);
    }

    /// Sets the currents of the R, G and B pins of every chip, as
    /// [`set_current`](Driver::set_current) does for one. **Currents go by pin, whatever the colour
    /// order:** with `ColorOrder::Grb`, the first is that of the green LEDs. Where the chips' resistors
    /// differ, set each chip's currents through [`chips_mut`](crate::Chain::chips_mut).
    ///
    /// # Errors
    ///
    /// If any chip cannot give one of the currents with this resistor. No chip is then changed.
    fn set_currents(&mut self, currents: [Microamps; 3], resistor: Ohms) -> Result<(), RangeError> {
        engine::set_currents(self.__parts_mut().1, currents, resistor)
    }

    /// Sends what differs from the last flush, through any dimmer and power limit. Each chip gets
    /// the order that [`Driver::flush`] describes.
    ///
    /// # Errors
    ///
    /// If the bus fails; the next flush sends what is missing. Also if a chip cannot have its
    /// address on this bus, or a power limit has too few boards.
    fn flush(&mut self) -> Result<(), ErrorOf<Self>>
    where
        Self::Bus: BlockingBus,
    {
        let (bus, chips, staging) = self.__staging();
        engine::flush(bus, chips, staging)
    }

    /// Like [`flush`](Self::flush). It can be [dropped](crate::bus#dropped-futures).
    ///
    /// # Errors
    ///
    /// If the bus fails. The next flush sends what is missing.
    #[cfg(feature = "async")]
    fn flush_async(&mut self) -> impl Future<Output = Result<(), ErrorOf<Self>>>
    where
        Self::Bus: AsyncBus,
    {
        let (bus, chips, staging) = self.__staging();
        engine::flush_async(bus, chips, staging)
    }

    /// Whether a flush would send nothing.
    fn is_flushed(&self) -> bool {
        let (chips, dimming, limit) = self.__parts();
        let share = limit.share(chips, dimming);
        let mut chips = each::<dyn Rendered<Self::__Dimming>>(chips).enumerate();
        chips.all(|(index, chip)| chip.is_flushed(dimming, limit.allowance(share, index)))
    }

    /// Says that the chips show what a flush would send, so that the next sends only later changes.
    /// See [`Driver::assume_flushed`]. Under a supply, use
    /// [`Supply::assume_flushed`](crate::power::Supply::assume_flushed) instead.
    fn assume_flushed(&mut self) {
        let (chips, dimming, limit) = self.__parts();
        let share = limit.share(chips, dimming);
        assume_flushed_at(self, share);
    }

    /// Says that the chips may hold anything, so that the next flush sends every register.
    fn invalidate(&mut self) {
        for_each::<dyn Sender>(self.__parts_mut().1, |chip, _| chip.invalidate());
    }

    /// Sends the next part of what was last flushed once more, dimmed if that was. See
    /// [`Refresh`].
    ///
    /// # Errors
    ///
    /// If the bus fails.
    fn refresh(&mut self, refresh: &mut Refresh) -> Result<(), ErrorOf<Self>>
    where
        Self::Bus: BlockingBus,
    {
        let (bus, chips, ..) = self.__parts_mut();
        engine::refresh(bus, chips, refresh)
    }

    /// Like [`refresh`](Self::refresh). It can be [dropped](crate::bus#dropped-futures).
    ///
    /// # Errors
    ///
    /// If the bus fails.
    #[cfg(feature = "async")]
    fn refresh_async(
        &mut self,
        refresh: &mut Refresh,
    ) -> impl Future<Output = Result<(), ErrorOf<Self>>>
    where
        Self::Bus: AsyncBus,
    {
        let (bus, chips, ..) = self.__parts_mut();
        engine::refresh_async(bus, chips, refresh)
    }

    /// How many calls of [`refresh`](Self::refresh) send every register of every chip once.
    fn refresh_calls(&self, refresh: &Refresh) -> usize {
        engine::refresh_calls(self.__parts().0, refresh, self.__bus().cost())
    }

    #[doc(hidden)]
    fn __bus(&self) -> &Self::Bus;

    #[doc(hidden)]
    fn __parts(&self) -> (&Self::Chips, &Self::__Dimming, &Self::__Limit);

    #[doc(hidden)]
    fn __parts_mut(
        &mut self,
    ) -> (
        &mut Self::Bus,
        &mut Self::Chips,
        &Self::__Dimming,
        &Self::__Limit,
    );

    /// What a flush needs.
    #[doc(hidden)]
    fn __staging(&mut self) -> (&mut Self::Bus, &mut Self::Chips, impl Staging<Self::Chips>) {
        let (bus, chips, ..) = self.__parts_mut();
        (bus, chips, AsWanted)
    }

    /// Has each wrapper forget its last flush.
    #[doc(hidden)]
    fn __forget(&mut self) {}

    #[doc(hidden)]
    fn __place(output: Self::Output) -> (usize, Color);
}

/// Takes the user's word that the chips show this share of their picture.
pub fn assume_flushed_at<L: Leds + ?Sized>(leds: &mut L, share: Share) {
    leds.__forget();
    let (_, chips, dimming, limit) = leds.__parts_mut();
    for_each::<dyn Rendered<L::__Dimming>>(chips, |chip, index| {
        chip.assume_flushed(dimming, limit.allowance(share, index));
    });
}

/// The [`Error`] of a flush of `L`, which can be any [`Leds`].
///
/// ```
/// use lv52xx::{ErrorOf, Leds, bus::BlockingBus};
///
/// fn go_dark<L: Leds<Bus: BlockingBus>>(leds: &mut L) -> Result<(), ErrorOf<L>> {
///     leds.all_off();
///     leds.flush()
/// }
/// ```
pub type ErrorOf<L> = Error<<<L as Leds>::Bus as Bus>::Error>;

pub trait Sealed {}

impl<M: Model, B> Sealed for Driver<M, B> {}

impl<M: Model, B: Bus> Leds for Driver<M, B> {
    type Bus = B;
    type Output = M::Channel;
    type Chips = Chip<M>;
    type __Dimming = NoDimmer;
    type __Limit = NoLimit;

    fn __bus(&self) -> &B {
        &self.bus
    }

    fn __parts(&self) -> (&Chip<M>, &NoDimmer, &NoLimit) {
        (&self.chip, &NoDimmer, &NoLimit)
    }

    fn __parts_mut(&mut self) -> (&mut B, &mut Chip<M>, &NoDimmer, &NoLimit) {
        (&mut self.bus, &mut self.chip, &NoDimmer, &NoLimit)
    }

    fn __place(channel: M::Channel) -> (usize, Color) {
        channel.place()
    }
}

impl<B, C> Sealed for Chain<B, C> {}

impl<B: Bus, C: ChipList> Leds for Chain<B, C> {
    type Bus = B;
    type Output = (usize, Color);
    type Chips = C;
    type __Dimming = NoDimmer;
    type __Limit = NoLimit;

    fn __bus(&self) -> &B {
        &self.bus
    }

    fn __parts(&self) -> (&C, &NoDimmer, &NoLimit) {
        (&self.chips, &NoDimmer, &NoLimit)
    }

    fn __parts_mut(&mut self) -> (&mut B, &mut C, &NoDimmer, &NoLimit) {
        (&mut self.bus, &mut self.chips, &NoDimmer, &NoLimit)
    }

    fn __place(output: (usize, Color)) -> (usize, Color) {
        output
    }
}

impl<L: Leds> Sealed for &mut L {}

impl<L: Leds> Leds for &mut L {
    type Bus = L::Bus;
    type Output = L::Output;
    type Chips = L::Chips;
    type __Dimming = L::__Dimming;
    type __Limit = L::__Limit;

    fn __bus(&self) -> &L::Bus {
        L::__bus(self)
    }

    fn __parts(&self) -> (&L::Chips, &L::__Dimming, &L::__Limit) {
        L::__parts(self)
    }

    fn __parts_mut(&mut self) -> (&mut L::Bus, &mut L::Chips, &L::__Dimming, &L::__Limit) {
        L::__parts_mut(self)
    }

    fn __staging(&mut self) -> (&mut L::Bus, &mut L::Chips, impl Staging<L::Chips>) {
        L::__staging(self)
    }

    fn __forget(&mut self) {
        L::__forget(self);
    }

    fn __place(output: L::Output) -> (usize, Color) {
        L::__place(output)
    }
}
