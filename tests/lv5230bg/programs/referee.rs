//! What must hold at every call of any program.

use embedded_hal::digital::PinState;
use lv52xx::lv5230bg::Lv5230bg;
use lv52xx_sim::Part;

use super::calls::{Action, Firmware, Kind};
use super::one_shots::{Doubt, statuses};
use super::registers::{Registers, Wanted, lasting, registers};
use crate::bench::{MatrixBench, NACK};
use crate::common::{Attempt, Outcome, log_call};

/// Logs that one of the rarer rules had something to judge, so that a test can count how often.
fn tally(rule: &'static str, has_applied: bool) {
    if has_applied {
        log_call("Referee", rule);
    }
}

pub struct Referee {
    /// A second chip, to show what a set of registers looks like.
    twin: MatrixBench,
    /// Whether a dropped transfer sends stray bytes, which may do anything until the next flush.
    has_stray_bytes: bool,
    doubts: [Doubt; 3],
    wanted: Wanted,
    /// The highest brightness of each LED in the pictures that were to show since the last flush
    /// that succeeded. `None` if the chip moves by itself, or shows what the driver does not know.
    ceiling: Option<Vec<f64>>,
    /// The bus has counted a drop that the driver has not been told of.
    drop_is_unseen: bool,
    bus_has_dropped: bool,
    may_have_strayed: bool,
    was_reset: bool,
}

impl Referee {
    pub fn new(part: Part, gpi: PinState, has_stray_bytes: bool) -> Self {
        let twin = MatrixBench::new(part);
        twin.matrix.set_gpi(gpi);
        twin.sim.set_logging(false);
        let mut referee = Self {
            twin,
            has_stray_bytes,
            doubts: Default::default(),
            wanted: Wanted::default(),
            ceiling: None,
            drop_is_unseen: false,
            bus_has_dropped: false,
            may_have_strayed: false,
            was_reset: false,
        };
        referee.note_new_driver();
        referee
    }

    pub fn note_new_driver(&mut self) {
        (self.doubts, self.ceiling) = Default::default();
        self.drop_is_unseen = self.bus_has_dropped;
        // A refresh that comes before a register's first flush writes its reset value.
        self.wanted.add((0..=u8::MAX).map(|register| (register, 0)));
    }

    pub fn note_setter(&mut self, bench: &MatrixBench, display: &Lv5230bg) {
        for (doubt, status) in self.doubts.iter_mut().zip(statuses(bench, display)) {
            doubt.after_setter(status);
        }
    }

    pub fn watch(
        &mut self,
        bench: &MatrixBench,
        firmware: &mut Firmware,
        (kind, call): Action,
        attempt: Attempt,
    ) {
        let wanted = registers(&firmware.display);
        let before = statuses(bench, &firmware.display);
        let was_idle = firmware.display.is_flushed() && !self.drop_is_unseen;
        attempt.begin(&bench.sim);
        let outcome = call(firmware, bench, attempt.polls);
        attempt.end(&bench.sim, outcome, true);
        tally("trouble", outcome != Outcome::Succeeded);
        let display = &firmware.display;
        let (after, succeeded) = (statuses(bench, display), outcome == Outcome::Succeeded);
        let is_flush = kind == Kind::Flush;

        if matches!(
            kind,
            Kind::Flush | Kind::Refresh | Kind::Probe | Kind::BringUp
        ) {
            self.drop_is_unseen = outcome == Outcome::Dropped;
            self.bus_has_dropped |= self.drop_is_unseen;
            self.may_have_strayed |= self.drop_is_unseen && self.has_stray_bytes;
        }
        if was_idle && is_flush {
            assert_eq!(bench.sent(), [[]; 0], "a flush had nothing to send");
            tally("idle_flush_after_a_drop", self.bus_has_dropped);
        }
        let forgets = matches!(kind, Kind::BringUp | Kind::Invalidate | Kind::Reset);
        if was_idle && succeeded && !forgets {
            assert!(
                display.is_flushed(),
                "the driver forgot what the chip holds"
            );
            let started = [before, after].map(|all| all.map(|it| it.is_started));
            assert_eq!(started[0], started[1], "an animation was ended");
        }

        if kind == Kind::AssumeFlushed {
            // The chip is made to hold what the firmware claims.
            let claimed = registers(display);
            if !was_idle {
                bench
                    .chip
                    .preload(|it| claimed.get(&it).map_or(0, |&it| it));
            }
            return self.begin_anew(bench, display);
        }
        if self.may_have_strayed {
            bench.sim.clear_problems();
            self.ceiling = None;
        } else {
            for (nth, doubt) in self.doubts.iter_mut().enumerate() {
                doubt.judge(before[nth], after[nth], is_flush, succeeded);
            }
            self.judge_writes(bench, kind, &wanted);
        }
        // The driver now takes the chip to hold anything, and so promises nothing of its light.
        let was_refused = attempt
            .faults
            .iter()
            .any(|&(_, it)| it == it.i2c_kind(NACK));
        let is_lost = outcome == Outcome::Dropped || !succeeded && was_refused;
        // A chip that was reset stays dark until a flush, unless part of a refresh wakes it.
        self.was_reset |= kind == Kind::Reset;
        if is_lost || kind == Kind::Invalidate || self.was_reset && kind == Kind::Refresh {
            self.ceiling = None;
        }
        self.wanted.add(wanted);
        if is_flush && succeeded {
            self.may_have_strayed = false;
            self.begin_anew(bench, display);
        }
    }

