//! What users call. Each file adds one group of methods to [`Lv5230bg`].

// Rustdoc lists methods in the order of their modules, and rustfmt sorts no further than a blank line.
mod construct;

mod draw;
mod io;
mod io_detached;
mod knowledge;

mod settings;
mod switches;

mod playback;

mod estimate;
mod register_access;

mod bring_up;

mod animations;
mod canvas;
#[cfg(feature = "graphics")]
mod graphics;
mod interrupt;

pub use animations::{Fade, PaletteFade, Scroll};
pub use bring_up::{BringUp, BringUpStep};
pub use canvas::Canvas;
#[cfg(feature = "async")]
pub use interrupt::wait_for_interrupt_async;
pub use interrupt::{WaitError, wait_for_interrupt};

use core::fmt::{self, Debug, Formatter};

use super::engine::chip::Chip;
use super::engine::playback::PLAYBACK;
use super::engine::{glitch, reshape};
use super::frame::screen::Screen;
use super::model::Model;
use super::registers::CONTROL;
use crate::bus::Detached;
use crate::register::{Register, RegisterValue};

/// The driver of an LV5230BG on the bus `B`. The [module](super) has an example.
///
/// Setters change the driver's copy of the registers and do no I/O. [`flush`](Self::flush)
/// sends what differs.
///
/// A program links only the code that its calls need. Drawing on the page on show and
/// [`present`](Self::present) are the least. Any other setter, or [`canvas`](Self::canvas), adds the
/// check against glitches. The mirrors, the size and ring-tone sync add to that check, and only a
/// start adds the animations. [The manual](crate::manual::performance) has the sizes.
#[derive(Clone)]
pub struct Lv5230bg<B = Detached> {
    bus: B,
    chip: Chip,
}

impl<B> Lv5230bg<B> {
    /// Every change needs these rules, but for drawing on the page on show and `present`.
    fn link_glitch_rules(&mut self) {
        self.chip.glitch_rules.get_or_insert(glitch::enter);
    }

    /// A change of the mirrors, the size or ring-tone sync needs these, which include the above.
    fn link_reshape_rules(&mut self) {
        self.chip.glitch_rules = Some(reshape::enter);
    }

    /// Whatever may enable an animation needs this.
    fn link_playback(&mut self) {
        self.chip.playback = Some(&PLAYBACK);
    }

    fn set<V: RegisterValue>(&mut self, register: Register<Model, V>, value: V) {
        self.link_glitch_rules();
        register.write(self.chip.cache.wanted_mut(), value);
    }

    fn modify<V: RegisterValue>(
        &mut self,
        register: Register<Model, V>,
        change: impl FnOnce(V) -> V,
    ) {
        self.set(register, change(self.chip.wanted(register)));
    }

    fn screen(&self) -> Screen {
        Screen {
            size: self.chip.wanted(CONTROL).matrix_size(),
            rotation: self.chip.rotation,
        }
    }
}

impl<B: Debug> Debug for Lv5230bg<B> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lv5230bg")
            .field("bus", &self.bus)
            .field("layout", &self.layout())
            .field("rotation", &self.chip.rotation)
            .field("cache", &self.chip.cache)
            .finish_non_exhaustive()
    }
}

#[cfg(feature = "defmt")]
impl<B> defmt::Format for Lv5230bg<B> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(
            f,
            "Lv5230bg {{ layout: {}, rotation: {}, registers: {=[u8]:02x} }}",
            self.layout(),
            self.chip.rotation,
            self.chip.cache.wanted().as_slice()
        );
    }
}
