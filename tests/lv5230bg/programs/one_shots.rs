//! Starts and interrupt clears go out when they are asked for, and only then.

use lv52xx::lv5230bg::Lv5230bg;
use lv52xx::lv5230bg::registers::*;
use lv52xx_sim::Animation;

use crate::bench::MatrixBench;

/// What the driver and the chip say of one animation.
#[derive(Clone, Copy)]
pub struct Status {
    is_queued: bool,
    pub is_started: bool,
    clear_is_queued: bool,
    starts: u64,
    clears: u64,
}

pub fn statuses(bench: &MatrixBench, display: &Lv5230bg) -> [Status; 3] {
    let (control, fade) = (display.register(CONTROL), display.register(FADE_CONTROL));
    let palette_fade = display.register(PALETTE_FADE_CONTROL);
    let status = |animation, is_queued, is_started, clear_is_queued| Status {
        is_queued,
        is_started,
        clear_is_queued,
        starts: bench.matrix.starts(animation),
        clears: bench.matrix.clears(animation),
    };
    [
        status(
            Animation::Scroll,
            display.register(SCROLL_CONTROL).enabled() && display.register(SCROLL_COUNT).start(),
            display.scroll().is_some(),
            control.clear_scroll(),
        ),
        status(
            Animation::Fade,
            fade.enabled() && fade.start(),
            display.fade().is_some(),
            control.clear_fade(),
        ),
        status(
            Animation::PaletteFade,
            palette_fade.enabled() && palette_fade.start(),
            display.palette_fade().is_some(),
            control.clear_palette_fade(),
        ),
    ]
}

/// What is known of a start that left the driver's queue in a call that did not succeed.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Doubt {
    #[default]
    None,
    /// It did not reach the chip, so a flush must send it again.
    Lost,
    /// It reached the chip or was taken back, and a flush may still send it again.
    Harmless,
}

impl Doubt {
    /// Takes note of a setter, which may have stopped the animation.
    pub fn after_setter(&mut self, status: Status) {
        if *self == Self::Lost && !status.is_started {
            *self = Self::Harmless;
        }
    }

    /// Judges one call by the status before and after it.
    pub fn judge(&mut self, before: Status, after: Status, is_flush: bool, succeeded: bool) {
        let (fired, cleared) = (after.starts - before.starts, after.clears - before.clears);
        let doubt = if before.is_started { *self } else { Self::None };
        let is_open = before.is_queued || doubt != Self::None;
        let is_owed = before.is_queued || doubt == Self::Lost;
        let clear_is_due = is_flush && (before.is_queued || before.clear_is_queued);

        assert!(
            fired <= (is_flush && is_open).into(),
            "a start went out unasked"
        );
        assert!(cleared <= clear_is_due.into(), "a clear went out unasked");
        assert!(is_open || !after.is_queued, "a start was queued unasked");
        if is_flush && succeeded {
            assert!(
                fired >= is_owed.into() && !after.is_queued,
                "a start was lost"
            );
            assert_eq!(cleared, clear_is_due.into(), "a clear was lost");
            *self = Self::None;
        } else if is_open {
            let is_lost = is_owed && fired == 0;
            assert!(!is_lost || after.is_started, "a start was lost");
            *self = match (before.is_queued, after.is_queued) {
                // If this start is taken back, an earlier one is still in doubt.
                (true, true) => doubt,
                (false, true) => Self::None,
                (_, false) if is_lost => Self::Lost,
                (_, false) => Self::Harmless,
            };
        }
    }
}
