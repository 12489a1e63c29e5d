//! The handle to one chip.

use crate::hal::Target;
use crate::net::{Device, Hold};
use crate::silicon::{Silicon, Stimulus};
use crate::world::Shared;
use crate::{Change, ChipId, Matrix, Model, Output, Pin, PinState, Write};

/// A chip on the wires, from [`Wires::attach`](crate::Wires::attach).
///
/// # LV5235V output modes
///
/// The datasheet gives the bits and the rates but not what starts a fade, so this is a guess.
/// An output in fade mode with its xxFD bit set moves from the level that it showed, one step in
/// each rate period, towards its duty while xxON is set and towards 0 while it is clear. It rises
/// at the FIN rate and falls at the FOUT rate. Without xxFD it acts as in PWM mode. In PWM and
/// forced mode it is dark while xxON is clear. [`Reading`](crate::Reading) has the alternatives.
#[derive(Clone, Debug)]
pub struct Chip {
    pub(crate) shared: Shared,
    id: ChipId,
}

impl Chip {
    pub(crate) fn new(shared: Shared, id: ChipId) -> Self {
        Self { shared, id }
    }

    pub(crate) fn with<T>(&self, action: impl FnOnce(&mut Device, u64) -> T) -> T {
        let mut world = self.shared.lock();
        let now = world.now;
        action(world.device(self.id), now)
    }

    pub(crate) fn look<T>(&self, at: impl FnOnce(&Silicon) -> T) -> T {
        at(self.shared.lock().silicon(self.id))
    }

    /// Its model and address, as they stand in [`Write`]s and [`Problem`](crate::Problem)s.
    pub fn id(&self) -> ChipId {
        self.id
    }

    /// The display, if this is an LV5230BG.
    pub fn matrix(&self) -> Option<Matrix> {
        (self.id.model == Model::Lv5230bg).then(|| Matrix::new(self.clone()))
    }

    /// The value in a register. Undocumented registers and reserved bits hold 0.
    pub fn register(&self, register: u8) -> u8 {
        self.look(|silicon| silicon.registers[usize::from(register)])
    }

    /// The registers from 00h to the last that is documented; all 256 on the LV5230BG.
    pub fn registers(&self) -> Vec<u8> {
        self.look(|silicon| silicon.registers[..silicon.register_count()].to_vec())
    }

    /// Every value that it latched, in order.
    pub fn writes(&self) -> Vec<Write> {
        self.with(|device, _| device.writes())
    }

    /// What each output does now. The order is R1, G1, B1, R2 and so on. On the LV5230BG it is
    /// the 7 × 17 dots row by row, in either size, and then LEDO1 and LEDO2.
    pub fn outputs(&self) -> Vec<Output> {
        self.look(Silicon::outputs)
    }

    /// [`Output::duty`] of each output: 0 to 255, or 256 for full on.
    pub fn duties(&self) -> Vec<u16> {
        self.outputs().iter().map(Output::duty).collect()
    }

    /// Every change of every output, in order, with each step of fades and animations. An output
    /// that does not appear has not so much as flickered.
    pub fn history(&self) -> Vec<Change> {
        self.with(|device, now| device.history(now))
    }

    /// The mean current that its outputs draw from the LED supply.
    pub fn supply_current_ua(&self) -> f64 {
        self.outputs().iter().map(|output| output.average_ua).sum()
    }

    /// The heat of its outputs: the sum of mean current times voltage. That voltage is
    /// [`Part::output_mv`](crate::Part::output_mv), or for an open-drain output the drop across its
    /// typical on-resistance. The chip's own supply is left out.
    pub fn dissipation_mw(&self) -> f64 {
        self.look(Silicon::dissipation_mw)
    }

    /// A GPIO pin on the RESET of this chip alone; [`Line::Reset`](crate::Line::Reset) reaches all
    /// on the wires. Low resets, and the chip then needs 100 µs of high before a frame.
    ///
    /// The LV5237JA has no such pin and takes no notice. That low resets the LV52511MN is a guess:
    /// its datasheet says "active high", yet runs it with the pin high. [`Reading`](crate::Reading)
    /// has the other polarity, and longer times.
    pub fn reset_pin(&self, start: PinState) -> Pin {
        self.with(|device, now| device.set_hold(now, Hold::OwnReset, start == PinState::Low));
        Pin::new(self.shared.clone(), Target::Reset(self.id), start)
    }

    /// Cuts its supply: it goes dark, forgets its registers and acknowledges nothing.
    pub fn power_off(&self) {
        self.with(|device, now| device.set_hold(now, Hold::NoPower, true));
    }

    /// Restores its supply. It takes frames again 100 µs from now.
    pub fn power_on(&self) {
        self.with(|device, now| device.set_hold(now, Hold::NoPower, false));
    }

    /// Turns its supply off and on, and lets the time pass after which it is ready.
    pub fn power_cycle(&self) {
        self.power_off();
        self.power_on();
        let start_up_ns = self.with(|device, _| device.start_up_ns());
        self.shared.lock().now += start_up_ns;
    }

    /// Fills each register with `value(register)`, as earlier firmware might have left it.
    ///
    /// This logs no write and no problem, and starts no fade or scroll. It has no effect on a chip
    /// that is unpowered or in reset.
    pub fn preload(&self, mut value: impl FnMut(u8) -> u8) {
        let values = Box::new(std::array::from_fn(|register| value(register as u8)));
        self.with(|device, now| {
            if !device.is_held() {
                device.apply(now, Stimulus::Preload(values));
            }
        });
    }
}
