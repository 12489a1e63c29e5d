/// One of a chip's three banks of pins, which share a current setting.
///
/// It names the pins, whatever [colour](ColorOrder) of LED a board has on them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Color {
    /// The LEDR pins.
    Red,
    /// The LEDG pins.
    Green,
    /// The LEDB pins.
    Blue,
}

impl Color {
    /// All three, in register order.
    pub const ALL: [Self; 3] = [Self::Red, Self::Green, Self::Blue];

    /// The bank of an output, counted in register order.
    pub(crate) const fn of_output(output: usize) -> Self {
        // A Cortex-M0 would link a division for `output % 3`. Times 11 over 32 is the same as a
        // third below 32, and no chip has over 24 outputs.
        match output - 3 * ((output * 11) >> 5) {
            0 => Self::Red,
            1 => Self::Green,
            _ => Self::Blue,
        }
    }

    #[inline(always)]
    #[expect(clippy::indexing_slicing, reason = "there are three colours")]
    pub(crate) const fn pick<T: Copy>(self, values: &[T; 3]) -> T {
        values[self as usize]
    }

    #[inline(always)]
    #[expect(clippy::indexing_slicing, reason = "there are three colours")]
    pub(crate) const fn pick_mut<T>(self, values: &mut [T; 3]) -> &mut T {
        &mut values[self as usize]
    }
}

/// The colours that a board has on each LED's R, G and B pins, in that order.
///
/// It applies wherever a whole colour is set or read, and to a dimmer's white balance. A `Channel`
/// or a [`Color`] always names the chip's own pins.
///
/// **Currents go by pin,** so give them in the board's order:
///
/// ```
/// use lv52xx::lv52511mn::{Address, Led, Lv52511mn};
/// use lv52xx::{Leds, Microamps, Ohms, bus::I2cBus, rgb::ColorOrder};
///
/// # use lv52xx_sim::{Model, Part, Protocol, Sim};
/// # let wires = Sim::new().wires(Protocol::I2c);
/// # let chip = wires.attach(Part::new(Model::Lv52511mn, 0).resistor_ohms(27_000))?;
/// # let i2c = wires.i2c(400_000);
/// let mut leds = Lv52511mn::new(I2cBus::new(i2c), Address::new(0)?);
/// leds.set_color_order(ColorOrder::Grb);
/// let (red, green, blue) = (Microamps(5_000), Microamps(20_000), Microamps(20_000));
/// leds.set_currents([green, red, blue], Ohms(27_000))?;
/// leds.set_color(Led::L1, [255, 0, 0]); // 4.8 mA through the red LED, on the G1 pin
/// leds.flush()?;
/// # assert_eq!([0, 1, 2].map(|pin| (chip.outputs()[pin].current_ua / 100.).round()), [0., 48., 0.]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum ColorOrder {
    /// Wired as the pins are named.
    #[default]
    Rgb,
    /// Green and blue are swapped.
    Rbg,
    /// Red and green are swapped.
    Grb,
    /// Green on R, blue on G and red on B.
    Gbr,
    /// Blue on R, red on G and green on B.
    Brg,
    /// Red and blue are swapped.
    Bgr,
}

impl ColorOrder {
    /// The reverse of [`put_on_pins`].
    pub(crate) fn by_light(self, pins: [u8; 3]) -> [u8; 3] {
        self.pins().map(|pin| pin.pick(&pins))
    }

    /// The pins that carry red, green and blue light.
    pub(crate) const fn pins(self) -> [Color; 3] {
        use Color::{Blue as B, Green as G, Red as R};
        match self {
            Self::Rgb => [R, G, B],
            Self::Rbg => [R, B, G],
            Self::Grb => [G, R, B],
            Self::Gbr => [B, R, G],
            Self::Brg => [G, B, R],
            Self::Bgr => [B, G, R],
        }
    }
}

/// Puts what belongs to red, green and blue light in the places that [`ColorOrder::pins`] names.
#[inline(always)]
pub(crate) fn put_on_pins<T>(pins: &mut [T; 3], [red, green, blue]: [Color; 3], [r, g, b]: [T; 3]) {
    *red.pick_mut(pins) = r;
    *green.pick_mut(pins) = g;
    *blue.pick_mut(pins) = b;
}
