//! Many RGB chips on one bus.

// Rustdoc lists methods in the order of their modules, and rustfmt sorts no further than a blank line.
mod construct;
mod setters;

mod io;

/// A bus and the RGB chips on it, as one run of LEDs.
///
/// # A wall of one type
///
/// ```
/// use lv52xx::Chain;
/// use lv52xx::bus::TwoWireSpi;
/// use lv52xx::lv52511mn::{Color, CurrentCode, Lv52511mn};
///
/// type Wall<SPI> = Chain<TwoWireSpi<SPI>, [Lv52511mn; 56]>;
///
/// # fn run<S: embedded_hal::spi::SpiBus<Error: 'static>>(spi: S) -> Result<(), Box<dyn std::error::Error>> {
/// let mut wall = Wall::consecutive(TwoWireSpi::new(spi));
/// for chip in wall.chips_mut() {
///     for color in Color::ALL {
///         chip.set_current_code(color, CurrentCode::MAX);
///     }
/// }
/// wall.set_color(447, [255, 0, 0])?;
/// wall.flush()?;
/// # Ok(()) }
/// # use lv52xx_sim as sim;
/// # let wires = sim::Sim::new().wires(sim::Protocol::TwoWire);
/// # let chip = wires.attach(sim::Part::new(sim::Model::Lv52511mn, 55).resistor_ohms(29_000))?;
/// # run(wires.spi(5_000_000, sim::MODE_0))?;
/// # let light = |output: usize| chip.outputs()[output].average_ua.round();
/// # assert_eq!([21, 22, 23].map(light), [23_906., 0., 0.]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Mixed types
///
/// ```
/// use lv52xx::bus::TwoWireSpi;
/// use lv52xx::lv5237ja::{self, Lv5237ja};
/// use lv52xx::lv5239ta::{self, Lv5239ta};
/// use lv52xx::Chain;
///
/// # fn run<S: embedded_hal::spi::SpiBus<Error: 'static>>(spi: S) -> Result<(), Box<dyn std::error::Error>> {
/// let marquee = Lv5239ta::detached(lv5239ta::Address::new(0)?);
/// let buttons = Lv5237ja::detached(lv5237ja::Address::new(0)?);
/// let mut cabinet = Chain::new(TwoWireSpi::new(spi), (marquee, buttons))?;
///
/// cabinet.set_colors([[0, 0, 32]; 11]);
/// let (_, buttons) = cabinet.chips_mut();
/// buttons.set_full_on(lv5237ja::Channel::R1, true);
/// cabinet.flush()?;
/// # Ok(()) }
/// ```
///
/// # A length that is known only at run time
///
/// Lend the chain a slice, which may be empty. Its chips can be [`AnyChip`](crate::AnyChip)s, whose
/// types are chosen at run time too.
///
/// ```
/// use lv52xx::lv52511mn::{Address, Lv52511mn};
/// use lv52xx::{Chain, Leds, bus::TwoWireSpi};
///
/// # fn run<S: embedded_hal::spi::SpiBus<Error: 'static>>(spi: S, fitted: usize) -> Result<(), Box<dyn std::error::Error>> {
/// let mut drivers = [Address::new(0)?, Address::new(1)?, Address::new(2)?].map(Lv52511mn::detached);
/// let mut chain = Chain::new(TwoWireSpi::new(spi), &mut drivers[..fitted])?;
/// chain.fill([0, 0, 32]);
/// chain.flush()?;
/// # Ok(()) }
/// ```
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Chain<B, C> {
    pub(crate) bus: B,
    pub(crate) chips: C,
    /// Kept here because `led_count` is a `const fn`, which cannot ask a list.
    led_count: usize,
}