    /// Checks that each value and each brightness was wanted, or lies on the way to one that was.
    fn judge_writes(&mut self, bench: &MatrixBench, kind: Kind, wanted: &Registers) {
        if kind == Kind::BringUp {
            self.ceiling = None;
            return;
        }
        if kind == Kind::Flush {
            self.wanted.add(wanted.clone());
            let (old, new) = (self.ceiling.take(), self.still_picture(wanted));
            let highest = |(old, new): (Vec<_>, Vec<_>)| {
                Vec::from_iter(
                    old.into_iter()
                        .zip(new)
                        .map(|(old, new)| f64::max(old, new)),
                )
            };
            self.ceiling = old.zip(new).map(highest);
            tally("flush_judged_by_light", self.ceiling.is_some());
        }
        for write in bench.sim.writes() {
            let (register, value) = (write.register, lasting(write.register, write.value));
            assert_eq!(write.chip, bench.chip.id());
            assert!(self.wanted.allows(register, value), "nobody set {write:x?}");
            let is_animation = matches!(register, 0x04..=0x06 | 0x0B);
            tally(
                "value_on_the_way",
                !is_animation && !self.wanted.has(register, value),
            );
        }
        if let Some(ceiling) = &self.ceiling {
            for change in bench.chip.history() {
                let is_glitch = change.to.brightness > ceiling[change.index];
                assert!(!is_glitch, "{change:?} in {:02x?}", bench.sent());
            }
        }
    }

    /// Checks that the chip equals the driver, which makes all earlier values wrong from now on.
    fn begin_anew(&mut self, bench: &MatrixBench, display: &Lv5230bg) {
        assert!(display.is_flushed());
        let (wanted, on_chip) = (registers(display), bench.chip.registers());
        for (&register, &value) in &wanted {
            let held = lasting(register, on_chip[usize::from(register)]);
            assert_eq!(held, value, "in register {register:#04x}");
        }
        (self.doubts, self.wanted, self.was_reset) = Default::default();
        self.ceiling = self.still_picture(&wanted);
        self.wanted.add(wanted);
    }

    /// The brightness of each LED, unless flashing, page switching, a scroll or a fade is enabled.
    fn still_picture(&self, registers: &Registers) -> Option<Vec<f64>> {
        let enables = [0x02, 0x03, 0x04, 0x06, 0x0B];
        if enables.iter().any(|it| registers[it] & 0x80 != 0) {
            return None;
        }
        let twin = &self.twin.chip;
        twin.preload(|it| registers.get(&it).map_or(0, |&it| it));
        Some(twin.outputs().iter().map(|it| it.brightness).collect())
    }
}
