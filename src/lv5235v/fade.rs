//! The calls that start a hardware fade.

use super::output_settings::OutputSettings;
use super::{Channel, Lv5235v, OutputMode};

/// # LV5235V only: fades
impl<B> Lv5235v<B> {
    /// Has the chip ramp `channel` up to `duty` at the [fade-in rate](Self::set_fade_in_rate),
    /// from the next flush on.
    ///
    /// The output is left enabled and in [`OutputMode::Fade`]. The datasheet does not say what
    /// starts a fade: it is assumed to be the setting of the output's enable, so an output that
    /// is enabled already is disabled for a moment first. Allow a fade 256 steps of its rate, as the
    /// datasheet says, although one to a low duty may end sooner.
    ///
    /// # Ramping from the present level
    ///
    /// With an instant fade-out rate, **a lit output starts from dark**. To ramp from its present
    /// level, put it in fade mode, flush, and then change only its duty. The chip is assumed to
    /// follow that at its rates. If yours jumps instead, step the duty in PWM mode.
    ///
    /// ```
    /// use lv52xx::lv5235v::{Channel, FadeRate, Lv5235v, OutputMode};
    /// use lv52xx::{Error, bus::BlockingBus};
    ///
    /// fn ramp<B: BlockingBus>(leds: &mut Lv5235v<B>, duty: u8) -> Result<(), Error<B::Error>> {
    ///     leds.set_fade_in_rate(FadeRate::Ms4);
    ///     leds.set_fade_out_rate(FadeRate::Ms4);
    ///     leds.set_output_mode(Channel::R1, OutputMode::Fade);
    ///     leds.set_fade_enabled(Channel::R1, true);
    ///     leds.flush()?; // sends nothing if it is in fade mode already
    ///     leds.set_duty(Channel::R1, duty);
    ///     leds.flush()
    /// }
    /// # let sim = lv52xx_sim::Sim::new();
    /// # let wires = sim.wires(lv52xx_sim::Protocol::I2c);
    /// # let chip = wires.attach(lv52xx_sim::Part::new(lv52xx_sim::Model::Lv5235v, 0))?;
    /// # let mut leds = Lv5235v::new(lv52xx::bus::I2cBus::new(wires.i2c(400_000)), lv52xx::lv5235v::Address::new(0)?);
    /// # leds.set_duty(Channel::R1, 100);
    /// # leds.flush()?;
    /// # for (duty, halfway) in [(200, 150.), (50, 100.)] {
    /// #     ramp(&mut leds, duty)?;
    /// #     sim.advance(std::time::Duration::from_millis(202));
    /// #     assert_eq!((chip.outputs()[0].average_ua * 256. / 960.).round(), halfway);
    /// # }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Keeping a hue
    ///
    /// All outputs are assumed to ramp by the same counts a second. So a colour of unequal duties
    /// changes hue: `[255, 96, 16]` starts white, turns yellow, and only then orange. To keep the hue,
    /// give the three outputs one duty, and put the hue into the currents:
    ///
    /// ```
    /// use lv52xx::lv5235v::{FadeRate, Led, Lv5235v};
    /// use lv52xx::{Error, Leds, Microamps, Ohms, bus::BlockingBus};
    ///
    /// fn fade_to_orange<B: BlockingBus>(leds: &mut Lv5235v<B>) -> Result<(), Error<B::Error>> {
    ///     leds.set_currents([15_360, 5_760, 960].map(Microamps), Ohms(22_000))?; // R, G and B pins
    ///     leds.set_fade_in_rate(FadeRate::Ms4);
    ///     for channel in Led::L1.channels() {
    ///         leds.fade_in(channel, 255);
    ///     }
    ///     leds.flush()
    /// }
    /// # use lv52xx_sim::{Model, Part, Reading};
    /// # let part = Part::new(Model::Lv5235v, 0).resistor_ohms(22_000);
    /// # for part in [part, part.reading(Reading::FadeTakes256Steps)] {
    /// #     let sim = lv52xx_sim::Sim::new();
    /// #     let wires = sim.wires(lv52xx_sim::Protocol::I2c);
    /// #     let chip = wires.attach(part)?;
    /// #     fade_to_orange(&mut Lv5235v::new(lv52xx::bus::I2cBus::new(wires.i2c(400_000)), lv52xx::lv5235v::Address::new(0)?))?;
    /// #     for _ in 0..30 {
    /// #         sim.advance(std::time::Duration::from_millis(40));
    /// #         let [red, green, blue] = [0, 1, 2].map(|pin| chip.outputs()[pin].average_ua);
    /// #         assert_eq!([red / blue, green / blue], [16., 6.]);
    /// #     }
    /// # }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// All LEDs of a chip share those currents. Where they need different hues, fade in software: set
    /// a scaled colour each frame, or move a [`Dimmer`](crate::Dimmer::set_fine_brightness).
    pub fn fade_in(&mut self, channel: Channel, duty: u8) {
        self.modify(channel, |output| {
            *output = OutputSettings {
                enabled: true,
                mode: OutputMode::Fade,
                fade_enabled: true,
                duty,
                ..*output
            };
        });
        self.chip.order.request_fade_in(channel);
    }

