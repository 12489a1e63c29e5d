//! Every reading, with the chips that it concerns.

use super::scope::Scope::{AllBut, AnyOnI2c, Lv52511mnOnI2c, Only, SerialButLv5237ja};
use crate::Model::{Lv5230bg, Lv5235v, Lv5237ja, Lv5239ta, Lv52511mn};
use crate::{Model, Protocol};

/// Declares the enum and its tables from one list, so that no table can miss a variant.
macro_rules! readings {
    ($(#[$doc:meta])* pub enum Reading { $($(#[$variant_doc:meta])* $name:ident: $scope:expr,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Reading {
            $($(#[$variant_doc])* $name,)*
        }

        impl Reading {
            /// Every reading. Later versions may add more.
            pub const ALL: &'static [Self] = &[$(Self::$name),*];

            /// Whether this can be said of `model` on `protocol`. It cannot on a bus that the chip
            /// lacks.
            pub fn concerns(self, model: Model, protocol: Protocol) -> bool {
                let scope = match self {
                    $(Self::$name => $scope,)*
                };
                scope.holds(model, protocol)
            }

            pub(crate) fn name(self) -> &'static str {
                match self {
                    $(Self::$name => stringify!($name),)*
                }
            }
        }
    };
}

readings! {
    /// Something that a chip might do where its datasheet is unclear, in place of what the
    /// simulator does by default. Give it to [`Part::reading`](crate::Part::reading).
    ///
    /// None of these is known to be true or false. Firmware that passes its tests under each of
    /// them does not depend on which is:
    ///
    /// ```
    /// use embedded_hal::i2c::I2c;
    /// use lv52xx_sim::{Model, Part, Protocol, Reading, Sim};
    ///
    /// let (model, protocol) = (Model::Lv52511mn, Protocol::I2c);
    /// let mut fails_under = Vec::new();
    /// for &reading in Reading::ALL.iter().filter(|it| it.concerns(model, protocol)) {
    ///     let sim = Sim::new();
    ///     let wires = sim.wires(protocol);
    ///     let chip = wires.attach(Part::new(model, 0).reading(reading))?;
    ///
    ///     let _ = wires.i2c(400_000).write(0x40, &[0x06, 255, 128]); // the firmware
    ///
    ///     sim.advance(std::time::Duration::from_millis(1));
    ///     if chip.duties()[..2] != [255, 128] {
    ///         fails_under.push(reading);
    ///     }
    /// }
    /// assert_eq!(fails_under, [Reading::NoAutoIncrement, Reading::ResetIsActiveHigh]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Several readings
    ///
    /// A part may have any number, in any order, and follows all of them.
    /// [`Wires::attach`](crate::Wires::attach) refuses it in two cases:
    ///
    /// - A reading does not [concern](Self::concerns) its chip or bus:
    ///   [`NoSuchOption`](crate::AttachError::NoSuchOption).
    /// - It has both `FadeBitGivesDirection` and `FadeBitStartsFade`, or both
    ///   `FadeRateIsReadAtEachStep` and `FadeRateIsReadAtStart`:
    ///   [`Contradiction`](crate::AttachError::Contradiction).
    ///
    /// # Guesses that need no reading
    ///
    /// [`Part::layout`](crate::Part::layout) moves the LV5230BG's dots, and
    /// [`Chip::preload`](crate::Chip::preload) plays a chip that powers up with anything in its
    /// registers.
    pub enum Reading {
        /// Any chip on I²C: every data byte of a frame lands in the same register. Only the
        /// LV52511MN's datasheet promises auto-increment on I²C; it is the default for all.
        NoAutoIncrement: AnyOnI2c,
        /// Any chip on 3-wire or 2-wire but the LV5237JA: SDATA must hold for 60 ns after SCLK
        /// falls. By default that counts from the rise. A breach is reported as
        /// [`DataHold`](crate::Timing::DataHold), and the chips still take the bit.
        DataHoldCountsFromFall: SerialButLv5237ja,
        /// Any chip but the LV5237JA, which has no such pin: RESET clears the registers only once it
        /// has been active for 1 ms. By default any pulse does. The figure is an example.
        ResetTakes1Ms: AllBut(Lv5237ja),
        /// Any chip but the LV5239TA, whose datasheet gives the default of 100 µs: it ignores frames
        /// for 1 ms after a reset or power-on. The figure is an example.
        StartUpTakes1Ms: AllBut(Lv5239ta),
        /// The four RGB chips: what is written changes an output's duty at the end of the PWM period,
        /// but its current at once. By default both change at once. The LV52511MN's period is not
        /// stated, and is taken to be 0.5 ms.
        DutyWaitsForPeriodEnd: AllBut(Lv5230bg),
        /// Any chip but the LV52511MN: PWM periods, fades and animations take twice their nominal
        /// time, as another resistor or capacitor might make them. The factor is an example.
        OscillatorRunsAtHalfSpeed: AllBut(Lv52511mn),

        /// LV5235V: a fade takes 256 steps whatever the duty, as the datasheet's text says, and
        /// scales that duty. So a new duty shows at once. By default a fade takes one step for each
        /// count of the duty.
        FadeTakes256Steps: Only(Lv5235v),
        /// LV5235V: an output that fades ignores its duty register, and ends a fade in at 255. By
        /// default it ends at its duty.
        FadeEndsAtFullDuty: Only(Lv5235v),
        /// LV5235V: in fade mode, a lit output jumps to a new duty, and a running fade drops to a
        /// duty below its level. By default both ramp.
        NewDutySkipsFade: Only(Lv5235v),
        /// LV5235V: a running fade takes up a new rate only at its next step. By default it does so
        /// at once.
        FadeRateIsReadAtEachStep: Only(Lv5235v),
        /// LV5235V: a fade keeps the rate that it started with, until it ends or turns round.
        FadeRateIsReadAtStart: Only(Lv5235v),
        /// LV5235V: in fade mode, an output fades in while its fade bit (xxFD) is set and out while
        /// that is clear. Its enable (xxON) switches it at once. By default the enable gives the
        /// direction.
        FadeBitGivesDirection: Only(Lv5235v),
        /// LV5235V: in fade mode, a fade starts when the fade bit (xxFD) goes from 0 to 1: in from
        /// dark if the enable (xxON) is set, and out from the duty if not. Nothing else starts one.
        FadeBitStartsFade: Only(Lv5235v),
        /// LV5235V: a running fade goes on to its end when its output is put in PWM mode. By default
        /// the output shows its duty at once.
        FadeRunsOnInPwmMode: Only(Lv5235v),
        /// LV5235V: an output goes dark when it gets both fade mode and its fade bit (xxFD), and
        /// fades in from there if it is enabled. By default it starts from what it showed.
        FadeModeStartsFromDark: Only(Lv5235v),
        /// LV5235V: writing an enable register's own value again restarts the running fades of its
        /// six outputs. By default it has no effect.
        RewriteRestartsRunningFade: Only(Lv5235v),
        /// LV5235V: as [`RewriteRestartsRunningFade`](Self::RewriteRestartsRunningFade), and fades
        /// that have ended play again too.
        RewriteRestartsAnyFade: Only(Lv5235v),
        /// LV5235V: as [`RewriteRestartsAnyFade`](Self::RewriteRestartsAnyFade), even if the write
        /// changes a bit. So switching one output restarts the fades of the five that share its
        /// enable register.
        EnableWriteRestartsNeighbours: Only(Lv5235v),
        /// LV5235V: an output that is forced on is lit whatever its enable (xxON) says. By default
        /// it needs both.
        ForcedOutputIgnoresEnable: Only(Lv5235v),
        /// LV5235V: register 08h must not be written. Any write is reported as an
        /// [`UndocumentedWrite`](crate::ProblemKind::UndocumentedWrite). By default 0 is allowed.
        Register08hForbidsWrites: Only(Lv5235v),

        /// LV5237JA: straps 64 to 80 answer at the addresses 64 to 80. By default they answer at 96
        /// to 112, as the datasheet's table prints.
        AddressesCountUp: Only(Lv5237ja),

        /// LV52511MN on I²C: straps 48 to 55 do not answer. The datasheet allows 48 of the 56 and
        /// does not say which, so these eight are an example. By default all answer.
        I2cAnswersAt48Addresses: Lv52511mnOnI2c,
        /// LV52511MN: the address ignores pin A5, so straps 32 to 55 answer as 0 to 23 do.
        AddressIgnoresA5: Only(Lv52511mn),
        /// LV52511MN: a high RESET resets. The pin is high unless
        /// [`Line::Reset`](crate::Line::Reset) or [`Chip::reset_pin`](crate::Chip::reset_pin) is
        /// low, so this chip starts in reset.
        ResetIsActiveHigh: Only(Lv52511mn),
        /// LV52511MN: once a group's duty is written, its outputs ignore their own duty registers
        /// until a reset or a loss of power. By default the last write wins.
        GroupDutyOutranksSingleDuties: Only(Lv52511mn),

        /// LV5230BG: in standby it ignores writes from 10h up, to the palette and frame memory.
        StandbyIgnoresWrites: Only(Lv5230bg),
        /// LV5230BG: going into standby clears the palette and frame memory.
        StandbyClearsMemory: Only(Lv5230bg),
        /// LV5230BG: a dot is a level of three bits and has no flash flag. The dots are packed from
        /// each frame's lowest bit up, in the order and with the stride of the
        /// [`Layout`](crate::Layout). By default a dot is a nibble. The packing is an example.
        DotsTakeThreeBits: Only(Lv5230bg),
        /// LV5230BG: any value but 0 in an undocumented register darkens the chip until a reset or a
        /// loss of power. By default it has no effect. The harm is an example.
        UndocumentedWriteBlanksDisplay: Only(Lv5230bg),
        /// LV5230BG: the 5×15 mode shows the middle of frame memory, one dot in from each edge. By
        /// default it shows the top left corner.
        SmallMatrixIsCentred: Only(Lv5230bg),
        /// LV5230BG: SCGO, FADEGO and DFGO clear themselves, so every 1 that is written starts its
        /// animation. By default only a change from 0 to 1 does.
        StartBitsClearThemselves: Only(Lv5230bg),
        /// LV5230BG: clearing SCEN stops a scroll, and leaves the picture where it has got to. By
        /// default the picture returns to where it was drawn.
        StoppedScrollStaysPut: Only(Lv5230bg),
        /// LV5230BG: clearing FADEEN or DFEN stops that fade, and leaves the brightness where it has
        /// got to. By default full brightness returns.
        StoppedFadeKeepsItsLevel: Only(Lv5230bg),
        /// LV5230BG: writing SCGO as 0 halts a scroll where it is, with no interrupt. By default the
        /// scroll goes on.
        ClearedStartBitHaltsScroll: Only(Lv5230bg),
        /// LV5230BG: a scroll started with SCCNT = 0 goes on page after page, and raises no
        /// interrupt. By default it moves one page.
        ZeroCountScrollsForever: Only(Lv5230bg),
        /// LV5230BG: every scroll starts from the picture as it was drawn. By default it goes on from
        /// where the last one ended.
        ScrollStartsFromOrigin: Only(Lv5230bg),
        /// LV5230BG: INTO is low while an interrupt is pending, and otherwise high.
        IntoIsActiveLow: Only(Lv5230bg),
        /// LV5230BG: the picture returns when a single fade out of the whole display ends. By default
        /// it stays dark.
        PictureReturnsAfterFadeOut: Only(Lv5230bg),
        /// LV5230BG: a palette fade takes one step for each 64th of its entry's duty, so a dim entry
        /// finishes early. By default every fade takes 64 steps.
        PaletteFadeStepsByDuty: Only(Lv5230bg),
        /// LV5230BG: an entry is dark while its palette fade in is enabled and not yet started, as
        /// the datasheet says of the whole display's fade. By default it stays lit.
        PaletteFadeInWaitsDark: Only(Lv5230bg),
        /// LV5230BG: writing 02h's own value again restarts the flashing of dots, and writing 03h's
        /// restarts the switching of pages. By default neither has an effect.
        RewriteRestartsFlashing: Only(Lv5230bg),
        /// LV5230BG: ROTHEN swaps top and bottom, and ROTVEN left and right. By default it is the
        /// other way round.
        MirrorAxesAreSwapped: Only(Lv5230bg),
        /// LV5230BG: the row and column switches act on the picture, and are mirrored with it. By
        /// default they act on the pins.
        SwitchesFollowMirrors: Only(Lv5230bg),
        /// LV5230BG: MAXDUTY is a ceiling on the palette's duties. By default it scales them.
        MaxDutyClips: Only(Lv5230bg),
    }
}
