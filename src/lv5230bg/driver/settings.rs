//! The driver's settings: how the picture is shown.

use super::Lv5230bg;
use crate::error::RangeError;
use crate::lv5230bg::registers::{
    self, CONTROL, Duty, FLASHING, FlashMode, Interval, Level, MAX_DUTY, MatrixSize, VIEW,
};

/// # Settings
impl<B> Lv5230bg<B> {
    /// Puts the chip in standby, where it is dark and draws next to no current, or wakes it.
    #[doc(alias = "STBY")]
    pub fn set_standby(&mut self, standby: bool) {
        self.modify(CONTROL, |control| control.with_running(!standby));
    }

    /// Whether standby was set.
    pub fn is_standby(&self) -> bool {
        !self.chip.wanted(CONTROL).running()
    }

    /// Sets how many dots the chip drives. Dots outside 5×15 are kept for a return to 7×17.
    ///
    /// The rows are assumed to take turns, so a dot is 7/5 as bright at 5×15. If one flush changes
    /// the size and also the page, a mirror, blanking or ring-tone sync, a dot can for a moment be
    /// that much too bright. To avoid that, give the size a flush of its own.
    ///
    /// # Errors
    ///
    /// If the scroll that was last started is too long for `size`. [Stop](Self::stop_scroll) it
    /// first.
    #[doc(alias = "MXMODE")]
    pub fn set_matrix_size(&mut self, size: MatrixSize) -> Result<(), RangeError> {
        let control = self.chip.wanted(CONTROL).with_matrix_size(size);
        self.check_scroll_count_with(CONTROL, control)?;
        self.link_reshape_rules();
        self.set(CONTROL, control);
        Ok(())
    }

    /// The size that was set.
    pub fn matrix_size(&self) -> MatrixSize {
        self.chip.wanted(CONTROL).matrix_size()
    }

    /// Has the LEDs light only while the GPI pin is high, or ends that.
    #[doc(alias("MSWEN", "GPI"))]
    pub fn set_ring_tone_sync(&mut self, sync: bool) {
        self.link_reshape_rules();
        self.modify(CONTROL, |control| control.with_ring_tone_sync_off(!sync));
    }

    /// Whether ring-tone sync was set.
    pub fn is_ring_tone_sync(&self) -> bool {
        !self.chip.wanted(CONTROL).ring_tone_sync_off()
    }

    /// Darkens the matrix, or shows it again. The picture is kept.
    #[doc(alias = "LEDOFF")]
    pub fn set_blanked(&mut self, blanked: bool) {
        self.modify(VIEW, |view| view.with_blanked(blanked));
    }

    /// Whether blanking was set.
    pub fn is_blanked(&self) -> bool {
        self.chip.wanted(VIEW).blanked()
    }

    /// Has the chip reverse its columns, which swaps left and right unless the picture is given a
    /// [quarter turn](Self::set_rotation). Drawing is not affected.
    #[doc(alias = "ROTHEN")]
    pub fn set_mirrored_horizontally(&mut self, mirrored: bool) {
        self.link_reshape_rules();
        self.modify(VIEW, |view| view.with_mirrored_horizontally(mirrored));
    }

    /// Whether the columns were set to be reversed.
    pub fn is_mirrored_horizontally(&self) -> bool {
        self.chip.wanted(VIEW).mirrored_horizontally()
    }

    /// Has the chip reverse its rows, which swaps top and bottom unless the picture is given a
    /// [quarter turn](Self::set_rotation). Drawing is not affected.
    #[doc(alias = "ROTVEN")]
    pub fn set_mirrored_vertically(&mut self, mirrored: bool) {
        self.link_reshape_rules();
        self.modify(VIEW, |view| view.with_mirrored_vertically(mirrored));
    }

    /// Whether the rows were set to be reversed.
    pub fn is_mirrored_vertically(&self) -> bool {
        self.chip.wanted(VIEW).mirrored_vertically()
    }

    /// Switches the open-drain output LEDO1.
    #[doc(alias = "LEDO1")]
    pub fn set_led1_on(&mut self, on: bool) {
        self.modify(VIEW, |view| view.with_led1(on));
    }

    /// Whether LEDO1 was switched on.
    pub fn is_led1_on(&self) -> bool {
        self.chip.wanted(VIEW).led1()
    }

    /// Switches the open-drain output LEDO2.
    #[doc(alias = "LEDO2")]
    pub fn set_led2_on(&mut self, on: bool) {
        self.modify(VIEW, |view| view.with_led2(on));
    }

    /// Whether LEDO2 was switched on.
    pub fn is_led2_on(&self) -> bool {
        self.chip.wanted(VIEW).led2()
    }

    /// Sets the duty of the dots at `level`.
    #[doc(alias = "PWMDUTY")]
    pub fn set_palette(&mut self, level: Level, duty: Duty) {
        self.set(registers::palette(level), duty);
    }

    /// The duty that was set for `level`.
    pub fn palette(&self, level: Level) -> Duty {
        self.chip.wanted(registers::palette(level))
    }

    /// Sets the maximum duty, which is [assumed](crate::manual::assumptions#lv5230bg) to dim the
    /// whole matrix. It may instead clip the palette, and dim only the bright levels.
    #[doc(alias("MAXDUTY", "brightness"))]
    pub fn set_max_duty(&mut self, duty: Duty) {
        self.set(MAX_DUTY, duty);
    }

    /// The maximum duty that was set.
    pub fn max_duty(&self) -> Duty {
        self.chip.wanted(MAX_DUTY)
    }

    /// Has the [flashing dots](crate::lv5230bg::Dot::flashing) change every `interval`, or holds them steady.
    #[doc(alias = "DOTEN")]
    pub fn set_flashing(&mut self, interval: Option<Interval>) {
        self.modify(FLASHING, |old| match interval {
            Some(interval) => old.with_enabled(true).with_interval(interval),
            None => old.with_enabled(false),
        });
    }

    /// The interval that was set for flashing, if it is on.
    pub fn flashing(&self) -> Option<Interval> {
        let register = self.chip.wanted(FLASHING);
        register.enabled().then(|| register.interval())
    }

    /// Sets whether flashing dots go dark or invert their brightness.
    #[doc(alias = "DOTMODE")]
    pub fn set_flash_mode(&mut self, mode: FlashMode) {
        self.modify(FLASHING, |old| old.with_mode(mode));
    }

    /// What flashing dots were set to do.
    pub fn flash_mode(&self) -> FlashMode {
        self.chip.wanted(FLASHING).mode()
    }
}
