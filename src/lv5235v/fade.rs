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
    /// is enabled already is disabled for a moment first.
    ///
    /// So with an instant fade-out rate, **a lit output starts from dark**. To ramp from its present
    /// level, put it in fade mode, flush, and then change only its duty. The chip is assumed to
    /// follow that at its rates.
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
    /// forced on or off, gets 255 or 0. To light it again, use [`fade_in`](Self::fade_in) or
    /// [`set_enabled`](Self::set_enabled).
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
