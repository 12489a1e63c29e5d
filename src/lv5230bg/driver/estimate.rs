//! The current and the heat of the matrix.

use super::Lv5230bg;
use crate::lv5230bg::engine::light::{
    FULL_DUTY, is_switched_off, max_duty, mirrored, palette_duty,
};
use crate::lv5230bg::frame::Dot;
use crate::lv5230bg::registers::{FlashMode, Level};
use crate::power::{Board, Estimate, Ratings};
use crate::units::{Microamps, Microwatts, Millivolts, Ohms};

/// A dot's current in µA times the resistor on RT in Ω.
const CURRENT_TIMES_RESISTOR: u32 = 607_500_000;
const CURRENT_RATING: Microamps = Microamps(25_000);
const DISSIPATION_RATING: Microwatts = Microwatts(1_150_000);
/// The datasheet tests a column's current at this voltage, and at no lower one.
const LEAST_COLUMN_VOLTAGE: Millivolts = Millivolts(500);
/// The highest on-resistance of a row's switch, which carries the current of all its dots.
const ROW_RESISTANCE: Ohms = Ohms(2);
/// LEDVDD's absolute maximum. If the LEDs leave more than this, LEDVDD is certainly too high.
const HIGHEST_OUTPUT_VOLTAGE: Millivolts = Millivolts(6000);

/// # Current and heat
impl<B> Lv5230bg<B> {
    /// The current and the heat of the dots that were set, on this board.
    ///
    /// **A full matrix can [overheat the chip](crate::manual::lv5230bg#keep-it-cool).** Every current
    /// and heat here rests on the guess that one row is lit at a time.
    ///
    /// The board's resistor is the one on RT, and its output voltage is LEDVDD less the LEDs'
    /// forward voltage, which must cover 0.5 V at COL and a fully lit row's current through 2 Ω at
    /// ROW. For 17 columns at 22.5 mA that is 1.265 V, and less sets `exceeded.output_voltage`.
    /// LEDO1 and LEDO2 are left out.
    ///
    /// **This cannot check LEDVDD's own rating**, as a board gives only what the LEDs leave of it.
    /// 7.4 V with 2 V LEDs leaves 5.4 V, and passes if the heat does. Keep LEDVDD between 2.7 and
    /// 5.5 V yourself; its absolute maximum is 6 V. Only where the LEDs leave more than 6 V is
    /// `exceeded.output_voltage` set for too high a voltage.
    ///
    /// The current is the typical one. Where the light varies, this takes the higher figure. The
    /// maximum duty is taken to clip the palette rather than scale it. No fade, flashing or
    /// ring-tone sync lowers the estimate, and while both pages can show, each dot counts at the
    /// brighter of the two.
    ///
    /// ```
    /// use lv52xx::lv5230bg::{Dot, FrameLayout, Lv5230bg};
    /// use lv52xx::{Microamps, Millivolts, Ohms, power::Board};
    ///
    /// let mut display = Lv5230bg::detached(FrameLayout::PRESUMED);
    /// display.fill(Dot::FULL);
    /// let estimate = display.estimate(&Board::new(Ohms(27_000), Millivolts(5500 - 2000))?);
    /// assert_eq!(estimate.supply_current, Microamps(382_500));
    /// assert!(estimate.exceeded.dissipation);
    /// # Ok::<(), lv52xx::RangeError>(())
    /// ```
    pub fn estimate(&self, board: &Board) -> Estimate {
        let ([resistor, ..], [red, green, blue]) = (board.resistors, board.output_voltages);
        let (current, voltage) = (
            CURRENT_TIMES_RESISTOR
                .checked_div(resistor.get())
                .unwrap_or(u32::MAX),
            red.max(green).max(blue),
        );
        let duties = self.sum_of_duties();
        let periods = u64::from(FULL_DUTY) * u64::from(self.matrix_size().height());
        let microamps = (u64::from(current) * u64::from(duties)).div_ceil(periods);
        let microwatts = microamps.saturating_mul(voltage.0.into()).div_ceil(1000);

        let saturate = |value: u64| u32::try_from(value).unwrap_or(u32::MAX);
        let dissipation = Microwatts(saturate(microwatts));
        let row_microamps = u64::from(current) * u64::from(self.matrix_size().width());
        let row_millivolts = (row_microamps * u64::from(ROW_RESISTANCE.0)).div_ceil(1000);
        let least = saturate(row_millivolts + u64::from(LEAST_COLUMN_VOLTAGE.0));
        let voltages = Millivolts(least)..=HIGHEST_OUTPUT_VOLTAGE;
        let exceeded = Ratings {
            dissipation: dissipation > DISSIPATION_RATING,
            output_current: duties > 0 && current > CURRENT_RATING.0,
            output_voltage: duties > 0 && !voltages.contains(&voltage),
            // The datasheet limits the current, and not the resistor.
            resistor: false,
        };
        Estimate::new(Microamps(saturate(microamps)), dissipation, exceeded)
    }

    /// The highest duty of each dot, added up.
    fn sum_of_duties(&self) -> u32 {
        if self.is_standby() || self.is_blanked() {
            return 0;
        }
        let (image, size, scroll) = (self.chip.cache.wanted(), self.matrix_size(), self.scroll());
        let both_pages = self.auto_page().is_some() || scroll.is_some_and(|it| it.both_pages);
        let mut sum = 0;
        let row_of_dots = |row| (0..size.width()).map(move |column| (column, row));
        for (column, row) in (0..size.height()).flat_map(row_of_dots) {
            // A scroll can move a dot out from under a switch.
            let (pin_column, pin_row) = mirrored(image, column, row);
            if scroll.is_none() && is_switched_off(image, pin_column, pin_row) {
                continue;
            }
            let duty = |page| self.highest_duty(self.chip.memory.dot(image, page, column, row));
            let on_other_page = if both_pages {
                duty(self.page().other())
            } else {
                0
            };
            sum += u32::from(duty(self.page()).max(on_other_page).min(max_duty(image)));
        }
        sum
    }

    /// The datasheet does not say what an inverted dot shows, so it may be any level.
    fn highest_duty(&self, dot: Dot) -> u16 {
        let duty = |dot| palette_duty(self.chip.cache.wanted(), dot);
        let inverts = self.flashing().is_some() && self.flash_mode() == FlashMode::Inversion;
        if inverts && dot.is_flashing() {
            Level::ALL
                .into_iter()
                .map(Dot::new)
                .map(duty)
                .fold(0, u16::max)
        } else {
            duty(dot)
        }
    }
}