    /// Has the chip ramp `channel` down to dark at the [fade-out rate](Self::set_fade_out_rate),
    /// from the next flush on.
    ///
    /// The output is left **disabled** and in [`OutputMode::Fade`]. It keeps its duty, or if it was
    /// forced on or off, gets 255 or 0. [`fade_in`](Self::fade_in) lights it again, and says
    /// how to keep a colour's hue.
    ///
    /// # After the fade
    ///
    /// The driver has no clock, so it cannot tell when the fade is over. Until you say so, the output
    /// stays dark under `set_color` and `set_duty`, and a [power limit](crate::power::Limited) keeps
    /// room for its duty, which dims the other LEDs. Wait for all 256 steps, with a margin for the
    /// oscillator. Then call [`set_led`](crate::Leds::set_led) or
    /// [`set_output`](crate::Leds::set_output), which put an output back in PWM mode and enable it:
    ///
    /// ```
    /// use embedded_hal::delay::DelayNs;
    /// use lv52xx::lv5235v::{FadeRate, Led, Lv5235v};
    /// use lv52xx::{Error, Leds, bus::BlockingBus, power::Limited};
    ///
    /// fn release_key<B: BlockingBus>(
    ///     keys: &mut Limited<Lv5235v<B>>,
    ///     key: Led,
    ///     delay: &mut impl DelayNs,
    /// ) -> Result<(), Error<B::Error>> {
    ///     const RATE: FadeRate = FadeRate::Ms2;
    ///     keys.unlimited_mut().set_fade_out_rate(RATE);
    ///     for channel in key.channels() {
    ///         keys.unlimited_mut().fade_out(channel);
    ///     }
    ///     keys.flush()?;
    ///     delay.delay_us(320 * RATE.as_micros()); // 256 steps, and a quarter more
    ///     keys.set_led(key as usize, [0, 0, 0])?;
    ///     keys.flush()
    /// }
    /// # use lv52xx::{Microamps, Millivolts, Ohms, power::Board};
    /// # use lv52xx_sim::{Model, Part, Reading};
    /// # let part = Part::new(Model::Lv5235v, 0).resistor_ohms(22_000);
    /// # for part in [part, part.reading(Reading::FadeTakes256Steps)] {
    /// #     let sim = lv52xx_sim::Sim::new();
    /// #     let wires = sim.wires(lv52xx_sim::Protocol::I2c);
    /// #     let chip = wires.attach(part)?;
    /// #     let leds = Lv5235v::new(lv52xx::bus::I2cBus::new(wires.i2c(400_000)), lv52xx::lv5235v::Address::new(0)?);
    /// #     let mut keys = Limited::new(leds, Board::new(Ohms(22_000), Millivolts(1000))?, Microamps(30_000));
    /// #     keys.set_currents([Microamps(9_600); 3], Ohms(22_000))?;
    /// #     keys.set_colors([[255; 3]; 2]);
    /// #     keys.flush()?;
    /// #     assert_eq!(chip.outputs()[3].duty(), 133);
    /// #     sim.clear_logs();
    /// #     release_key(&mut keys, Led::L1, &mut sim.delay())?;
    /// #     assert_eq!([0, 3].map(|pin| chip.outputs()[pin].duty()), [0, 255]);
    /// #     assert_eq!(chip.history().iter().filter(|change| change.index == 0).count(), 133);
    /// #     keys.unlimited_mut().set_color(Led::L1, [9, 0, 0]);
    /// #     keys.flush()?;
    /// #     assert_eq!(chip.outputs()[0].duty(), 9);
    /// # }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn fade_out(&mut self, channel: Channel) {
        self.modify(channel, |output| {
            // A fade starts from the duty, so that has to match what shows.
            let duty = match output.mode {
                OutputMode::Forced if output.forced_on => u8::MAX,
                OutputMode::Forced => 0,
                _ => output.duty,
            };
            *output = OutputSettings {
                enabled: false,
                mode: OutputMode::Fade,
                fade_enabled: true,
                duty,
                ..*output
            };
        });
    }
}
